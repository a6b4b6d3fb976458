//! Reads an acceptance condition as Rabin pairs, whatever its spelling.

use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

/// Parity with `k` colours takes about `k²/8` entries.
const MOST_ENTRIES: usize = 1 << 24;

/// An acceptance set, or its complement.
#[derive(Clone, Copy)]
struct Set(u32, bool);

/// Accepts a run that visits `infinite`, if there is one, infinitely often and none of `finite`.
#[derive(Default)]
pub(super) struct Pair {
    infinite: Option<Set>,
    finite: Vec<Set>,
}

impl Pair {
    /// Whether something with these marks is in L, and whether it is in U.
    pub(super) fn classify(&self, marks: &[u32]) -> (bool, bool) {
        let holds = |Set(set, complemented)| marks.binary_search(&set).is_ok() != complemented;
        (self.infinite.is_none_or(holds), self.finite.iter().copied().any(holds))
    }

    pub(super) fn size(&self) -> usize {
        1 + self.finite.len()
    }
}

/// The pairs of a condition in which each conjunction has only one operand that is more than `Fin`s.
/// Rabin, parity, Büchi and co-Büchi conditions are like that.
pub(super) fn rabin_pairs(acceptance: &Acceptance, budget: &Budget) -> Result<Option<Vec<Pair>>> {
    let (mut stack, mut entries) = (Vec::<Vec<Pair>>::new(), 0usize);
    for &term in acceptance.terms() {
        let pairs = match term {
            Term::Constant(accepting) => accepting.then(Pair::default).into_iter().collect(),
            Term::Atom { set, infinitely: true, complemented } => {
                vec![Pair { infinite: Some(Set(set, complemented)), finite: Vec::new() }]
            }
            Term::Atom { set, complemented, .. } => {
                vec![Pair { infinite: None, finite: vec![Set(set, complemented)] }]
            }
            Term::Or(count) => stack.drain(stack.len() - count as usize..).flatten().collect(),
            Term::And(count) => {
                let (mut finite, mut rest) = (Vec::new(), None);
                for operand in stack.drain(stack.len() - count as usize..) {
                    match &operand[..] {
                        [Pair { infinite: None, finite: sets }] => finite.extend_from_slice(sets),
                        _ if rest.is_none() => rest = Some(operand),
                        _ => return Ok(None),
                    }
                }
                let mut pairs = rest.unwrap_or_else(|| vec![Pair::default()]);
                entries = entries.saturating_add(pairs.len().saturating_mul(finite.len().max(1)));
                if entries > MOST_ENTRIES {
                    return Err(Error::invalid(
                        "the acceptance condition is too large for ltl2dstar's format",
                    ));
                }
                pairs.iter_mut().for_each(|pair| pair.finite.extend_from_slice(&finite));
                pairs
            }
        };
        budget.spend(1 + pairs.len())?;
        stack.push(pairs);
    }
    Ok(stack.pop())
}
