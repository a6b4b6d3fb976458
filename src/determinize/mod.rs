//! The pipeline from an automaton and [`Options`] to the result.

mod auto;
mod named;
mod output;

use crate::analysis::alphabet::Alphabet;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::options::{Algorithm, Effort, Options};

/// A deterministic parity automaton with the language of `automaton`.
///
/// It keeps the name, the propositions and the controllable propositions of the input.
///
/// # Errors
/// If a [limit](crate::Limits) is hit, or the chosen algorithm does not apply to the input.
pub fn determinize(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    run(automaton, options, false)
}

/// A deterministic parity automaton for the words that `automaton` rejects.
///
/// # Errors
/// As for [`determinize`].
pub fn complement(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    run(automaton, options, true)
}

fn run(automaton: &Automaton, options: &Options, complemented: bool) -> Result<Automaton> {
    let budget = Budget::new(&options.limits);
    let alphabet = Alphabet::new(&automaton.labels);
    let cx = Context { alphabet: &alphabet, budget: &budget, threads: 1 };
    let nfa = Nfa::new(automaton, cx)?;
    let (mut dpa, effort): (Dpa, _) = match options.algorithm {
        Algorithm::Auto => {
            let effort = options.effort.unwrap_or(Effort::Medium);
            (auto::determinize(nfa, effort, cx)?, Some(effort))
        }
        _ => (named::construct(automaton, nfa, options, cx)?, options.effort),
    };
    if complemented {
        dpa.complement(cx)?;
    }
    if let Some(effort) = effort.filter(|_| complemented || options.algorithm != Algorithm::Auto) {
        dpa = auto::reduce(dpa, None, effort, cx)?;
    }
    output::parity_automaton(dpa, &automaton.header, options, effort.is_some(), cx)
}
