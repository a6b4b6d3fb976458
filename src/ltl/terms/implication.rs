//! Tells from their syntax that one term implies another (Somenzi and Bloem).

use super::store::{Shape, Term, Terms};
use crate::automaton::label::LabelId;
use crate::base::error::Result;

/// How many operators deep a proof may go.
const MOST_STEPS: u32 = 6;
/// Longer conjunctions are not looked into.
const MOST_OPERANDS: usize = 8;

impl Terms<'_> {
    /// Whether `b` is seen to hold wherever `a` does. It may do so without being seen to.
    pub(super) fn implies(&mut self, a: Term, b: Term) -> Result<bool> {
        self.proves(a, b, MOST_STEPS)
    }

    fn proves(&mut self, a: Term, b: Term, steps: u32) -> Result<bool> {
        if a == b || a == Term::FALSE || b == Term::TRUE {
            return Ok(true);
        } else if let (Some(a), Some(b)) = (self.label(a), self.label(b)) {
            return Ok(self.labels.and_not(a, b, self.budget)? == LabelId::FALSE);
        } else if steps == 0 {
            return Ok(false);
        }
        let key = (a, b).min((!b, !a));
        if let Some(&known) = self.implications.get(&key) {
            return Ok(known);
        }
        self.budget.spend(4)?;
        let proved = self.proves_by_rule(a, b, steps - 1)? || self.proves_by_rule(!b, !a, steps - 1)?;
        self.implications.insert(key, proved);
        Ok(proved)
    }

    /// The rules for `|` and `R` are these, applied to the contraposition.
    fn proves_by_rule(&mut self, a: Term, b: Term, steps: u32) -> Result<bool> {
        let (premise, conclusion) = (self.shape(a), self.shape(b));
        let by_conclusion = match conclusion {
            Shape::And(ref operands) if operands.len() <= MOST_OPERANDS => {
                return operands.iter().try_fold(true, |all, &each| Ok(all && self.proves(a, each, steps)?));
            }
            Shape::Until(_, end) => self.proves(a, end, steps)?,
            _ => false,
        };
        let eventual = self.traits(b).eventual;
        Ok(by_conclusion
            || match (premise, conclusion) {
                (Shape::And(operands), _) if operands.len() <= MOST_OPERANDS => (operands.iter())
                    .try_fold(false, |any, &each| -> Result<_> { Ok(any || self.proves(each, b, steps)?) })?,
                (Shape::Next(a), Shape::Next(b)) => self.proves(a, b, steps)?,
                (Shape::Next(end) | Shape::Until(_, end), _) if eventual => self.proves(end, b, steps)?,
                (Shape::Until(wait, end), Shape::Until(other_wait, _))
                    if self.proves(wait, other_wait, steps)? =>
                {
                    self.proves(end, b, steps)?
                }
                (Shape::Until(wait, end), _) => self.proves(wait, b, steps)? && self.proves(end, b, steps)?,
                _ => false,
            })
    }
}
