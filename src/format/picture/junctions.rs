//! The points at which the arrows of an alternating automaton fork.

use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;

/// A junction for each set of states that an edge or a start leads to at once. Their numbers follow the states'.
pub(super) struct Junctions {
    states: u32,
    sets: Interner<u32>,
}

impl Junctions {
    pub(super) fn new(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let (edges, mut sets) = (0..automaton.edge_count(), Interner::default());
        for targets in automaton.starts().chain(edges.map(|edge| automaton.targets(edge))) {
            budget.spend(targets.len())?;
            if targets.len() > 1 {
                sets.intern(targets);
            }
        }
        Ok(Self { states: automaton.state_count() as u32, sets })
    }

    /// The state or the junction at which an arrow to `targets` ends.
    pub(super) fn head(&self, targets: &[u32]) -> u32 {
        match *targets {
            [only] => only,
            _ => {
                self.states
                    + self.sets.find(targets, Interner::hash(targets)).expect("a set of this automaton")
            }
        }
    }

    /// Each junction with the states that it leads to.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        (self.states..).zip(self.sets.slices().iter())
    }
}
