//! What a guide says about each hope set, laid out for the hot loop and filled in on demand.

use super::guide::Guide;
use crate::analysis::graph::Graph;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// The place of the hope of the macrostate itself, whose slots are the root hope sets.
pub(super) const TOP: u32 = 0;

/// A list of children that a process can have: those with one hope, under one stage.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub(super) stage: u32,
    /// A place in the table: the guide's number plus one.
    pub(super) hope: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Hope {
    /// A bit for each state of the input.
    states: Vec<u64>,
    pub(super) stages: u32,
    /// Ordered by stage. The last is "all stages passed", if there are stages.
    pub(super) slots: Vec<Slot>,
    /// A bit for each stage below 63 that has slots, and one for all the others.
    staffed: u64,
    /// For each edge of the input, `words` words with a bit for each stage that it lies inside, and
    /// one more bit if it is in the hope set at all.
    inside: Vec<u64>,
    /// 0 until the hope has been described.
    words: usize,
}

impl Hope {
    #[inline]
    pub(super) fn has_state(&self, state: u32) -> bool {
        self.states[state as usize / 64] >> (state % 64) & 1 == 1
    }

    /// False only if the stage has no slots.
    #[inline]
    pub(super) fn may_have_slots(&self, stage: u32) -> bool {
        self.staffed >> stage.min(63) & 1 == 1
    }

    /// The stages passed after taking an edge, unless the edge is outside the hope set.
    #[inline]
    pub(super) fn progress(&self, edge: u32, passed: u32) -> Option<u32> {
        if self.words == 1 {
            let ahead = self.inside[edge as usize] >> passed;
            return (ahead != 0).then(|| passed + ahead.trailing_zeros());
        }
        let words = &self.inside[edge as usize * self.words..][..self.words];
        (passed / 64..self.words as u32).find_map(|index| {
            let ahead = words[index as usize] & u64::MAX << passed.saturating_sub(64 * index);
            (ahead != 0).then(|| 64 * index + ahead.trailing_zeros())
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct HopeTable<G> {
    pub(super) guide: G,
    hopes: Vec<Hope>,
    state_count: usize,
    edge_count: usize,
}

impl<G: Guide> HopeTable<G> {
    pub(super) fn new(mut guide: G, graph: &Graph, budget: &Budget) -> Result<Self> {
        let roots = guide.roots(budget)?;
        let mut table = Self {
            guide,
            hopes: vec![Hope::default()],
            state_count: graph.len(),
            edge_count: graph.items().len(),
        };
        table.hopes[TOP as usize].slots =
            roots.into_iter().map(|root| table.slot(0, root, budget)).collect::<Result<_>>()?;
        Ok(table)
    }

    /// Only the states of a hope are known before it has been [described](Self::describe).
    #[inline]
    pub(super) fn get(&self, hope: u32) -> &Hope {
        &self.hopes[hope as usize]
    }

    #[inline]
    pub(super) fn describe(&mut self, hope: u32, budget: &Budget) -> Result<()> {
        if self.get(hope).words == 0 { self.ask_guide(hope, budget) } else { Ok(()) }
    }

    #[cold]
    fn ask_guide(&mut self, hope: u32, budget: &Budget) -> Result<()> {
        let description = self.guide.describe(hope - 1, budget)?;
        let stages = description.stages.len();
        let (words, mut slots) = (stages / 64 + 1, Vec::new());
        let mut inside = budget.filled(0, self.edge_count * words)?;
        let edge_sets = description.stages.iter().map(|stage| &stage.inside).chain([&description.edges]);
        for (bit, edges) in edge_sets.enumerate() {
            budget.spend(edges.len())?;
            edges.iter().for_each(|edge| inside[edge * words + bit / 64] |= 1 << (bit % 64));
        }
        for (index, stage) in (0..).zip(&description.stages) {
            for &inner in &stage.hopes {
                slots.push(self.slot(index, inner, budget)?);
            }
        }
        if stages > 0 {
            slots.push(Slot { stage: stages as u32, hope });
        }
        let entry = &mut self.hopes[hope as usize];
        entry.staffed = slots.iter().fold(0, |bits, slot| bits | 1 << slot.stage.min(63));
        (entry.stages, entry.slots, entry.inside, entry.words) = (stages as u32, slots, inside, words);
        Ok(())
    }

    fn slot(&mut self, stage: u32, number: u32, budget: &Budget) -> Result<Slot> {
        let hope = number + 1;
        self.hopes.resize_with(self.hopes.len().max(hope as usize + 1), Hope::default);
        let states = &mut self.hopes[hope as usize].states;
        if states.is_empty() {
            states.resize(self.state_count.div_ceil(64), 0);
            budget.spend(states.len())?;
            self.guide
                .states(number)
                .into_iter()
                .for_each(|state| states[state as usize / 64] |= 1 << (state % 64));
        }
        Ok(Slot { stage, hope })
    }
}
