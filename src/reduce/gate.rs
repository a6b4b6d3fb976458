//! Lets runs enter the accepting cycles of an automaton at fewer moments, so that fewer processes start.

use super::focus::trim;
use crate::analysis::condition::Condition;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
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

/// An equivalent trimmed automaton in two layers: runs wait in the first, where nothing accepts, and
/// go on in the second, which has only the edges of accepting cycles. `None` under a predicate.
pub(crate) fn gated(nfa: &Nfa, gate: Gate, cx: Context) -> Result<Option<Nfa>> {
    let Some(formula) = nfa.condition.formula() else { return Ok(None) };
    let (mut decomposition, mut recurring) =
        (nfa.decomposition(cx.budget)?, vec![false; nfa.graph.items().len()]);
    for cycle in decomposition.accepting_roots(cx.budget)? {
        decomposition.edges(cycle, &nfa.graph, &nfa.marks).for_each(|edge| recurring[edge] = true);
    }
    let (waiting, forbidden, mut marks) = (nfa.marks.len() as u32, nfa.mark_bound(), nfa.marks.clone());
    marks.push_row(&[forbidden]);

    let inner = |state: u32| {
        let edges = nfa.graph[state].iter().zip(&recurring[nfa.graph.range(state)]);
        edges.filter(|&(_, &recurring)| recurring).map(|(&edge, _)| edge)
    };
    let second = |edge: Edge| Edge { target: edge.target + nfa.len() as u32, ..edge };
    let (mut graph, mut row) = (Graph::default(), Vec::new());
    for state in 0..nfa.len() as u32 {
        let is_gate = |edge: &Edge| match gate {
            Gate::Downward => edge.target <= state,
            Gate::Upward => edge.target >= state,
        };
        let edges = nfa.graph[state].iter().copied().chain(inner(state).filter(is_gate).map(second));
        row.extend(edges.map(|edge| Edge { colour: waiting, ..edge }));
        cx.append_row(&mut graph, &mut row)?;
    }
    for state in 0..nfa.len() as u32 {
        row.extend(inner(state).map(second));
        cx.append_row(&mut graph, &mut row)?;
    }
    let condition = Condition::Formula(Acceptance::all([Acceptance::fin(forbidden), formula.clone()]));
    trim(&Nfa { initial: nfa.initial.clone(), graph, marks, condition }, cx).map(Some)
}
