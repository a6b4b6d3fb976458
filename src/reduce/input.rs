//! Reduces a nondeterministic automaton by simulation.

use super::focus::trim;
use crate::analysis::components::Components;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::analysis::simulation::{ColourOrder, simulation};
use crate::base::error::Result;

/// Reduces a [trimmed](trim) automaton, which stays trimmed, unless the simulation takes more than
/// `allowance` steps.
pub(crate) fn simplify(nfa: Nfa, allowance: usize, cx: Context) -> Result<Nfa> {
    match merge_and_prune(&nfa, allowance, cx)? {
        Some(smaller) if smaller.graph != nfa.graph => trim(&smaller, cx),
        _ => Ok(nfa),
    }
}

/// Merges the states that simulate each other, and drops an edge on the letters on which a better
/// one leaves the same state. `None` if the simulation takes more than `allowance` steps.
fn merge_and_prune(nfa: &Nfa, allowance: usize, cx: Context) -> Result<Option<Nfa>> {
    // The tables of a simulation alone would use up the allowance.
    if nfa.len().saturating_mul(nfa.len()) / 8 >= allowance {
        return Ok(None);
    }
    let Some(order) = ColourOrder::new(nfa, cx.budget)? else { return Ok(None) };
    let components = Components::of_graph(&nfa.graph, cx.budget)?;
    let answers = |edge: &Edge, _, answer: &Edge| order.at_most(edge.colour, answer.colour);
    let Some(above) = simulation(nfa, &components, answers, allowance, cx)? else { return Ok(None) };
    // The stand-in comes from the last component, so that merging joins no components.
    let stand_ins: Vec<u32> = (0..nfa.len() as u32)
        .map(|state| {
            let alike = above.columns(state).filter(|&other| above.contains(other, state));
            alike.min_by_key(|&other| components.of[other as usize]).unwrap_or(state)
        })
        .collect();

    let (mut graph, mut row) = (Graph::default(), Vec::new());
    for edges in nfa.graph.iter() {
        cx.budget.spend(edges.len() * edges.len())?;
        row.extend(edges.iter().map(|&edge| Edge { target: stand_ins[edge.target as usize], ..edge }));
        // One after the other, so that of two equally good edges one stays.
        for (worse, better) in
            (0..row.len()).flat_map(|worse| (0..edges.len()).map(move |better| (worse, better)))
        {
            let (edge, other) = (row[worse], row[better]);
            if worse != better
                && above.contains(edge.target, other.target)
                && order.at_most(edge.colour, other.colour)
            {
                row[worse].letters = cx.alphabet.and_not(edge.letters, other.letters, cx.budget)?;
            }
        }
        row.retain(|edge| !edge.letters.is_empty());
        cx.append_row(&mut graph, &mut row)?;
    }
    let mut initial: Vec<u32> = Vec::new();
    for state in nfa.initial.iter().map(|&state| stand_ins[state as usize]) {
        if !initial.iter().any(|&other| above.contains(state, other)) {
            initial.retain(|&other| !above.contains(other, state));
            initial.push(state);
        }
    }
    let (graph, _) = cx.rebuild(&graph, &initial, |_, edge| Some(edge))?;
    Ok(Some(Nfa {
        initial: (0..initial.len() as u32).collect(),
        graph,
        marks: nfa.marks.clone(),
        condition: nfa.condition.clone(),
    }))
}
