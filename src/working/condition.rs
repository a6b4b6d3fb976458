//! Acceptance as a question about the set of marks that a run sees infinitely often.

use std::fmt;
use std::sync::Arc;

use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::error::{Error, Result};
use crate::base::id::sorted_set;

/// Judges a sorted set of marks.
pub(crate) type Predicate = Arc<dyn Fn(&[u32]) -> bool + Send + Sync>;

#[derive(Clone)]
pub(crate) enum Condition {
    /// A formula without complemented sets.
    Formula(Acceptance),
    /// Any function. Nothing is known of its structure, so searches under it try subsets of the marks.
    Predicate(Predicate),
}

impl fmt::Debug for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Formula(formula) => write!(f, "{formula}"),
            Self::Predicate(_) => f.write_str("a predicate"),
        }
    }
}

impl Condition {
    pub(crate) fn formula(&self) -> Option<&Acceptance> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }

    /// The formula, for callers that cannot do without one.
    pub(crate) fn required_formula(&self) -> Result<&Acceptance> {
        self.formula().ok_or_else(|| Error::invalid("this needs acceptance given by a formula"))
    }

    /// Whether a run that sees exactly the sorted `marks` infinitely often accepts.
    pub(crate) fn accepts(&self, marks: &[u32]) -> bool {
        match self {
            Self::Formula(formula) => evaluate(formula.terms(), |mark| marks.binary_search(&mark).is_ok()),
            Self::Predicate(predicate) => predicate(marks),
        }
    }
}

/// The value of a formula when the marks seen infinitely often are those for which `seen` holds.
pub(crate) fn evaluate(terms: &[Term], seen: impl Fn(u32) -> bool) -> bool {
    let mut values = smallvec::SmallVec::<[bool; 64]>::new();
    for &term in terms {
        let value = match term {
            Term::Constant(value) => value,
            Term::Atom { set, infinitely, .. } => seen(set) == infinitely,
            Term::And(count) => !values.drain(values.len() - count as usize..).any(|value| !value),
            Term::Or(count) => values.drain(values.len() - count as usize..).any(|value| value),
        };
        values.push(value);
    }
    values[0]
}

/// Replaces each atom by `replace(set, infinitely, complemented)`, an atom or a constant, and folds
/// the constants away.
pub(crate) fn substitute(terms: &[Term], mut replace: impl FnMut(u32, bool, bool) -> Term) -> Acceptance {
    // For each finished operand: where it starts in `kept`, and its value if it is constant.
    let mut operands = smallvec::SmallVec::<[(usize, Option<bool>); 16]>::new();
    let mut kept = smallvec::SmallVec::<[Term; 32]>::new();
    for &term in terms {
        let term = if let Term::Atom { set, infinitely, complemented } = term {
            replace(set, infinitely, complemented)
        } else {
            term
        };
        match term {
            Term::Constant(value) => operands.push((kept.len(), Some(value))),
            Term::Atom { .. } => {
                operands.push((kept.len(), None));
                kept.push(term);
            }
            Term::And(count) | Term::Or(count) => {
                let (absorbing, first) = (matches!(term, Term::Or(_)), operands.len() - count as usize);
                let start = operands[first].0;
                let open = operands[first..].iter().filter(|(_, value)| value.is_none()).count() as u32;
                let value = if operands[first..].iter().any(|&(_, value)| value == Some(absorbing)) {
                    kept.truncate(start);
                    Some(absorbing)
                } else if open == 0 {
                    Some(!absorbing)
                } else {
                    kept.push(if absorbing { Term::Or(open) } else { Term::And(open) });
                    None
                };
                operands.truncate(first);
                operands.push((start, value));
            }
        }
    }
    kept.extend(operands[0].1.map(Term::Constant));
    Acceptance::from_terms(0, kept)
}

/// What is left of a formula for runs that see only marks for which `present` holds.
pub(crate) fn restrict(terms: &[Term], present: impl Fn(u32) -> bool) -> Acceptance {
    substitute(terms, |set, infinitely, complemented| {
        if present(set) { Term::Atom { set, infinitely, complemented } } else { Term::Constant(!infinitely) }
    })
}

/// The formula with `offset` added to each mark.
pub(crate) fn shifted(formula: &Acceptance, offset: u32) -> Acceptance {
    substitute(formula.terms(), |set, infinitely, complemented| Term::Atom {
        set: set + offset,
        infinitely,
        complemented,
    })
}

/// The operands of a formula's outermost operator in their order; none if it has no operator.
pub(crate) fn operands(terms: &[Term]) -> Vec<&[Term]> {
    let (mut found, mut end, mut missing) = (Vec::new(), terms.len() - 1, 1);
    for start in (0..terms.len() - 1).rev() {
        missing -= 1;
        if let Term::And(count) | Term::Or(count) = terms[start] {
            missing += count;
        }
        if missing == 0 {
            found.push(&terms[start..end]);
            (end, missing) = (start, 1);
        }
    }
    found.reverse();
    found
}

/// The marks of the atoms among `terms`, each once and in ascending order.
pub(crate) fn named_marks(terms: &[Term]) -> Vec<u32> {
    sorted_set(
        terms.iter().filter_map(|term| if let Term::Atom { set, .. } = *term { Some(set) } else { None }),
    )
}

/// The marks of the `Fin` atoms among `terms`.
pub(crate) fn finite_marks(terms: &[Term]) -> impl Iterator<Item = u32> {
    terms.iter().filter_map(|term| match *term {
        Term::Atom { set, infinitely: false, .. } => Some(set),
        _ => None,
    })
}
