//! How many edges a state can have for one letter.

use super::Automaton;
use super::label::{Label, Labels};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::limits::Limits;

impl Automaton {
    /// Whether there is at most one initial state, and no state has two edges for one letter.
    ///
    /// # Errors
    /// If a limit is hit, which takes very complex labels or a very large automaton.
    pub fn is_deterministic(&self, limits: &Limits) -> Result<bool> {
        self.is_deterministic_within(&Budget::new(limits))
    }

    pub(crate) fn is_deterministic_within(&self, budget: &Budget) -> Result<bool> {
        let disjoint = |row: &[Label], labels: &mut Labels| {
            let mut covered = Label::FALSE;
            for &label in row {
                if labels.and(covered, label, budget)? != Label::FALSE {
                    return Ok(false);
                }
                covered = labels.or(covered, label, budget)?;
            }
            Ok(true)
        };
        Ok(self.initial.len() <= 1 && self.all_rows(disjoint, budget)?)
    }

    /// Whether there is a state, and each state has an edge for each letter.
    ///
    /// # Errors
    /// As for [`is_deterministic`](Self::is_deterministic).
    pub fn is_complete(&self, limits: &Limits) -> Result<bool> {
        let budget = &Budget::new(limits);
        let total = |row: &[Label], labels: &mut Labels| {
            // The union of many unrelated labels can be huge, and one of these two mostly spares it.
            let has = |value: bool| row.iter().any(|&label| labels.holds(label, |_| value));
            if row.contains(&Label::TRUE) || !has(false) || !has(true) {
                return Ok(row.contains(&Label::TRUE));
            }
            let union = row.iter().try_fold(Label::FALSE, |sum, &label| labels.or(sum, label, budget))?;
            Ok(union == Label::TRUE)
        };
        Ok(self.state_count() > 0 && self.all_rows(total, budget)?)
    }

    /// Whether `holds` for the labels of each state's edges.
    fn all_rows(
        &self,
        holds: impl Fn(&[Label], &mut Labels) -> Result<bool>,
        budget: &Budget,
    ) -> Result<bool> {
        let (mut labels, mut seen, mut row) = (self.labels.clone(), Interner::default(), Vec::new());
        for edges in self.edges.iter() {
            budget.spend(edges.len() + 1)?;
            row.clear();
            row.extend(edges.iter().map(|edge| edge.label));
            // Large automata repeat a few rows of labels over and over.
            if seen.len() == seen.intern(&row) as usize && !holds(&row, &mut labels)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
