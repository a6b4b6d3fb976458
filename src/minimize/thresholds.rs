//! Merges that need no check: the *labelled SCC filter* of Löding and Tollkötter.
//!
//! Take states that have the same language and emit the priorities below some threshold at the same
//! times. Among the edges at or above it, each can stand in for any other of an earlier component.
//! A run with infinitely many low priorities does not notice; any other run is moved finitely often.

use super::partition::blocks::Block;
use super::partition::fingerprint::presplit;
use super::partition::refiner::Refiner;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, bound};
use crate::base::threads::join;
use crate::cycles::components::{Component, Components};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::Graph;
use crate::working::ids::{Priority, State};

/// Refinement alone is quicker than fingerprints while it suspects less than one state in so many.
const SUSPECT_SHARE: usize = 16;

/// The filter at threshold 0: of the states of each class, keeps only those in the last component that has any.
pub(crate) fn keep_last_components(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if !dpa.has_one_state_per_class()
        && let Some(stand_ins) =
            Ranking::new(dpa.graph(), Priority::ACCEPT, cx.budget)?.stand_ins(dpa.classes())
    {
        dpa.redirect(|state| stand_ins[state], cx)?;
    }
    Ok(())
}

/// Applies the filter at each threshold from 1 up.
pub(crate) fn merge_by_thresholds(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if dpa.has_one_state_per_class() {
        return Ok(());
    }
    let mut thresholds = Priority::below(bound(dpa.graph().edges().iter().map(|edge| &edge.colour))).skip(1);
    let mut refiner = Refiner::new(
        dpa.graph(),
        dpa.classes().iter().map(|class| Block::new(class.index())).collect(),
        cx.budget,
    )?;
    while let Some(stand_ins) = next_merges(dpa.graph(), &mut refiner, &mut thresholds, cx)? {
        let partition = refiner.partition;
        let origins = dpa.redirect(|state| stand_ins[state], cx)?;
        let blocks = origins.iter().map(|&state| partition.blocks()[state]).collect();
        refiner = Refiner::from_stable(dpa.graph(), blocks, cx.budget)?;
    }
    Ok(())
}

/// Goes through `thresholds` until one allows merges, and gives a stand-in for each state.
fn next_merges<'a>(
    graph: &'a Graph<Priority>,
    refiner: &mut Refiner<'a>,
    thresholds: impl Iterator<Item = Priority>,
    cx: Context,
) -> Result<Option<IdVec<State, State>>> {
    for threshold in thresholds {
        let (budget, mut ranking) = (cx.budget.clone(), Ranking::default());
        let found = &mut ranking;
        join(
            cx.threads_for(graph.edges().len()) > 1,
            || raise_threshold(graph, refiner, threshold, cx),
            move || Ranking::new(graph, threshold, &budget).map(|ranking| *found = ranking),
        )?;
        if graph.states().all(|state| refiner.partition.is_alone(state)) {
            break;
        } else if let Some(stand_ins) = ranking.stand_ins(refiner.partition.blocks()) {
            return Ok(Some(stand_ins));
        }
    }
    Ok(None)
}

/// Refines blocks that agree in all priorities below the one before `threshold`, so that they agree in that too.
fn raise_threshold<'a>(
    graph: &'a Graph<Priority>,
    refiner: &mut Refiner<'a>,
    threshold: Priority,
    cx: Context,
) -> Result<()> {
    cx.budget.spend(graph.edges().len())?;
    graph
        .entries()
        .filter(|(_, edge)| edge.colour.after(1) == threshold)
        .for_each(|(state, _)| refiner.suspect(state));
    if Cutoff::FewSuspects.is_exceeded_by(refiner.open_suspects().saturating_sub(graph.len() / SUSPECT_SHARE))
    {
        let blocks = presplit(graph, refiner.partition.blocks().clone(), threshold, cx)?;
        *refiner = Refiner::new(graph, blocks, cx.budget)?;
    }
    refiner.refine(threshold, cx)
}

/// An order of the components among the edges from a threshold up, in which no such edge leads to a higher rank.
#[derive(Default)]
struct Ranking {
    components: Components,
    /// Components that no edge leaves can come in any order, and the smallest is the best to keep.
    /// The others have [`NONE`].
    sizes: IdVec<Component, u32>,
}

impl Ranking {
    fn new(graph: &Graph<Priority>, threshold: Priority, budget: &Budget) -> Result<Self> {
        let components = Components::of_edges(graph, |edge| graph.edges()[edge].colour >= threshold, budget)?;
        let mut sizes = components.table(0);
        for state in graph.states() {
            let size = &mut sizes[components.of(state)];
            let is_left = || {
                graph[state]
                    .iter()
                    .any(|edge| edge.colour >= threshold && !components.same(state, edge.target))
            };
            *size = if *size == NONE || components.count() > 1 && is_left() { NONE } else { *size + 1 };
        }
        Ok(Self { components, sizes })
    }

    /// For each state, one of its block in the block's last component. `None` if each is there already.
    fn stand_ins<B: Id>(&self, blocks: &IdVec<State, B>) -> Option<IdVec<State, State>> {
        let rank = |state: State| (self.sizes[self.components.of(state)], self.components.of(state));
        let (mut last, mut spread) = (IdVec::from(vec![State::NONE; bound(blocks.iter())]), false);
        for (state, &block) in blocks.entries() {
            let best = &mut last[block];
            spread |= *best != State::NONE && !self.components.same(*best, state);
            if *best == State::NONE || rank(state) < rank(*best) {
                *best = state;
            }
        }
        let stand_in = |(state, &block): (State, &B)| {
            if self.components.same(last[block], state) { state } else { last[block] }
        };
        spread.then(|| blocks.entries().map(stand_in).collect())
    }
}
