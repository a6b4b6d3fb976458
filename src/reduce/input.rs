//! Reduces a nondeterministic automaton by simulation.

use super::focus::trim;
use crate::analysis::components::Components;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::analysis::simulation::{ColourOrder, simulation};
use crate::base::bit_matrix::BitMatrix;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// Reduces a [trimmed](trim) automaton, which stays trimmed, unless the simulation takes more than
/// `allowance` steps.
pub(crate) fn simplify(nfa: Nfa, allowance: usize, cx: Context) -> Result<Nfa> {
    match merge_and_prune(&nfa, allowance, cx)? {
        Some(smaller) if smaller.graph != nfa.graph => trim(&smaller, cx),
        _ => Ok(nfa),
    }
}

/// Whether the tables of a simulation alone would use up the allowance.
fn is_too_large(nfa: &Nfa, allowance: usize) -> bool {
    nfa.len().saturating_mul(nfa.len()) / 8 >= allowance
}

/// Merges the states that simulate each other, and drops an edge on the letters on which a better
/// one leaves the same state. `None` if the simulation takes more than `allowance` steps.
fn merge_and_prune(nfa: &Nfa, allowance: usize, cx: Context) -> Result<Option<Nfa>> {
    if is_too_large(nfa, allowance) {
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

/// For each state, others in whose company a set of states can do without it.
///
/// Such a superior accepts all that the state does, and comes strictly later in an order that no edge
/// goes back in. So an accepting run is handed over finitely often, and one stays in the sets for ever.
pub(crate) fn superiors(nfa: &Nfa, allowance: usize, cx: Context) -> Result<Option<Rows<u32>>> {
    if is_too_large(nfa, allowance) {
        return Ok(None);
    }
    let components = Components::of_graph(&nfa.graph, cx.budget)?;
    let Some(order) = ColourOrder::new(nfa, cx.budget)?.filter(|_| components.count > 1) else {
        return Ok(None);
    };
    let component = |state: u32| components.of[state as usize];
    // Only languages matter here, and no run takes an edge between components twice.
    let answers = |edge: &Edge, source, answer: &Edge| {
        order.at_most(edge.colour, answer.colour) || component(source) != component(answer.target)
    };
    let Some(above) = simulation(nfa, &components, answers, allowance, cx)? else { return Ok(None) };

    let mut reaches = BitMatrix::new(components.count, components.count, cx.budget)?;
    for state in components.states_from_last() {
        cx.budget.spend(nfa.graph[state].len() * (1 + components.count / 64))?;
        reaches.insert(component(state), component(state));
        nfa.graph[state].iter().for_each(|edge| reaches.add_row(component(state), component(edge.target)));
    }
    // Many orders fit the edges. Take one that also fits as many of the simulations as it easily can.
    let mut arrows = Rows::default();
    for state in 0..nfa.len() as u32 {
        cx.budget.spend(nfa.len())?;
        above
            .columns(state)
            .filter(|&other| !reaches.contains(component(other), component(state)))
            .for_each(|other| arrows.push(other));
        nfa.graph[state].iter().for_each(|edge| arrows.push(edge.target));
        arrows.end_row();
    }
    let mut joint = Components::default();
    joint.find(nfa.len(), |state| arrows.range(state), |arrow| Some(arrows.items()[arrow]), cx.budget)?;
    let rank = |state: u32| (joint.of[state as usize], component(state));
    let mut superiors = Rows::default();
    for state in 0..nfa.len() as u32 {
        above
            .columns(state)
            .filter(|&other| rank(other) < rank(state))
            .for_each(|other| superiors.push(other));
        superiors.end_row();
    }
    Ok(Some(superiors))
}
