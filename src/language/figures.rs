//! Figures of an automaton's graph, counted as Spot's `autfilt` counts them.

use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::cycles::components::Components;
use crate::working::shared_alphabet::SharedAlphabet;

impl Automaton {
    /// The number of pairs of a reachable edge and a letter on it. The letters are the
    /// [named ones](Self::letters), or else the valuations of the propositions.
    ///
    /// # Errors
    /// If a limit is hit, or the number does not fit.
    pub fn transition_count(&self, limits: &Limits) -> Result<u128> {
        let budget = Budget::new(limits);
        let (counts, mut sum) = (self.letter_counts(&budget)?, 0u128);
        let (mut pending, mut reached) = (self.initial.clone(), budget.filled(false, self.state_count())?);
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut reached[state as usize], true) {
                continue;
            }
            budget.spend(1 + self.edges[state].len())?;
            for edge in &self.edges[state] {
                let count = counts[edge.label.0 as usize];
                sum = sum.saturating_add(count);
                pending.extend((count > 0).then_some(edge.target));
            }
        }
        if sum == u128::MAX {
            Err(Error::invalid("there are too many transitions to count in 128 bits"))
        } else {
            Ok(sum)
        }
    }

    /// The number of strongly connected components that can be reached, those without a cycle included.
    ///
    /// # Errors
    /// If a limit is hit.
    pub fn component_count(&self, limits: &Limits) -> Result<usize> {
        let budget = Budget::new(limits);
        let (shared, [ela]) = SharedAlphabet::new([self], &budget)?;
        let reachable = ela.reachable_part(|_| true, shared.context())?;
        Ok(Components::of_graph(&reachable.graph, &budget)?.count())
    }
}
