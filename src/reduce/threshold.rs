//! Merges that need no check: the *labelled SCC filter* of Löding and Tollkötter.
//!
//! Take states that have the same language and emit the priorities below some threshold at the same
//! times. Among the edges at or above it, each can stand in for any other of an earlier component.
//! A run with infinitely many low priorities does not notice; any other run is moved finitely often.

use super::fingerprint::presplit;
use super::refine::Refiner;
use crate::analysis::components::Components;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::base::NONE;
use crate::base::error::Result;

/// Keeps, of the states of each class, only those in the last component that has any.
pub(crate) fn skip_ahead(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if let Some(stand_ins) = stand_ins(dpa, &dpa.classes, 0, cx)? {
        *dpa = dpa.redirected(|state| stand_ins[state as usize], cx)?.0;
    }
    Ok(())
}

/// Applies the filter at each threshold from 1 up.
pub(crate) fn filter(dpa: &mut Dpa, cx: Context) -> Result<()> {
    let highest = dpa.graph.items().iter().map(|edge| edge.colour).max().unwrap_or(0);
    if highest == 0 {
        return Ok(());
    }
    let (mut blocks, mut threshold) = (presplit(&dpa.graph, dpa.classes.clone(), 1, cx)?, 1);
    'rebuilt: while threshold <= highest {
        let mut refiner = Refiner::new(&dpa.graph, blocks, threshold > 1, cx)?;
        while threshold <= highest {
            dpa.graph
                .entries()
                .filter(|(_, edge)| edge.colour + 1 == threshold)
                .for_each(|(state, _)| refiner.suspect(state));
            refiner.refine(threshold, cx)?;
            if refiner.members().all(|members| members.len() < 2) {
                return Ok(());
            }
            let found = stand_ins(dpa, &refiner.blocks, threshold, cx)?;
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

/// For each state, one of its block in the last component among the edges from `threshold` up.
/// `None` if each state is in that component already.
fn stand_ins(dpa: &Dpa, blocks: &[u32], threshold: u32, cx: Context) -> Result<Option<Vec<u32>>> {
    let (graph, mut components) = (&dpa.graph, Components::default());
    let target = |edge: usize| {
        Some(graph.items()[edge]).filter(|edge| edge.colour >= threshold).map(|edge| edge.target)
    };
    components.find(dpa.len(), |state| graph.range(state), target, cx.budget)?;
    let component = |state: u32| components.of[state as usize];
    // Components that no edge leaves can come in any order: the smallest goes last.
    let mut sizes = vec![0; components.count];
    components.of.iter().for_each(|&component| sizes[component as usize] += 1);
    for (source, edge) in graph.entries() {
        if edge.colour >= threshold && component(source) != component(edge.target) {
            sizes[component(source) as usize] = NONE;
        }
    }
    let mut last = vec![NONE; blocks.iter().max().map_or(0, |&highest| highest as usize + 1)];
    let rank = |state: u32| (sizes[component(state) as usize], component(state));
    for (state, &block) in (0..).zip(blocks) {
        let best = &mut last[block as usize];
        if *best == NONE || rank(state) < rank(*best) {
            *best = state;
        }
    }
    let stand_in = |(state, &block): (u32, &u32)| {
        let best = last[block as usize];
        if component(best) == component(state) { state } else { best }
    };
    let stand_ins: Vec<u32> = (0..).zip(blocks).map(stand_in).collect();
    Ok((0..).zip(&stand_ins).any(|(state, &other)| state != other).then_some(stand_ins))
}
