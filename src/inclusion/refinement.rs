//! The outer loop of an inclusion: adds parts until no word escapes them, or one is a counterexample.

use super::escape::escape;
use super::lazy_union::LazyUnion;
use super::outcome::{Outcome, Patience};
use super::part::Part;
use crate::base::error::{Error, ErrorKind, Result};
use crate::cycles::emptiness::{Ending, ending_on};
use crate::working::context::Context;
use crate::working::ela::Ela;

/// Decides whether `right` accepts every word of `left`.
///
/// `part_for` gives a part that accepts only words of `right`, among them all that have a run with the
/// given ending; or nothing if it has given that part before.
pub(crate) fn decide<'a, P: Patience>(
    left: &Ela,
    right: &Ela,
    mut part_for: impl FnMut(&Ending) -> Result<Option<Part<'a>>>,
    patience: &P,
    cx: Context,
) -> Result<Outcome<P::GaveUp>> {
    let mut union = LazyUnion::default();
    loop {
        let word = match escape(left, &mut union, patience, cx)? {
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

/// As [`decide`], where `whole` is deterministic and has the language of `right`.
pub(crate) fn decide_by_whole<P: Patience>(
    left: &Ela,
    right: &Ela,
    whole: &Ela,
    patience: &P,
    cx: Context,
) -> Result<Outcome<P::GaveUp>> {
    let mut whole = Some(Part::Given(whole));
    decide(left, right, |_| Ok(whole.take()), patience, cx)
}
