//! Moves the priorities of a deterministic parity automaton from its edges to its states.

use crate::analysis::components::Components;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::pairs::Pairs;
use crate::base::NONE;
use crate::base::error::Result;

/// An equivalent graph in which all edges of a state have one priority.
///
/// In a component where that is not so already, a state is copied for each priority that it can be
/// entered with. Edges between components may have any priority, so they cause no copies.
pub(crate) fn move_priorities_to_states(graph: &Graph, cx: Context) -> Result<Graph> {
    Ok(move_colours_to_states(graph, &[0], cx)?.0)
}

/// The same for any colours and `initial` states, whose copies come first. Also gives the original
/// and the colour of each copy.
pub(crate) fn move_colours_to_states(graph: &Graph, initial: &[u32], cx: Context) -> Result<(Graph, Pairs)> {
    let components = Components::of_graph(graph, cx.budget)?;
    let component = |state: u32| components.of[state as usize] as usize;
    let (mut entering, mut leaving) =
        (cx.budget.filled(NONE, graph.len())?, cx.budget.filled(NONE, graph.len())?);
    let (mut mixed, mut highest) = (vec![false; components.count], 0);
    for (source, edge) in
        graph.entries().filter(|&(source, edge)| component(source) == component(edge.target))
    {
        let before = std::mem::replace(&mut leaving[source as usize], edge.colour);
        mixed[component(source)] |= before != NONE && before != edge.colour;
        entering[edge.target as usize] = edge.colour;
        highest = edge.colour.max(highest);
    }
    let usual = |state: u32| {
        if mixed[component(state)] { entering[state as usize] } else { leaving[state as usize].min(highest) }
    };

    let (mut copies, mut moved, mut row) = (Pairs::default(), Graph::default(), Vec::new());
    for &state in initial {
        copies.number(state, usual(state));
    }
    while let Some(&(state, colour)) = copies.list().get(moved.len()) {
        for edge in &graph[state] {
            let remembered = mixed[component(state)] && component(state) == component(edge.target);
            let target =
                copies.number(edge.target, if remembered { edge.colour } else { usual(edge.target) });
            row.push(Edge { letters: edge.letters, target, colour });
        }
        cx.budget.check_states(copies.list().len())?;
        cx.budget.reserve(copies.growth())?;
        cx.append_row(&mut moved, &mut row)?;
    }
    Ok((moved, copies))
}
