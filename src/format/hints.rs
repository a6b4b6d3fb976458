//! Works out HOA's `properties:`, to write those that hold and to warn of those that do not.

use crate::automaton::Automaton;
use crate::automaton::label::{Label, Labels};
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Result};
use crate::base::interner::Interner;

/// `None` where the labels are too complex to tell. A hint is not worth exponential time.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) deterministic: Option<bool>,
    pub(super) complete: Option<bool>,
}

impl Shape {
    /// `labels` is a [scratch copy](super::output::scratch_labels) of the automaton's.
    pub(super) fn of(automaton: &Automaton, labels: &mut Labels, budget: &Budget) -> Result<Self> {
        let mut shape = Self {
            deterministic: Some(automaton.initial.len() <= 1),
            complete: Some(automaton.state_count() > 0),
        };
        let (mut checked, mut row) = (Interner::default(), Vec::new());
        for edges in automaton.edges.iter() {
            if shape.deterministic != Some(true) && shape.complete != Some(true) {
                break;
            }
            budget.spend(1 + edges.len())?;
            row.clear();
            row.extend(edges.iter().map(|edge| edge.label));
            let known = checked.len();
            if checked.intern(&row) as usize == known {
                match shape.narrow(&row, labels, budget) {
                    Err(error) if error.kind() == ErrorKind::Invalid => {
                        let refuted = |answer: Option<bool>| answer.filter(|&holds| !holds);
                        return Ok(Self {
                            deterministic: refuted(shape.deterministic),
                            complete: refuted(shape.complete),
                        });
                    }
                    result => result?,
                }
            }
        }
        Ok(shape)
    }

    fn narrow(&mut self, row: &[Label], labels: &mut Labels, budget: &Budget) -> Result<()> {
        let mut taken = Label::FALSE;
        for &label in row {
            if self.deterministic == Some(true) {
                self.deterministic = Some(labels.and(taken, label, budget)? == Label::FALSE);
            } else if self.complete != Some(true) || taken == Label::TRUE {
                return Ok(());
            }
            taken = labels.or(taken, label, budget)?;
        }
        if taken != Label::TRUE {
            self.complete = Some(false);
        }
        Ok(())
    }
}

/// Whether marks stand on states, and on nothing else.
pub(super) fn has_marks_on_states(automaton: &Automaton) -> bool {
    !automaton.state_marks.is_empty() && automaton.is_state_based()
}

/// Whether each state, or else each edge, is in exactly one set.
pub(super) fn is_colored(automaton: &Automaton, on_states: bool) -> bool {
    let single = |marks: u32| automaton.mark_sets[marks].len() == 1;
    if on_states {
        automaton.state_marks.iter().copied().all(single)
    } else {
        automaton.edges.items().iter().all(|edge| single(edge.marks))
    }
}
