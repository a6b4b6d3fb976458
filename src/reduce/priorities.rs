//! Gives each edge its lowest priority (Carton and Maceiras), and drops states with an empty language.

use crate::analysis::components::{Cutter, Cycle};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Graph};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// Afterwards an edge's priority is the depth of the deepest cycle of the decomposition that holds
/// it, counted from 0 in an accepting component and from 1 in a rejecting one. Edges between
/// components have 0.
pub(crate) fn normalize(dpa: &mut Dpa, cx: Context) -> Result<()> {
    let mut cutter = Cutter::default();
    let cycles = cutter.cut_graph(&dpa.graph, cx.budget)?;
    let components = std::mem::take(&mut cutter.components);
    let mut accepting = vec![false; dpa.len()];
    dpa.graph.items_mut().iter_mut().for_each(|edge| edge.colour = 0);
    for cycle in cycles {
        let state = cycle.state(0) as usize;
        accepting[state] = lower(cycle, &mut dpa.graph, &mut cutter, cx.budget)?;
    }
    let useful = components.reaching(&dpa.graph, |state| accepting[state as usize], cx.budget)?;
    if useful.contains(&false) {
        *dpa = dpa
            .redirected(
                |state| if useful[components.of[state as usize] as usize] { state } else { NONE },
                cx,
            )?
            .0;
    }
    Ok(())
}

/// Writes the lowest priorities of a component into `graph`, and says whether any cycle in it accepts.
fn lower(component: Cycle, graph: &mut Graph, cutter: &mut Cutter, budget: &Budget) -> Result<bool> {
    let (mut pending, mut accepts) = (vec![(component, 0)], false);
    while let Some((cycle, outer)) = pending.pop() {
        budget.spend(cycle.arcs.len())?;
        let mut least = [NONE; 2];
        for arc in &cycle.arcs {
            let least = &mut least[arc.colour as usize % 2];
            *least = arc.colour.min(*least);
        }
        let parity = u32::from(least[1] < least[0]);
        let (priority, opposite) = (outer + (outer + parity) % 2, least[0].max(least[1]));
        accepts |= parity == 0;
        if priority != outer {
            cycle.arcs.iter().for_each(|arc| graph.items_mut()[arc.edge as usize].colour = priority);
        }
        if opposite != NONE {
            pending.extend(
                cutter
                    .cut(&cycle, |colour| colour >= opposite, budget)?
                    .into_iter()
                    .map(|inner| (inner, priority)),
            );
        }
    }
    Ok(accepts)
}

/// Closes the gaps between the priorities in use, keeping their order and parity.
pub(crate) fn compress(graph: &mut Graph) {
    let used = priorities_in_use(graph);
    let mut level = 0;
    let levels: Vec<u32> = used
        .iter()
        .map(|priority| {
            level += (level + priority) % 2;
            level
        })
        .collect();
    graph
        .items_mut()
        .iter_mut()
        .for_each(|edge| edge.colour = levels[used.partition_point(|&other| other < edge.colour)]);
}

/// In ascending order.
pub(crate) fn priorities_in_use(graph: &Graph) -> Vec<u32> {
    let (mut low, mut high) = (0u64, Vec::new());
    for edge in graph.items() {
        if edge.colour < u64::BITS {
            low |= 1 << edge.colour;
        } else if let Err(place) = high.binary_search(&edge.colour) {
            high.insert(place, edge.colour);
        }
    }
    (0..low.checked_ilog2().map_or(0, |top| top + 1))
        .filter(|priority| low >> priority & 1 == 1)
        .chain(high)
        .collect()
}
