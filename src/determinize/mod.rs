//! The pipeline from an automaton and [`Options`] to the result.

pub(crate) mod auto;
mod named;
mod output;
#[cfg(test)]
mod tests;
mod variants;
mod verify;

use std::sync::Arc;

use crate::analysis::alphabet::Alphabet;
use crate::analysis::condition::Predicate;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::construct::state_marked::judged_by_states;
use crate::options::{Algorithm, Effort, Options};
use crate::reduce::parity::reduce;
use crate::reduce::plan::Plan;

/// A deterministic parity automaton with the language of `automaton`.
///
/// It keeps the name, the propositions and the controllable propositions of the input.
///
/// # Errors
/// If a [limit](crate::Limits) is hit, the chosen algorithm does not apply to the input, or the result
/// fails [verification](Options::verify).
pub fn determinize(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    run(automaton, None, options, false)
}

/// A deterministic parity automaton for the words that `automaton` rejects.
///
/// # Errors
/// As for [`determinize`].
pub fn complement(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    run(automaton, None, options, true)
}

/// Like [`determinize`], but a run accepts if `accepts` holds for the set of states that it visits
/// infinitely often, given in ascending order. The automaton's own marks and condition are ignored.
///
/// `accepts` must always give the same answer for the same set. Nothing else is known about it, so it
/// may be asked about every set of states. Where a [`StateCondition`](crate::StateCondition) can say
/// the same, that is much faster.
///
/// ```
/// use omegadet::{Limits, Options, determinize_with, michel};
///
/// let graph = michel(2, &Limits::new())?;
/// let result = determinize_with(&graph, |states| states.len() % 2 == 0, &Options::new())?;
/// assert_eq!(result.initial_states(), [0]);
/// # Ok::<(), omegadet::Error>(())
/// ```
///
/// # Errors
/// As for [`determinize`], and if [`Options::verify`] is set: verification needs a formula.
pub fn determinize_with(
    automaton: &Automaton,
    accepts: impl Fn(&[u32]) -> bool + Send + Sync + 'static,
    options: &Options,
) -> Result<Automaton> {
    if options.verify {
        return Err(Error::invalid("a result cannot be verified against a closure"));
    }
    run(automaton, Some(Arc::new(accepts)), options, false)
}

/// A `predicate` on sets of states replaces the automaton's acceptance.
fn run(
    automaton: &Automaton,
    predicate: Option<Predicate>,
    options: &Options,
    complemented: bool,
) -> Result<Automaton> {
    let budget = Budget::new(&options.limits);
    let alphabet = Alphabet::new(&automaton.labels);
    let cx = Context { alphabet: &alphabet, budget: &budget, threads: options.thread_count() };
    let checked = |result| verify::if_asked(automaton, result, options, complemented, &budget);
    let mut nfa = Nfa::new(automaton, cx)?;
    if let Some(predicate) = predicate {
        nfa = judged_by_states(&nfa, predicate, cx)?;
    }
    let (mut dpa, effort): (Dpa, _) = match options.algorithm {
        Algorithm::Auto => {
            let effort = options.effort.unwrap_or(Effort::Medium);
            (auto::determinize(nfa, &Plan::new(effort), cx)?, Some(effort))
        }
        _ if named::stays_rabin(options) && !complemented => {
            return checked(named::rabin(automaton, nfa, options, cx)?);
        }
        _ => (named::construct(automaton, nfa, options, cx)?, options.effort),
    };
    if complemented {
        dpa.complement(cx)?;
    }
    if let Some(effort) = effort.filter(|_| complemented || options.algorithm != Algorithm::Auto) {
        reduce(&mut dpa, None, &Plan::new(effort), cx)?;
    }
    checked(output::parity_automaton(dpa, &automaton.header, options, effort.is_some(), cx)?)
}
