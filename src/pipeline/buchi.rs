//! The Büchi automaton that stands for any automaton in a format that holds no other.

use super::output::{export, mark_states};
use super::plan::Plan;
use crate::automaton::acceptance::Acceptance;
use crate::automaton::{Automaton, NO_MARKS};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::construct::buchi::to_buchi;
use crate::construct::state_based::move_colours_to_states;
use crate::options::Effort;
use crate::prepare::restrict::restrict_to_accepting;
use crate::prepare::simplify::simplify;
use crate::prepare::trim::Trimmed;
use crate::working::alphabet::Alphabet;
use crate::working::context::Context;
use crate::working::ela::Ela;

/// An automaton for the same words with one initial state, marks on states and the condition `Inf(0)`.
/// Of an explicit alphabet it reads only the letters.
pub(crate) fn state_based_buchi(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    let automaton = &*automaton.over_letters_only(budget)?;
    let alphabet = Alphabet::new(&automaton.labels);
    let cx = Context { alphabet: &alphabet, budget, threads: 1 };
    let input = restrict_to_accepting(&Ela::new(automaton, cx)?, cx)?;
    let input = simplify(input, Plan::new(Effort::Medium).simulation, cx)?;
    let buchi = Trimmed::new(&to_buchi(&input, cx)?, cx)?;
    let mut graph = move_colours_to_states(&buchi.graph, &buchi.initial, cx)?.graph;
    if graph.is_empty() {
        graph.push_row(&mut Vec::new(), cx)?;
    }
    let marks = |colour| buchi.marks[colour].iter().copied();
    let mut result = export(&graph, &automaton.header, Acceptance::inf(0), marks, cx)?;
    mark_states(&mut result, NO_MARKS);
    Ok(result)
}
