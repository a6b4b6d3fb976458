//! Merges the states of a parity automaton that emit the same priorities on every word.

use super::fingerprint::presplit;
use super::refine::Refiner;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::base::NONE;
use crate::base::error::Result;

/// Classes that this shows to have the same language become one.
pub(crate) fn merge_alike(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if dpa.len() < 2 {
        return Ok(());
    }
    let mut refiner =
        Refiner::new(&dpa.graph, presplit(&dpa.graph, vec![0; dpa.len()], NONE, cx)?, false, cx)?;
    refiner.refine(NONE, cx)?;
    let firsts: Vec<u32> = refiner.members().map(|members| members[0]).collect();
    let blocks = refiner.into_blocks();
    if firsts.len() == dpa.len() {
        return Ok(());
    }
    // Classes are closed under successors, and so are blocks; hence so is what joins them.
    let mut parents: Vec<u32> = (0..dpa.class_bound() as u32).collect();
    for (&class, &block) in dpa.classes.iter().zip(&blocks) {
        let (a, b) =
            (root(&mut parents, class), root(&mut parents, dpa.classes[firsts[block as usize] as usize]));
        parents[a.max(b) as usize] = a.min(b);
    }
    *dpa = dpa.redirected(|state| firsts[blocks[state as usize] as usize], cx)?.0;
    dpa.classes.iter_mut().for_each(|class| *class = root(&mut parents, *class));
    Ok(())
}

fn root(parents: &mut [u32], mut class: u32) -> u32 {
    while parents[class as usize] != class {
        parents[class as usize] = parents[parents[class as usize] as usize];
        class = parents[class as usize];
    }
    class
}
