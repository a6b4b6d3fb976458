//! Merges that need no check: the *labelled SCC filter* of Löding and Tollkötter.
//!
//! Take states that have the same language and emit the priorities below some threshold at the same
//! times. Among the edges at or above it, each can stand in for any other of an earlier component.
//! A run with infinitely many low priorities does not notice; any other run is moved finitely often.

use super::fingerprint::presplit;
use super::refine::Refiner;
use crate::analysis::components::Components;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::threads::join;

/// With more suspects than this and a share of all states, fingerprints are quicker than refinement alone.
const FEW_SUSPECTS: usize = 2048;

/// Keeps, of the states of each class, only those in the last component that has any.
pub(crate) fn skip_ahead(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if !dpa.has_one_state_per_class()
        && let Some(stand_ins) = Ranking::new(&dpa.graph, 0, cx.budget)?.stand_ins(&dpa.classes)
    {
        *dpa = dpa.redirected(|state| stand_ins[state as usize], cx)?.0;
    }
    Ok(())
}

/// Applies the filter at each threshold from 1 up.
pub(crate) fn filter(dpa: &mut Dpa, cx: Context) -> Result<()> {
    let highest = dpa.graph.items().iter().map(|edge| edge.colour).max().unwrap_or(0);
    if highest == 0 || dpa.has_one_state_per_class() {
        return Ok(());
    }
    let (mut blocks, mut threshold) = (dpa.classes.clone(), 1);
    'rebuilt: while threshold <= highest {
        let graph = &dpa.graph;
        let mut refiner = Refiner::new(graph, blocks, threshold > 1, cx)?;
        while threshold <= highest {
            let (budget, mut ranking) = (cx.budget.clone(), Ranking::default());
            let refine = || {
                graph
                    .entries()
                    .filter(|(_, edge)| edge.colour + 1 == threshold)
                    .for_each(|(state, _)| refiner.suspect(state));
                if refiner.open_suspects() > FEW_SUSPECTS + graph.len() / 16 {
                    refiner = Refiner::new(
                        graph,
                        presplit(graph, refiner.blocks.clone(), threshold, cx)?,
                        false,
                        cx,
                    )?;
                }
                refiner.refine(threshold, cx)
            };
            let slot = &mut ranking;
            join(cx.threads_for(graph) > 1, refine, move || {
                Ranking::new(graph, threshold, &budget).map(|found| *slot = found)
            })?;
            if refiner.members().all(|members| members.len() < 2) {
                return Ok(());
            }
            let found = ranking.stand_ins(&refiner.blocks);
            threshold += 1;
            if let Some(stand_ins) = found {
                let old_blocks = refiner.into_blocks();
                let (smaller, origin) = dpa.redirected(|state| stand_ins[state as usize], cx)?;
                blocks = origin.iter().map(|&state| old_blocks[state as usize]).collect();
                *dpa = smaller;
                continue 'rebuilt;
            }
        }
        break;
    }
    Ok(())
}

/// An order of the components among the edges from a threshold up, in which no such edge leads to a higher rank.
#[derive(Default)]
struct Ranking {
    components: Components,
    /// Components that no edge leaves can come in any order, and the smallest is the best to keep.
    /// The others have [`NONE`].
    sizes: Vec<u32>,
}

impl Ranking {
    fn new(graph: &Graph, threshold: u32, budget: &Budget) -> Result<Self> {
        let mut components = Components::default();
        let target = |edge: usize| {
            Some(graph.items()[edge]).filter(|edge| edge.colour >= threshold).map(|edge| edge.target)
        };
        components.find(graph.len(), |state| graph.range(state), target, budget)?;
        let mut sizes = vec![0u32; components.count];
        for (row, &component) in graph.iter().zip(&components.of) {
            let size = &mut sizes[component as usize];
            let is_left =
                |edge: &Edge| edge.colour >= threshold && components.of[edge.target as usize] != component;
            *size = if *size == NONE || components.count > 1 && row.iter().any(is_left) {
                NONE
            } else {
                *size + 1
            };
        }
        Ok(Self { components, sizes })
    }

    /// For each state, one of its block in the block's last component. `None` if each is there already.
    fn stand_ins(&self, blocks: &[u32]) -> Option<Vec<u32>> {
        let component = |state: u32| self.components.of[state as usize];
        let rank = |state: u32| (self.sizes[component(state) as usize], component(state));
        let mut last = vec![NONE; blocks.iter().max().map_or(0, |&highest| highest as usize + 1)];
        let mut spread = false;
        for (state, &block) in (0..).zip(blocks) {
            let best = &mut last[block as usize];
            spread |= *best != NONE && component(*best) != component(state);
            if *best == NONE || rank(state) < rank(*best) {
                *best = state;
            }
        }
        let stand_in = |(state, &block): (u32, &u32)| {
            let best = last[block as usize];
            if component(best) == component(state) { state } else { best }
        };
        spread.then(|| (0..).zip(blocks).map(stand_in).collect())
    }
}
