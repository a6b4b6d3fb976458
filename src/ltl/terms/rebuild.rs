//! Replaces subterms.

use super::store::{Shape, Term, Terms};
use crate::automaton::label::LabelId;
use crate::base::HashMap;
use crate::base::error::Result;

impl Terms<'_> {
    /// `root` with each outermost subterm of its negation normal form replaced for which `replace` gives something.
    pub(crate) fn rebuild(
        &mut self,
        root: Term,
        mut replace: impl FnMut(&mut Self, Term) -> Result<Option<Term>>,
    ) -> Result<Term> {
        let (mut rebuilt, mut pending) = (HashMap::default(), vec![(root, false)]);
        while let Some((term, has_operands)) = pending.pop() {
            self.budget.spend(2)?;
            if rebuilt.contains_key(&term) {
                continue;
            } else if has_operands {
                rebuilt.insert(term, self.with_operands(term, |operand| rebuilt[&operand])?);
            } else if let Some(replacement) = replace(self, term)? {
                rebuilt.insert(term, replacement);
            } else {
                pending.push((term, true));
                pending.extend(self.shape(term).operands().into_iter().map(|operand| (operand, false)));
            }
        }
        Ok(rebuilt[&root])
    }

    fn with_operands(&mut self, term: Term, new: impl Fn(Term) -> Term) -> Result<Term> {
        if self.shape(term).operands().into_iter().all(|operand| new(operand) == operand) {
            return Ok(term);
        }
        match self.shape(term) {
            Shape::Now(_) => Ok(term),
            Shape::And(operands) => self.and(operands.into_iter().map(new)),
            Shape::Or(operands) => self.or(operands.into_iter().map(new)),
            Shape::Next(operand) => self.next(new(operand)),
            Shape::Until(a, b) => self.until(new(a), new(b)),
            Shape::Release(a, b) => self.release(new(a), new(b)),
            Shape::Iff(a, b) => self.iff(new(a), new(b)),
        }
    }

    /// A term that agrees with `root` on the words whose letters all lie in `letters`.
    pub(crate) fn assuming(&mut self, root: Term, letters: LabelId) -> Result<Term> {
        if letters == LabelId::TRUE {
            return Ok(root);
        }
        self.rebuild(root, |terms, term| {
            let Some(label) = terms.label(term) else { return Ok(None) };
            Ok(match terms.labels.and(label, letters, terms.budget)? {
                LabelId::FALSE => Some(Term::FALSE),
                common => (common == letters).then_some(Term::TRUE),
            })
        })
    }

    /// A term that agrees with `root` on the words whose letters after the first all lie in `letters`.
    pub(crate) fn assuming_later(&mut self, root: Term, letters: LabelId) -> Result<Term> {
        let is_never = |terms: &mut Self, term: Term| match terms.label(term) {
            Some(label) => {
                terms.labels.and(label, letters, terms.budget).map(|common| common == LabelId::FALSE)
            }
            None => Ok(false),
        };
        self.rebuild(root, |terms, term| match terms.shape(term) {
            Shape::Next(_) => terms.assuming(term, letters).map(Some),
            _ if terms.traits(term).ignores_prefixes() => terms.assuming(term, letters).map(Some),
            // What cannot happen later must happen now.
            Shape::Until(_, end) if is_never(terms, end)? => Ok(Some(end)),
            Shape::Release(_, end) if is_never(terms, !end)? => Ok(Some(end)),
            _ => Ok(None),
        })
    }
}
