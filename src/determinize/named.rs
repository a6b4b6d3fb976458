//! The constructions that are chosen by name. They take the input as it is, with its marks on states.

use super::output::export;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::construct::explore::{Construction, Explorer};
use crate::construct::hope_trees::HopeTrees;
use crate::construct::paritize::paritize;
use crate::construct::state_guide::StateGuide;
use crate::construct::state_marked::StateMarked;
use crate::construct::textbook::Textbook;
use crate::construct::textbook::rabin::{self, Rabin};
use crate::options::{Algorithm, Options};

/// The parity automaton of a named algorithm, unreduced. `nfa` is the working form of `automaton`.
pub(super) fn construct(automaton: &Automaton, nfa: Nfa, options: &Options, cx: Context) -> Result<Dpa> {
    let input = &marks_on_states(automaton, nfa, cx)?;
    match options.algorithm {
        Algorithm::Auto | Algorithm::Cgs => {
            explore(input, HopeTrees::new(StateGuide::new(input), &input.nfa.graph, cx.budget)?, cx)
        }
        Algorithm::CgsPublished => {
            let dpa = explore(input, Textbook::published(input), cx)?;
            // Its faults can give different languages to two trees over the same states.
            Ok(Dpa { classes: (0..dpa.len() as u32).collect(), ..dpa })
        }
        Algorithm::Piterman => explore(input, Textbook::piterman(input, cx.budget)?, cx),
        Algorithm::Safra => {
            let rabin = safra(input, false, cx)?.nfa;
            let dpa = paritize(&rabin, cx)?;
            cx.budget.report("turn the Rabin pairs into priorities", rabin.len(), dpa.len());
            Ok(dpa)
        }
    }
}

/// Whether the options ask for Safra's construction and for nothing that needs a parity condition.
pub(super) fn stays_rabin(options: &Options) -> bool {
    options.algorithm == Algorithm::Safra
        && options.parity.is_none()
        && options.effort.is_none()
        && !options.colored
}

/// Safra's Rabin automaton, with marks on states.
pub(super) fn rabin(automaton: &Automaton, nfa: Nfa, options: &Options, cx: Context) -> Result<Automaton> {
    let Rabin { nfa, colours, pairs } = safra(&marks_on_states(automaton, nfa, cx)?, options.complete, cx)?;
    cx.budget.reserve(size_of_val(nfa.marks.items()))?;
    let marks = |colour: u32| nfa.marks[colour].iter().copied();
    let mut result = export(&nfa.graph, &automaton.header, Acceptance::rabin(pairs), marks, cx)?;
    result.acceptance_name = Some(format!("Rabin {pairs}"));
    for colour in colours {
        cx.budget.spend(pairs as usize)?;
        result.state_marks.push(result.mark_sets.intern(&nfa.marks[colour]));
    }
    Ok(result)
}

fn marks_on_states(automaton: &Automaton, nfa: Nfa, cx: Context) -> Result<StateMarked> {
    let input = StateMarked::new(automaton, nfa, cx)?;
    if input.nfa.len() != automaton.state_count() {
        cx.budget.report("move the marks to states", automaton.state_count(), input.nfa.len());
    }
    Ok(input)
}

fn explore(input: &StateMarked, construction: impl Construction, cx: Context) -> Result<Dpa> {
    let dpa = Explorer::new(&input.nfa, construction, cx.budget)?.explore(cx)?;
    cx.budget.report("build the trees", input.nfa.len(), dpa.len());
    Ok(dpa)
}

fn safra(input: &StateMarked, complete: bool, cx: Context) -> Result<Rabin> {
    let rabin = rabin::safra(input, complete, cx)?;
    cx.budget.report("build the trees", input.nfa.len(), rabin.nfa.len());
    Ok(rabin)
}
