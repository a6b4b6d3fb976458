//! The intersection of two automata, and the complement of a deterministic one.

use super::alphabet::Letters;
use super::condition::{Condition, shifted};
use super::dpa::completed;
use super::emptiness::accepting_cycle;
use super::graph::{Context, Edge, Graph};
use super::lasso::Lasso;
use super::nfa::Nfa;
use super::pairs::Pairs;
use crate::automaton::acceptance::Acceptance;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::rows::Rows;

pub(crate) fn formula_of(nfa: &Nfa) -> Result<&Acceptance> {
    nfa.condition.formula().ok_or_else(|| Error::invalid("this needs acceptance given by a formula"))
}

/// Marks for pairs of a colour of `left` and one of `right_marks`, and the condition that both accept.
pub(crate) fn both_accept(
    left: &Nfa,
    (right_marks, right_formula): (&Rows<u32>, &Acceptance),
    colours: &Pairs,
    budget: &Budget,
) -> Result<(Rows<u32>, Condition)> {
    let (formula, mut marks) = (formula_of(left)?, Rows::default());
    let offset = left.mark_bound();
    for &(first, second) in colours.list() {
        budget.spend(1 + left.marks[first].len() + right_marks[second].len())?;
        left.marks[first].iter().for_each(|&mark| marks.push(mark));
        right_marks[second].iter().for_each(|&mark| marks.push(offset + mark));
        marks.end_row();
    }
    Ok((marks, Condition::Formula(Acceptance::all([formula.clone(), shifted(right_formula, offset)]))))
}

/// An automaton for the words that both accept, and the pair that each of its states stands for.
pub(crate) fn product(left: &Nfa, right: &Nfa, cx: Context) -> Result<(Nfa, Pairs)> {
    let (mut states, mut colours, mut graph) = (Pairs::default(), Pairs::default(), Graph::default());
    let mut initial = Vec::new();
    for &first in &left.initial {
        cx.budget.spend(right.initial.len())?;
        initial.extend(right.initial.iter().map(|&second| states.number(first, second)));
        cx.budget.check_states(initial.len())?;
    }
    while let Some(&(first, second)) = states.list().get(graph.len()) {
        for a in &left.graph[first] {
            cx.budget.spend(1 + right.graph[second].len())?;
            for b in &right.graph[second] {
                let letters = cx.alphabet.and(a.letters, b.letters, cx.budget)?;
                if !letters.is_empty() {
                    let target = states.number(a.target, b.target);
                    graph.push(Edge { letters, target, colour: colours.number(a.colour, b.colour) });
                }
            }
        }
        graph.end_row();
        cx.budget.check_states(states.list().len())?;
        cx.budget.check_edges(graph.items().len())?;
        cx.budget.reserve(states.growth())?;
    }
    let (marks, condition) = both_accept(left, (&right.marks, formula_of(right)?), &colours, cx.budget)?;
    Ok((Nfa { initial, graph, marks, condition }, states))
}

/// An automaton for the words that a deterministic one rejects.
pub(crate) fn dual(nfa: &Nfa, cx: Context) -> Result<Nfa> {
    let (formula, mut marks) = (formula_of(nfa)?, nfa.marks.clone());
    let (dead, sink) = (nfa.mark_bound(), nfa.len() as u32);
    let mut graph = completed(&nfa.graph, marks.len() as u32, cx)?.unwrap_or_else(|| nfa.graph.clone());
    if graph.len() == nfa.len() {
        graph.push_row(&[Edge { letters: cx.alphabet.all(), target: sink, colour: marks.len() as u32 }]);
    }
    marks.push_row(&[dead]);
    let condition = Condition::Formula(Acceptance::any([formula.clone().dual(), Acceptance::inf(dead)]));
    Ok(Nfa { initial: vec![nfa.initial.first().copied().unwrap_or(sink)], graph, marks, condition })
}

/// Where an accepting run ends up.
pub(crate) struct Ending {
    /// One of the states that it visits infinitely often.
    pub(crate) state: u32,
    /// The sorted marks that it sees infinitely often.
    pub(crate) marks: Vec<u32>,
}

/// The ending of an accepting run on the word, if there is such a run.
pub(crate) fn ending_on(nfa: &Nfa, word: &Lasso<Letters>, cx: Context) -> Result<Option<Ending>> {
    let (runs, states) = product(nfa, &word.nfa(), cx)?;
    Ok(accepting_cycle(&runs, cx.budget)?
        .map(|found| Ending { state: states.list()[found.cycle.state(0) as usize].0, marks: found.marks }))
}
