//! Hope trees: forests of processes, each hoping that its runs stay in one accepting set.

use super::bytes::{read_four, read_number};
use super::explore::Construction;
use super::forest::{Fate, Forest, read_group};
use super::guide::Guide;
use super::hope_table::{HopeTable, TOP};
use super::place_set::{PlaceSet, WideSet};
use super::subsets::Move;
use crate::analysis::graph::Graph;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// A process, spelled out for people.
#[derive(Clone, Debug)]
pub(crate) struct ProcessView {
    /// 0 for a root.
    pub(crate) depth: u32,
    /// Its rank by age; the oldest is 0.
    pub(crate) name: u32,
    /// The stage of its parent that it hangs from.
    pub(crate) stage: u32,
    /// The guide's number for its hope set.
    pub(crate) hope: u32,
    /// How many stages its own hope set has.
    pub(crate) stages: u32,
    /// Its states, each with the number of stages passed.
    pub(crate) progress: Vec<(u32, u32)>,
}

/// The construction, under any guide.
#[derive(Clone, Debug)]
pub(crate) struct HopeTrees<G> {
    hopes: HopeTable<G>,
    fates: Vec<Fate>,
    narrow: Forest<u64>,
    wide: Forest<WideSet>,
    collapsing: bool,
}

impl<G: Guide> HopeTrees<G> {
    pub(crate) fn new(guide: G, graph: &Graph, budget: &Budget) -> Result<Self> {
        let hopes = HopeTable::new(guide, graph, budget)?;
        Ok(Self {
            hopes,
            fates: Vec::new(),
            narrow: Forest::default(),
            wide: Forest::default(),
            collapsing: false,
        })
    }

    /// Whether a success makes all younger processes start afresh, each with all the states on offer
    /// to it. They keep their names, so a process that follows an accepting run still grows old, and
    /// is then disturbed only by successes that decide the word anyway.
    pub(crate) fn collapsing(self, collapsing: bool) -> Self {
        Self { collapsing, ..self }
    }

    /// Processes with names above `last` start afresh.
    #[inline]
    fn step_sparing(
        &mut self,
        last: u32,
        tree: &[u8],
        letter: &Move,
        out: &mut Vec<u8>,
        budget: &Budget,
    ) -> Result<u32> {
        let Self { hopes, fates, narrow, wide, .. } = self;
        let priority;
        if letter.from.len().max(letter.to.len()) <= 64 {
            priority = narrow.step(tree, letter, last, hopes, fates, budget)?;
            narrow.write(fates, letter.to.len(), out);
        } else {
            priority = wide.step(tree, letter, last, hopes, fates, budget)?;
            wide.write(fates, letter.to.len(), out);
        }
        Ok(priority)
    }

    pub(crate) fn guide(&self) -> &G {
        &self.hopes.guide
    }

    /// What the last step did to each process, by its name before the step.
    pub(crate) fn fates(&self) -> &[Fate] {
        &self.fates
    }

    /// The processes, in preorder, of a tree that this value made over the sorted `states`.
    pub(crate) fn processes(&self, states: &[u32], mut tree: &[u8]) -> Vec<ProcessView> {
        let (mut views, mut ancestors) = (Vec::new(), vec![TOP]);
        for _ in 0..read_number(&mut tree) {
            let [depth, slot, name, groups] = read_four(&mut tree);
            ancestors.truncate(depth as usize + 1);
            let slot = self.hopes.get(ancestors[depth as usize]).slots[slot as usize];
            ancestors.push(slot.hope);
            let mut progress = Vec::new();
            for _ in 0..groups {
                let (passed, places) = read_group::<WideSet>(&mut tree, states.len());
                places.for_each(|place| progress.push((states[place], passed)));
            }
            progress.sort_unstable();
            let stages = self.hopes.get(slot.hope).stages;
            views.push(ProcessView { depth, name, stage: slot.stage, hope: slot.hope - 1, stages, progress });
        }
        views
    }
}

impl<G: Guide> Construction for HopeTrees<G> {
    fn start(&mut self, states: &[u32], out: &mut Vec<u8>, budget: &Budget) -> Result<()> {
        self.fates.clear();
        self.wide.begin(states, &self.hopes);
        self.wide.advance(0, NONE, states, &mut self.hopes, budget)?;
        self.wide.write(&self.fates, states.len(), out);
        Ok(())
    }

    #[inline]
    fn step(&mut self, tree: &[u8], letter: &Move, out: &mut Vec<u8>, budget: &Budget) -> Result<u32> {
        let start = out.len();
        let priority = self.step_sparing(NONE, tree, letter, out, budget)?;
        if self.collapsing
            && priority % 2 == 0
            && self.fates[priority as usize / 2..].iter().any(|fate| fate.survives())
        {
            out.truncate(start);
            self.step_sparing(priority / 2 - 1, tree, letter, out, budget)?;
        }
        Ok(priority)
    }
}
