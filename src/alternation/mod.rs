//! Turns an alternating automaton into a nondeterministic one, which the rest of the library takes.
//!
//! The result guesses a run level by level: for each state on a level, one edge. Each thread of the run ends
//! up in one strongly connected component, so each component checks its own threads, by one of the [`routes`].

mod burdens;
mod conjunction;
mod copies;
mod dual;
mod form;
mod levels;
mod monitor;
mod numerals;
mod routes;
#[cfg(test)]
mod tests;
mod tidy;

use std::borrow::Cow;

use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Result};
use crate::base::limits::Limits;
use crate::cycles::emptiness::accepting_cycle;
use crate::pipeline::output::export;
use crate::prepare::trim::Trimmed;
use crate::verify::result::verify;
use crate::working::alphabet::Alphabet;
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::shared_alphabet::SharedAlphabet;
use burdens::Prices;
use form::Alternating;
use levels::Words;

/// An automaton for the same words that is not [alternating](Automaton::is_alternating); a copy if this one
/// is not.
///
/// It keeps the name, the propositions and the controllable propositions, and has a condition of its own.
/// It is not reduced. [`determinize`](crate::determinize) and the questions do this themselves, so it is
/// for programs that walk the edges, or that ask much about one automaton.
///
/// ```
/// use omegadet::{Limits, Reader, remove_alternation};
///
/// let text = r#"HOA: v1 Start: 0&1 AP: 2 "a" "b" Acceptance: 0 t
///     --BODY-- State: 0 [0] 0 State: 1 [1] 1 --END--"#;
/// let both = Reader::new(text.as_bytes()).alternating(true).next().unwrap()?;
/// let plain = remove_alternation(&both, &Limits::new())?;
/// assert!(both.is_alternating() && !plain.is_alternating());
/// assert_eq!(plain.state_count(), 1);
/// # Ok::<(), omegadet::Error>(())
/// ```
///
/// # Errors
/// If a limit is hit. The result can be exponentially larger.
pub fn remove_alternation(automaton: &Automaton, limits: &Limits) -> Result<Automaton> {
    removed(automaton, &Budget::new(limits)).map(Cow::into_owned)
}

pub(crate) fn removed<'a>(automaton: &'a Automaton, budget: &Budget) -> Result<Cow<'a, Automaton>> {
    if !automaton.is_alternating() {
        return Ok(Cow::Borrowed(automaton));
    }
    converted(automaton, |form, _| Ok(form), budget).map(Cow::Owned)
}

/// Checks a `result` that was made from what [`removed`] gave for `input`, against the dual of `input`.
///
/// The dual takes other routes, so a fault escapes only if a word that is wrongly gained there is wrongly
/// lost here, or the other way round.
pub(crate) fn verify_removal(
    input: &Automaton,
    result: &Automaton,
    complemented: bool,
    budget: &Budget,
) -> Result<()> {
    if !input.is_alternating() {
        return Ok(());
    }
    let opposite = converted(input, |form, cx| dual::dual(&form, cx), budget)?;
    verify(&opposite, result, !complemented, budget).map_err(|error| match error.kind() {
        ErrorKind::VerificationFailed => {
            error.with_help("\"the input\" is here the dual of the alternating automaton")
        }
        _ => error,
    })
}

/// Whether `automaton` accepts one of the words of `path`, which has one edge for each state and starts in the first.
/// Only the levels that those words reach are built.
pub(crate) fn accepts_on_path(automaton: &Automaton, path: &Automaton, budget: &Budget) -> Result<bool> {
    let (shared, [form, path]) = SharedAlphabet::with_forms([automaton, path], Alternating::new, budget)?;
    let steps =
        path.choices.iter().map(|edges| edges.first().map(|edge| (edge.letters, edge.forks[0].0.number())));
    let Some(words) = steps.collect::<Option<Vec<_>>>() else { return Ok(false) };
    Ok(accepting_cycle(&nondeterministic(form, &words, shared.context())?, budget)?.is_some())
}

/// The nondeterministic automaton for what `change` makes of the working form.
fn converted(
    automaton: &Automaton,
    change: fn(Alternating, Context) -> Result<Alternating>,
    budget: &Budget,
) -> Result<Automaton> {
    let alphabet = Alphabet::new(&automaton.labels);
    let cx = Context { alphabet: &alphabet, budget, threads: 1 };
    let form = Alternating::new(automaton, &|label| alphabet.letters(&automaton.labels, label), cx)?;
    let ela = Trimmed::new(&nondeterministic(change(form, cx)?, &[(alphabet.all(), 0)], cx)?, cx)?;
    budget.report("remove the alternation", automaton.state_count(), ela.len());
    let mut acceptance = ela.condition.required_formula()?.clone();
    acceptance.declare_sets(ela.mark_bound());
    let marks = |colour| ela.marks[colour].iter().copied();
    let mut result = export(&ela.graph, &automaton.header, acceptance, marks, cx)?;
    result.initial = ela.initial.iter().map(|state| state.number()).collect();
    Ok(result)
}

/// An automaton for those of the `words` that `automaton` accepts.
fn nondeterministic(mut automaton: Alternating, words: Words, cx: Context) -> Result<Ela> {
    tidy::tidy(&mut automaton, cx)?;
    let prices = Prices::new(&automaton, &routes::routes(&automaton, cx.budget)?, cx.budget)?;
    let guesses = levels::guess(&automaton, &prices, words, cx)?;
    if prices.monitors.is_empty() { Ok(guesses.ela) } else { monitor::monitored(guesses, &prices, cx) }
}
