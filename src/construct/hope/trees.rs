//! Hope trees as a [`Construction`], under any guide.

use super::catalogue::{Catalogue, TOP};
use super::encoding::Tree;
use super::guide::{Guide, HopeId};
use super::restraint::Restraint;
use super::step::{Fate, Forest};
use crate::base::budget::Budget;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::base::id::Id;
use crate::construct::explore::Construction;
use crate::construct::place_set::WideSet;
use crate::construct::subsets::Move;
use crate::working::ela::Ela;
use crate::working::ids::{Priority, State};

/// A process, spelled out for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ProcessView {
    /// 0 for a root.
    pub(crate) depth: u32,
    /// Its rank by age; the oldest is 0.
    pub(crate) name: u32,
    /// The stage of its parent that it hangs from.
    pub(crate) stage: u32,
    pub(crate) hope: HopeId,
    /// How many stages its own hope set has.
    pub(crate) stages: u32,
    /// Its states in ascending order, each with the number of stages passed.
    pub(crate) progress: Vec<(State, u32)>,
}

#[derive(Clone, Debug)]
pub(crate) struct HopeTrees<G> {
    hopes: Catalogue<G>,
    fates: Vec<Fate>,
    narrow: Forest<u64>,
    wide: Forest<WideSet>,
}

impl<G: Guide> HopeTrees<G> {
    /// `guide` must speak of the states and edges of `ela`.
    pub(crate) fn new(guide: G, ela: &Ela, budget: &Budget) -> Result<Self> {
        let hopes = Catalogue::new(guide, ela, budget)?;
        Ok(Self { hopes, fates: Vec::new(), narrow: Forest::default(), wide: Forest::default() })
    }

    pub(crate) fn restrained(mut self, restraint: Restraint) -> Self {
        (self.narrow.restraint, self.wide.restraint) = (restraint, restraint);
        self
    }

    pub(crate) fn guide(&self) -> &G {
        &self.hopes.guide
    }

    /// What the last step did to each process, by its name before the step.
    pub(crate) fn fates(&self) -> &[Fate] {
        &self.fates
    }

    /// The processes, in preorder, of a tree that this value made over the sorted `states`.
    pub(crate) fn processes(&self, states: &[State], tree: &[u8]) -> Vec<ProcessView> {
        let mut ancestors = vec![TOP];
        let views = Tree::new(tree, states.len()).decode().map(|(header, progress)| {
            ancestors.truncate(header.depth.index() + 1);
            let slot = self.hopes.get(ancestors[header.depth.index()]).slots[header.slot.index()];
            ancestors.push(slot.hope);
            ProcessView {
                depth: header.depth,
                name: header.name,
                stage: slot.stage,
                hope: slot.hope.hope_id(),
                stages: self.hopes.get(slot.hope).stages,
                progress: progress.into_iter().map(|(place, passed)| (states[place], passed)).collect(),
            }
        });
        views.collect()
    }
}

impl<G: Guide> Construction for HopeTrees<G> {
    fn start(&mut self, states: &[State], out: &mut Vec<u8>, budget: &Budget) -> Result<()> {
        self.fates.clear();
        self.wide.start(states, &mut self.hopes, budget)?;
        self.wide.write(&self.fates, states.len(), out);
        Ok(())
    }

    #[inline]
    fn step(&mut self, tree: &[u8], letter: &Move, out: &mut Vec<u8>, budget: &Budget) -> Result<Priority> {
        let Self { hopes, fates, narrow, wide } = self;
        let tree = Tree::new(tree, letter.from.len());
        let priority;
        if Cutoff::NarrowPlaces.is_exceeded_by(letter.from.len().max(letter.to.len())) {
            priority = wide.step(tree, letter, hopes, fates, budget)?;
            wide.write(fates, letter.to.len(), out);
        } else {
            priority = narrow.step(tree, letter, hopes, fates, budget)?;
            narrow.write(fates, letter.to.len(), out);
        }
        Ok(priority)
    }
}
