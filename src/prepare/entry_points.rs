//! Changes when the runs of an automaton enter its accepting cycles, and with that which processes start.
//!
//! The new automaton has two layers. Runs wait in the first, where nothing accepts, and go on in the
//! second, which has only the edges of accepting cycles.

use super::containment::Containment;
use super::restrict::restrict_to_accepting;
use super::trim::Trimmed;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::base::id::Id;
use crate::cycles::acd::Acd;
use crate::working::condition::Condition;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ela::Ela;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{MarkSet, State};

/// Which edges of an accepting cycle lead into it. Every closed path has one of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    /// Those that lead to no higher state.
    Downward,
    /// Those that lead to no lower state.
    Upward,
}

/// An equivalent automaton whose runs enter at fewer moments. `None` under a predicate.
pub(crate) fn gated(ela: &Trimmed, gate: Gate, cx: Context) -> Result<Option<Trimmed>> {
    let Some(layers) = Layers::new(ela, ela.len(), cx)? else { return Ok(None) };
    let waiting_row = |state: State, row: &mut Vec<Edge<MarkSet>>| {
        let is_gate = |edge: &Edge<MarkSet>| match gate {
            Gate::Downward => edge.target <= state,
            Gate::Upward => edge.target >= state,
        };
        row.extend(&ela.graph[state]);
        row.extend(layers.recurring(state).filter(is_gate).map(|edge| layers.entering(edge)));
    };
    layers.join(ela.initial.clone(), waiting_row, cx).map(Some)
}

/// An equivalent automaton whose runs wait in the classes of the equivalent `dpa`, and enter at every
/// state that adds no word. Trees over it need not remember which states a word has really reached.
///
/// `None` under a predicate, or if it takes more than `allowance` steps.
pub(crate) fn saturated(ela: &Trimmed, dpa: &Dpa, allowance: usize, cx: Context) -> Result<Option<Trimmed>> {
    if dpa.is_empty() || dpa.graph().edges().len().saturating_mul(ela.len()) > allowance {
        return Ok(None);
    }
    let Some(containment) = Containment::new(dpa, ela, allowance, cx)? else { return Ok(None) };
    let Some(layers) = Layers::new(ela, containment.examples.len(), cx)? else { return Ok(None) };
    let counterparts = |state: State| {
        let place = containment.places[dpa.classes()[state]];
        let inside = ela.graph.states().zip(containment.exceeding(place)).filter(|(_, exceeds)| !**exceeds);
        std::iter::once(State::from_number(place)).chain(inside.map(|(state, _)| state.after(layers.waiting)))
    };
    let waiting_row = |place: State, row: &mut Vec<Edge<MarkSet>>| {
        for edge in &dpa.graph()[containment.examples[place.index()]] {
            row.extend(
                counterparts(edge.target).map(|target| Edge { target, ..edge.with_colour(MarkSet::NONE) }),
            );
        }
    };
    layers.join(counterparts(State::FIRST).collect(), waiting_row, cx).map(Some)
}

struct Layers<'a> {
    ela: &'a Ela,
    formula: &'a Acceptance,
    /// For each edge, whether it is on an accepting cycle.
    recurs: Vec<bool>,
    /// The number of states in the first layer. Those of `ela` follow them.
    waiting: usize,
}

impl<'a> Layers<'a> {
    fn new(ela: &'a Ela, waiting: usize, cx: Context) -> Result<Option<Self>> {
        let Some(formula) = ela.condition.formula() else { return Ok(None) };
        let (mut acd, mut recurs) = (Acd::of(ela, cx.budget)?, vec![false; ela.graph.edges().len()]);
        for cycle in acd.accepting_roots(cx.budget)? {
            acd.edges(cycle, ela, cx.budget)?.into_iter().for_each(|edge| recurs[edge] = true);
        }
        Ok(Some(Self { ela, formula, recurs, waiting }))
    }

    fn recurring(&self, state: State) -> impl Iterator<Item = Edge<MarkSet>> {
        self.ela.graph.numbered_row(state).filter(|&(number, _)| self.recurs[number]).map(|(_, edge)| edge)
    }

    /// The edge, to its target's copy in the second layer.
    fn entering(&self, edge: Edge<MarkSet>) -> Edge<MarkSet> {
        Edge { target: edge.target.after(self.waiting), ..edge }
    }

    /// `waiting_row` gives the edges of each state of the first layer; their colours are ignored.
    fn join(
        &self,
        initial: Vec<State>,
        waiting_row: impl Fn(State, &mut Vec<Edge<MarkSet>>),
        cx: Context,
    ) -> Result<Trimmed> {
        let (forbidden, mut marks) = (self.ela.mark_bound(), self.ela.marks.clone());
        let (colour, mut graph, mut row) = (marks.add([forbidden]), Graph::default(), Vec::new());
        for state in State::below(self.waiting) {
            waiting_row(state, &mut row);
            row.iter_mut().for_each(|edge| edge.colour = colour);
            graph.push_row(&mut row, cx)?;
        }
        for state in self.ela.graph.states() {
            row.extend(self.recurring(state).map(|edge| self.entering(edge)));
            graph.push_row(&mut row, cx)?;
        }
        let condition =
            Condition::Formula(Acceptance::all([Acceptance::fin(forbidden), self.formula.clone()]));
        restrict_to_accepting(&Ela { initial, graph, marks, condition }, cx)
    }
}
