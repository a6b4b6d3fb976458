//! Moore's minimization: merges the states of a deterministic automaton that emit the same colours on every word.

use super::partition::blocks::Block;
use super::partition::refiner::refine;
use crate::base::NONE;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::union_find::UnionFind;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ela::Ela;
use crate::working::graph::{Colour, Edge, Graph};
use crate::working::ids::State;

/// Classes that this shows to have the same language become one.
pub(crate) fn merge_moore_equivalent(dpa: &mut Dpa, cx: Context) -> Result<()> {
    let Some(stand_ins) = stand_ins(dpa.graph(), cx)? else { return Ok(()) };
    // Classes are closed under successors, and so are blocks; hence so is what joins them.
    let mut classes = UnionFind::new(dpa.class_bound());
    for (state, &stand_in) in stand_ins.entries() {
        classes.join(dpa.classes()[state], dpa.classes()[stand_in]);
    }
    dpa.redirect(|state| stand_ins[state], cx)?;
    dpa.rename_classes(|class| classes.find(class));
    Ok(())
}

/// A deterministic automaton with one state for all that see the same marks on every word, if it has such copies.
pub(crate) fn without_copies(ela: &Ela, cx: Context) -> Result<Option<Ela>> {
    cx.debug_check(|cx| {
        assert!(ela.is_deterministic(cx)?, "Moore's minimization needs a deterministic automaton");
        Ok(())
    })?;
    let Some(stand_ins) = stand_ins(&ela.graph, cx)? else { return Ok(None) };
    let initial: Vec<State> = ela.initial.iter().map(|&state| stand_ins[state]).collect();
    let redirected = |_, edge: Edge<_>| Some(Edge { target: stand_ins[edge.target], ..edge });
    let (graph, _) = ela.graph.rebuild(&initial, redirected, cx)?;
    Ok(Some(ela.with_graph(graph, initial.len())))
}

/// For each state, the one that stands for all that are equivalent to it. `None` if no two are.
fn stand_ins<C: Colour>(graph: &Graph<C>, cx: Context) -> Result<Option<IdVec<State, State>>> {
    if graph.len() < 2 {
        return Ok(None);
    }
    let partition = refine(graph, vec![Block::FIRST; graph.len()].into(), C::new(NONE.index()), cx)?;
    let stand_ins = partition.blocks().iter().map(|&block| partition.members(block)[0]);
    Ok((partition.len() < graph.len()).then(|| stand_ins.collect()))
}
