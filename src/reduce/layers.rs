//! Rewrites an automaton in two layers, to change when runs enter its accepting cycles and with that
//! which processes start. Runs wait in the first layer, where nothing accepts, and go on in the second,
//! which has only the edges of accepting cycles.

use super::focus::trim;
use crate::analysis::condition::Condition;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::analysis::residuals::Residuals;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;

/// Which edges of an accepting cycle lead into it. Every closed path has one of each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    /// Those that lead to no higher state.
    Downward,
    /// Those that lead to no lower state.
    Upward,
}

/// An equivalent trimmed automaton whose runs enter at fewer moments. `None` under a predicate.
pub(crate) fn gated(nfa: &Nfa, gate: Gate, cx: Context) -> Result<Option<Nfa>> {
    let Some(layers) = Layers::new(nfa, nfa.len() as u32, cx)? else { return Ok(None) };
    let first = |state: u32, row: &mut Vec<Edge>| {
        let is_gate = |edge: &Edge| match gate {
            Gate::Downward => edge.target <= state,
            Gate::Upward => edge.target >= state,
        };
        row.extend(&nfa.graph[state]);
        row.extend(layers.recurring(state).filter(is_gate).map(|edge| layers.entering(edge)));
    };
    layers.join(nfa.initial.clone(), first, cx).map(Some)
}

/// An equivalent trimmed automaton whose runs wait in the classes of the equivalent `dpa`, and enter at
/// every state that adds no word. Trees over it need not remember which states a word has really reached.
///
/// `nfa` must be trimmed. `None` under a predicate, or if it takes more than `allowance` steps.
pub(crate) fn saturated(nfa: &Nfa, dpa: &Dpa, allowance: usize, cx: Context) -> Result<Option<Nfa>> {
    if dpa.len() == 0 || dpa.graph.items().len().saturating_mul(nfa.len()) > allowance {
        return Ok(None);
    }
    let Some(residuals) = Residuals::new(dpa, nfa, allowance, cx)? else { return Ok(None) };
    let Some(layers) = Layers::new(nfa, residuals.examples.len() as u32, cx)? else { return Ok(None) };
    let counterparts = |state: u32| {
        let place = residuals.places[dpa.classes[state as usize] as usize];
        let inside = (layers.waiting..).zip(residuals.exceeding(place)).filter(|(_, exceeds)| !**exceeds);
        std::iter::once(place).chain(inside.map(|(state, _)| state))
    };
    let first = |place: u32, row: &mut Vec<Edge>| {
        for &edge in &dpa.graph[residuals.examples[place as usize]] {
            row.extend(counterparts(edge.target).map(|target| Edge { target, ..edge }));
        }
    };
    layers.join(counterparts(0).collect(), first, cx).map(Some)
}

struct Layers<'a> {
    nfa: &'a Nfa,
    formula: &'a Acceptance,
    /// For each edge, whether it is on an accepting cycle.
    recurs: Vec<bool>,
    /// The number of states in the first layer. Those of `nfa` follow them.
    waiting: u32,
}

impl<'a> Layers<'a> {
    fn new(nfa: &'a Nfa, waiting: u32, cx: Context) -> Result<Option<Self>> {
        let Some(formula) = nfa.condition.formula() else { return Ok(None) };
        let (mut decomposition, mut recurs) =
            (nfa.decomposition(cx.budget)?, vec![false; nfa.graph.items().len()]);
        for cycle in decomposition.accepting_roots(cx.budget)? {
            decomposition.edges(cycle, &nfa.graph, &nfa.marks).for_each(|edge| recurs[edge] = true);
        }
        Ok(Some(Self { nfa, formula, recurs, waiting }))
    }

    fn recurring(&self, state: u32) -> impl Iterator<Item = Edge> {
        let edges = self.nfa.graph[state].iter().zip(&self.recurs[self.nfa.graph.range(state)]);
        edges.filter(|&(_, &recurs)| recurs).map(|(&edge, _)| edge)
    }

    /// The edge, to its target's copy in the second layer.
    fn entering(&self, edge: Edge) -> Edge {
        Edge { target: self.waiting + edge.target, ..edge }
    }

    /// `first` gives the edges of each state of the first layer; their colours are ignored.
    fn join(&self, initial: Vec<u32>, first: impl Fn(u32, &mut Vec<Edge>), cx: Context) -> Result<Nfa> {
        let (forbidden, mut marks) = (self.nfa.mark_bound(), self.nfa.marks.clone());
        let (colour, mut graph, mut row) = (marks.len() as u32, Graph::default(), Vec::new());
        marks.push_row(&[forbidden]);
        for state in 0..self.waiting {
            first(state, &mut row);
            row.iter_mut().for_each(|edge| edge.colour = colour);
            cx.append_row(&mut graph, &mut row)?;
        }
        for state in 0..self.nfa.len() as u32 {
            row.extend(self.recurring(state).map(|edge| self.entering(edge)));
            cx.append_row(&mut graph, &mut row)?;
        }
        let condition =
            Condition::Formula(Acceptance::all([Acceptance::fin(forbidden), self.formula.clone()]));
        trim(&Nfa { initial, graph, marks, condition }, cx)
    }
}
