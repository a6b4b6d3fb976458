//! The constructions that are chosen by name. They take the input as it is, with its marks on states.

use super::output::export;
use crate::automaton::Automaton;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::construct::acd_transform::acd_transform;
use crate::construct::explore::{Construction, Explorer};
use crate::construct::hope::state_guide::StateGuide;
use crate::construct::hope::trees::HopeTrees;
use crate::construct::state_marked::StateMarked;
use crate::construct::textbook::rabin::{self, Rabin};
use crate::construct::textbook::trees::Textbook;
use crate::options::{Algorithm, Options};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ela::Ela;
use crate::working::ids::MarkSet;

/// The parity automaton of a named algorithm, unreduced. `ela` is the working form of `automaton`.
pub(crate) fn construct(automaton: &Automaton, ela: Ela, options: &Options, cx: Context) -> Result<Dpa> {
    let input = &marks_on_states(automaton, ela, cx)?;
    match options.algorithm {
        Algorithm::Auto | Algorithm::Cgs => {
            explore(input, HopeTrees::new(StateGuide::new(input), &input.ela, cx.budget)?, cx)
        }
        Algorithm::CgsPublished => {
            let dpa = explore(input, Textbook::published(input), cx)?;
            // Its faults can give different languages to two trees over the same states.
            Ok(Dpa::without_classes(dpa.into_graph()))
        }
        Algorithm::Piterman => explore(input, Textbook::piterman(input, cx.budget)?, cx),
        Algorithm::Safra => {
            let rabin = safra(input, false, cx)?.ela;
            let dpa = acd_transform(&rabin, cx)?;
            cx.budget.report("turn the Rabin pairs into priorities", rabin.len(), dpa.len());
            Ok(dpa)
        }
    }
}

/// Whether the options ask for Safra's construction and for nothing that needs a parity condition.
pub(crate) fn stays_rabin(options: &Options) -> bool {
    options.algorithm == Algorithm::Safra
        && options.acceptance.is_none()
        && options.parity.is_none()
        && options.effort.is_none()
        && !options.colored
}

/// Safra's Rabin automaton, with marks on states.
pub(crate) fn rabin(automaton: &Automaton, ela: Ela, options: &Options, cx: Context) -> Result<Automaton> {
    let Rabin { ela, colours, pairs } = safra(&marks_on_states(automaton, ela, cx)?, options.complete, cx)?;
    cx.budget.reserve(ela.marks.total_size() * size_of::<u32>())?;
    let marks = |colour: MarkSet| ela.marks[colour].iter().copied();
    let mut result = export(&ela.graph, &automaton.header, Acceptance::rabin(pairs), marks, cx)?;
    result.acceptance_name = Some(format!("Rabin {pairs}"));
    for &colour in colours.iter() {
        cx.budget.spend(pairs as usize)?;
        result.state_marks.push(result.mark_sets.intern(&ela.marks[colour]));
    }
    Ok(result)
}

fn marks_on_states(automaton: &Automaton, ela: Ela, cx: Context) -> Result<StateMarked> {
    let input = StateMarked::new(automaton, ela, cx)?;
    if input.ela.len() != automaton.state_count() {
        cx.budget.report("move the marks to states", automaton.state_count(), input.ela.len());
    }
    Ok(input)
}

fn explore(input: &StateMarked, construction: impl Construction, cx: Context) -> Result<Dpa> {
    let dpa = Explorer::new(&input.ela, construction, cx)?.explore(cx)?;
    cx.debug_check(|cx| dpa.check(cx))?;
    cx.budget.report("build the trees", input.ela.len(), dpa.len());
    Ok(dpa)
}

fn safra(input: &StateMarked, complete: bool, cx: Context) -> Result<Rabin> {
    let rabin = rabin::safra(input, complete, cx)?;
    cx.budget.report("build the trees", input.ela.len(), rabin.ela.len());
    Ok(rabin)
}
