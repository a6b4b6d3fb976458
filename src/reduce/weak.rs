//! Minimizes weak automata (Löding, *Efficient minimization of deterministic weak ω-automata*).

use super::alike::merge_alike;
use crate::analysis::components::Components;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::base::NONE;
use crate::base::error::Result;

/// If all cycles of each component have one priority, makes the automaton minimal and says so.
/// Each state must accept some word.
pub(crate) fn minimize_if_weak(dpa: &mut Dpa, cx: Context) -> Result<bool> {
    if dpa.graph.items().iter().any(|edge| edge.colour > 1) {
        return Ok(false);
    }
    let components = Components::of_graph(&dpa.graph, cx.budget)?;
    let component = |state: u32| components.of[state as usize] as usize;
    // The highest rank that has the parity of the component and is at most the ranks after it.
    // The missing edges lead to a rejecting sink, which has the highest rank of all.
    let (mut parities, mut ranks) = (vec![NONE; components.count], vec![NONE; components.count]);
    for (source, edge) in
        dpa.graph.entries().filter(|&(source, edge)| component(source) == component(edge.target))
    {
        if std::mem::replace(&mut parities[component(source)], edge.colour) == 1 - edge.colour {
            return Ok(false);
        }
    }
    for members in components.states_from_last().chunk_by(|&a, &b| component(a) == component(b)) {
        cx.budget.spend(members.len())?;
        let edges = members.iter().flat_map(|&state| &dpa.graph[state]);
        let bound = edges.map(|edge| ranks[component(edge.target)]).min().unwrap_or(NONE);
        let parity = parities[component(members[0])];
        ranks[component(members[0])] = bound - u32::from(parity != NONE && parity != bound % 2);
    }
    for state in 0..dpa.len() as u32 {
        dpa.graph[state].iter_mut().for_each(|edge| edge.colour = ranks[component(state)] % 2);
    }
    merge_alike(dpa, cx)?;
    Ok(true)
}
