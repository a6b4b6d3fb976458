//! Merges that need no check: the *labelled SCC filter* of Löding and Tollkötter.
//!
//! Take states that have the same language and emit the priorities below some threshold at the same
//! times. Among the edges at or above it, each can stand in for any other of an earlier component.
//! A run with infinitely many low priorities does not notice; any other run is moved finitely often.

use super::partition::blocks::Block;
use super::partition::refiner::refine;
use super::priorities::priorities_in_use;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, bound};
use crate::cycles::components::Components;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::Graph;
use crate::working::ids::{Priority, State};

/// The filter at threshold 0: of the states of each class, keeps only those in the last component that has any.
pub(crate) fn keep_last_components(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if !dpa.has_one_state_per_class()
        && let Some(stand_ins) = stand_ins(dpa.graph(), dpa.classes(), Priority::ACCEPT, cx)?
    {
        dpa.redirect(|state| stand_ins[state], cx)?;
    }
    Ok(())
}

/// The filter at every threshold. It finds most under a construction's own priorities, which are as
/// unimportant as that could make them.
pub(crate) fn merge_by_thresholds(dpa: &mut Dpa, cx: Context) -> Result<()> {
    let mut blocks: IdVec<State, Block> =
        dpa.classes().iter().map(|class| Block::new(class.index())).collect();
    for threshold in priorities_in_use(dpa.graph()) {
        blocks = refine(dpa.graph(), blocks, threshold, cx)?.blocks().clone();
        if let Some(stand_ins) = stand_ins(dpa.graph(), &blocks, threshold, cx)? {
            blocks = dpa.redirect(|state| stand_ins[state], cx)?.iter().map(|&old| blocks[old]).collect();
        }
    }
    Ok(())
}

/// For each state, one of its block in the block's last component among the edges from `threshold` up.
/// `None` if each is there already.
fn stand_ins<B: Id>(
    graph: &Graph<Priority>,
    blocks: &IdVec<State, B>,
    threshold: Priority,
    cx: Context,
) -> Result<Option<IdVec<State, State>>> {
    let components = Components::of_edges(graph, |edge| graph.edges()[edge].colour >= threshold, cx.budget)?;
    // Components that no edge leaves can come in any order, and the smallest is the best to keep.
    let (mut sizes, mut is_left) = (components.table(0), components.table(false));
    graph.states().for_each(|state| sizes[components.of(state)] += 1);
    for (source, edge) in graph.entries().filter(|(_, edge)| edge.colour >= threshold) {
        is_left[components.of(source)] |= !components.same(source, edge.target);
    }
    let rank = |state: State| {
        let component = components.of(state);
        (if is_left[component] { usize::MAX } else { sizes[component] }, component)
    };
    let mut last = IdVec::filled(State::NONE, bound(blocks.iter()), cx.budget)?;
    for (state, &block) in blocks.entries() {
        if last[block] == State::NONE || rank(state) < rank(last[block]) {
            last[block] = state;
        }
    }
    let stand_in =
        |(state, &block): (State, &B)| if components.same(last[block], state) { state } else { last[block] };
    let stand_ins: IdVec<State, State> = blocks.entries().map(stand_in).collect();
    let moves_any = stand_ins.entries().any(|(state, &stand_in)| state != stand_in);
    Ok(moves_any.then_some(stand_ins))
}
