//! Looks for a word of one automaton that another rejects, determinizing no more of the other than it must.
//!
//! The right-hand automaton is stood in for by a union of deterministic *parts*, at first of none. A
//! word of the left that escapes the union is run on the right. Either it is rejected there too, or
//! its accepting run shows which part to add. The caller decides what the parts are.

mod proven;
mod search;
mod union;

use super::alphabet::Letters;
use super::graph::{Context, Edge};
use super::joint::Joint;
use super::lasso::Lasso;
use super::nfa::Nfa;
use super::product::{Ending, ending_on};
use crate::base::error::{Error, ErrorKind, Result};
use union::Union;

/// A deterministic automaton whose states are made on demand. State [`initial`](Self::initial) exists.
pub(crate) trait Part {
    fn initial(&self) -> u32 {
        0
    }

    /// Appends the edges of a state to `row`. A missing edge rejects.
    fn successors(&mut self, state: u32, row: &mut Vec<Edge>, cx: Context) -> Result<()>;

    /// Reports a set in ascending order. A state accepts all that one with a smaller set does.
    fn support(&self, state: u32, report: &mut dyn FnMut(u32));

    /// Whose marks and condition judge the colours. Without one, the least colour that recurs must be even.
    fn judge(&self) -> Option<&Nfa> {
        None
    }
}

/// For an automaton that is deterministic and has an initial state.
impl Part for &Nfa {
    fn initial(&self) -> u32 {
        self.initial[0]
    }

    fn successors(&mut self, state: u32, row: &mut Vec<Edge>, _: Context) -> Result<()> {
        row.extend(&self.graph[state]);
        Ok(())
    }

    fn support(&self, state: u32, report: &mut dyn FnMut(u32)) {
        report(state);
    }

    fn judge(&self) -> Option<&Nfa> {
        Some(self)
    }
}

pub(crate) enum Outcome {
    Included,
    /// A word of single letters that the left accepts and the right rejects.
    Counterexample(Lasso<Letters>),
    /// The allowance ran out.
    Undecided,
}

/// Decides whether `right` accepts every word of `left`, unless that takes more than `allowance` steps.
///
/// `part_for` gives a part that accepts only words of `right`, among them all that have a run with the
/// given ending; or nothing if it has given that part before.
pub(crate) fn decide<'a>(
    left: &Nfa,
    right: &Nfa,
    mut part_for: impl FnMut(&Ending) -> Result<Option<Box<dyn Part + 'a>>>,
    allowance: u64,
    joint: &Joint,
) -> Result<Outcome> {
    let (cx, mut union) = (joint.context(), Union::default());
    let until = cx.budget.work().saturating_add(allowance);
    loop {
        let word = match search::escape(left, &mut union, until, joint)? {
            Outcome::Counterexample(word) => word,
            other => return Ok(other),
        };
        let Some(ending) = ending_on(right, &word, cx)? else { return Ok(Outcome::Counterexample(word)) };
        union.add(part_for(&ending)?.ok_or_else(|| {
            Error::new(ErrorKind::VerificationFailed, "an intermediate automaton lacks a word of its input")
                .with_help("this is a fault in omegadet: please report it, with the input")
        })?);
    }
}
