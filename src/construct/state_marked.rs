//! Automata with their marks on states, which is what the constructions of the paper take.

use super::state_based::{StateBased, move_colours_to_states};
use crate::automaton::{Automaton, NO_MARKS};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, sorted_set};
use crate::working::condition::{Condition, Predicate};
use crate::working::context::Context;
use crate::working::ela::{Ela, Marking};
use crate::working::graph::Graph;
use crate::working::ids::{MarkSet, State};
use crate::working::marks::MarkSets;

/// An automaton in which all edges that leave a state have the state's colour.
#[derive(Debug)]
pub(crate) struct StateMarked {
    pub(crate) ela: Ela,
    pub(crate) colours: IdVec<State, MarkSet>,
    /// The state of the input that each state is a copy of.
    pub(crate) origins: IdVec<State, State>,
}

impl StateMarked {
    /// `ela` is the working form of `automaton`. Its states stay as they are, useless ones included,
    /// unless the edges of one of them differ in their marks.
    pub(crate) fn new(automaton: &Automaton, ela: Ela, cx: Context) -> Result<Self> {
        cx.budget.spend(ela.graph.edges().len())?;
        if ela.graph.rows().any(|row| row.iter().any(|edge| edge.colour != row[0].colour)) {
            let StateBased { graph, copies } = move_colours_to_states(&ela.graph, &ela.initial, cx)?;
            let (origins, colours): (Vec<_>, Vec<_>) = copies.iter().copied().unzip();
            return Ok(Self {
                ela: ela.with_graph(graph, ela.initial.len()),
                colours: colours.into(),
                origins: origins.into(),
            });
        }
        let origins = ela.graph.states().collect();
        if let Condition::Predicate(_) = ela.condition {
            return Ok(Self { colours: MarkSet::below(ela.len()).collect(), ela, origins });
        }
        // A dead end has no edge to show its colour, yet the published construction may hope for it.
        let of_stored = Marking::new(automaton, cx.budget)?.of_stored;
        let colour = |state: State| match ela.graph[state].first() {
            Some(edge) => edge.colour,
            None => of_stored[automaton.state_marks.get(state.index()).copied().unwrap_or(NO_MARKS).index()],
        };
        Ok(Self { colours: ela.graph.states().map(colour).collect(), ela, origins })
    }

    /// The sorted colours of some states.
    pub(crate) fn colours_of(&self, states: impl IntoIterator<Item = State>) -> Vec<MarkSet> {
        sorted_set(states.into_iter().map(|state| self.colours[state]))
    }

    /// Whether a run that visits exactly `states` infinitely often accepts.
    pub(crate) fn accepts(&self, states: impl IntoIterator<Item = State>, budget: &Budget) -> Result<bool> {
        let colours = self.colours_of(states);
        let marks = sorted_set(colours.iter().flat_map(|&colour| &self.ela.marks[colour]).copied());
        let terms = self.ela.condition.formula().map_or(0, |formula| formula.terms().len());
        budget.spend(self.ela.len() + marks.len() + terms)?;
        Ok(self.ela.condition.accepts(&marks))
    }
}

/// The same graph, where the number of each state is the only mark of its edges.
pub(crate) fn judged_by_states(ela: &Ela, predicate: Predicate, cx: Context) -> Result<Ela> {
    let (mut graph, mut marks, mut row) = (Graph::default(), MarkSets::default(), Vec::new());
    for state in ela.graph.states() {
        let colour = marks.add([state.number()]);
        row.extend(ela.graph[state].iter().map(|edge| edge.with_colour(colour)));
        graph.push_row(&mut row, cx)?;
    }
    Ok(Ela { initial: ela.initial.clone(), graph, marks, condition: Condition::Predicate(predicate) })
}
