//! Moves the colours of a graph from its edges to its states.

use crate::base::error::Result;
use crate::base::id::IdVec;
use crate::base::numbering::Numbering;
use crate::cycles::components::Components;
use crate::working::context::Context;
use crate::working::graph::{Colour, Edge, Graph};
use crate::working::ids::State;

/// A graph in which all edges of a state have one colour.
pub(crate) struct StateBased<C> {
    pub(crate) graph: Graph<C>,
    /// The state that each is a copy of, and its colour.
    pub(crate) copies: IdVec<State, (State, C)>,
}

/// A graph whose runs see the same colours infinitely often. The copies of the `initial` states come first.
///
/// In a component where colours are not on states already, a state is copied for each colour that it can
/// be entered with. Edges between components may have any colour, so they cause no copies.
pub(crate) fn move_colours_to_states<C: Colour>(
    graph: &Graph<C>,
    initial: &[State],
    cx: Context,
) -> Result<StateBased<C>> {
    let components = Components::of_graph(graph, cx.budget)?;
    let mut entering = IdVec::filled(None, graph.len(), cx.budget)?;
    let mut leaving = entering.clone();
    let (mut mixed, mut highest) = (components.table(false), C::default());
    for (source, edge) in components.inner_edges(graph) {
        mixed[components.of(source)] |=
            leaving[source].replace(edge.colour).is_some_and(|other| other != edge.colour);
        entering[edge.target] = Some(edge.colour);
        highest = edge.colour.max(highest);
    }
    let is_mixed = |state: State| mixed[components.of(state)];
    // The colour of a state that is entered from another component: one that it has anyway.
    let on_arrival =
        |state: State| if is_mixed(state) { entering[state] } else { leaving[state] }.unwrap_or(highest);

    let (mut copies, mut moved, mut row) = (Numbering::default(), Graph::default(), Vec::new());
    for &state in initial {
        copies.number((state, on_arrival(state)));
    }
    while let Some(&(state, colour)) = copies.values().get(moved.next_state()) {
        for edge in &graph[state] {
            let remembered = is_mixed(state) && components.same(state, edge.target);
            let target =
                copies.number((edge.target, if remembered { edge.colour } else { on_arrival(edge.target) }));
            row.push(Edge { letters: edge.letters, target, colour });
        }
        cx.budget.check_states(copies.len())?;
        cx.budget.reserve(copies.growth())?;
        moved.push_row(&mut row, cx)?;
    }
    Ok(StateBased { graph: moved, copies: copies.into_values() })
}
