//! Automata with their marks on states, which is what the constructions of the paper take.

use super::state_based::move_colours_to_states;
use crate::analysis::alphabet::Letters;
use crate::analysis::condition::{Condition, Predicate};
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::automaton::label::{LabelId, Labels};
use crate::automaton::{Automaton, Header, NO_MARKS, StoredEdge};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// An automaton in which all edges that leave a state have the state's colour.
#[derive(Debug)]
pub(crate) struct StateMarked {
    pub(crate) nfa: Nfa,
    pub(crate) colours: Vec<u32>,
    /// The state of the input that each state is a copy of.
    pub(crate) origins: Vec<u32>,
}

impl StateMarked {
    /// `nfa` is the working form of `automaton`. Its states stay as they are, useless ones included,
    /// unless the edges of one of them differ in their marks.
    pub(crate) fn new(automaton: &Automaton, mut nfa: Nfa, cx: Context) -> Result<Self> {
        cx.budget.spend(nfa.graph.items().len())?;
        if nfa.graph.iter().any(|row| row.iter().any(|edge| edge.colour != row[0].colour)) {
            let (graph, copies) = move_colours_to_states(&nfa.graph, &nfa.initial, cx)?;
            (nfa.graph, nfa.initial) = (graph, (0..nfa.initial.len() as u32).collect());
            let (origins, colours) = copies.list().iter().copied().unzip();
            return Ok(Self { nfa, colours, origins });
        }
        let origins: Vec<u32> = (0..nfa.len() as u32).collect();
        if let Condition::Predicate(_) = nfa.condition {
            return Ok(Self { nfa, colours: origins.clone(), origins });
        }
        // A dead end has no edge to show its colour, yet the published construction may hope for it.
        let of_marks = colours_of_mark_sets(automaton, cx)?;
        let colour = |state: u32| match nfa.graph[state].first() {
            Some(edge) => edge.colour,
            None => of_marks[automaton.state_marks.get(state as usize).copied().unwrap_or(NO_MARKS) as usize],
        };
        Ok(Self { colours: origins.iter().copied().map(colour).collect(), nfa, origins })
    }

    /// The sorted colours of some states.
    pub(crate) fn colours_of(&self, states: impl IntoIterator<Item = u32>) -> Vec<u32> {
        sorted_set(states.into_iter().map(|state| self.colours[state as usize]))
    }

    /// Whether a run that visits exactly `states` infinitely often accepts.
    pub(crate) fn accepts(&self, states: impl IntoIterator<Item = u32>, budget: &Budget) -> Result<bool> {
        let colours = self.colours_of(states);
        let marks = sorted_set(colours.iter().flat_map(|&colour| &self.nfa.marks[colour]).copied());
        let terms =
            if let Condition::Formula(formula) = &self.nfa.condition { formula.terms().len() } else { 0 };
        budget.spend(self.nfa.len() + marks.len() + terms)?;
        Ok(self.nfa.condition.accepts(&marks))
    }
}

pub(crate) fn sorted_set(numbers: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut set = Vec::from_iter(numbers);
    set.sort_unstable();
    set.dedup();
    set
}

/// The colour that an [`Nfa`] of the automaton gives to each of its sets of marks.
pub(crate) fn colours_of_mark_sets(automaton: &Automaton, cx: Context) -> Result<Vec<u32>> {
    let mut probe = Automaton::blank(Header::default(), Labels::default(), automaton.acceptance.clone());
    probe.mark_sets = automaton.mark_sets.clone();
    for marks in 0..probe.mark_sets.len() as u32 {
        probe.edges.push_row(&[StoredEdge { label: LabelId::TRUE, target: 0, marks }]);
    }
    let nfa = Nfa::with_letters(&probe, |_| cx.alphabet.all(), cx)?;
    Ok(nfa.graph.items().iter().map(|edge| edge.colour).collect())
}

/// The same graph, where each state is its own colour and its only mark.
pub(crate) fn judged_by_states(nfa: &Nfa, predicate: Predicate, cx: Context) -> Result<Nfa> {
    let (mut graph, mut marks, mut row) = (Graph::default(), Rows::default(), Vec::new());
    for (state, edges) in (0..).zip(nfa.graph.iter()) {
        row.extend(edges.iter().map(|&edge| Edge { colour: state, ..edge }));
        cx.append_row(&mut graph, &mut row)?;
        marks.push_row(&[state]);
    }
    Ok(Nfa { initial: nfa.initial.clone(), graph, marks, condition: Condition::Predicate(predicate) })
}

/// One state with a loop for each colour. Its cycles are the sets of colours, so the searches for
/// cycles can answer questions about the condition alone.
pub(super) fn loops(colours: &[u32]) -> Graph {
    let mut graph = Graph::default();
    colours.iter().for_each(|&colour| graph.push(Edge { letters: Letters::NONE, target: 0, colour }));
    graph.end_row();
    graph
}
