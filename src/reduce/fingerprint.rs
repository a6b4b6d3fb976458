//! A head start for partition refinement on large deterministic graphs.
//!
//! A state's fingerprint is a hash of what it does in the next few steps. States that refinement
//! would keep together always agree in it, so a collision costs time and never correctness. A round
//! of hashing is many times cheaper than a round of refinement, and threads can share it.

use crate::analysis::graph::{Context, Graph};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::threads::share;
use crate::base::{HashMap, HashSet};

const LEAST_STATES: usize = 512;
/// Long chains need as many rounds as they have states; refinement handles those better.
const MOST_ROUNDS: usize = 48;
const ROUNDS_BETWEEN_COUNTS: usize = 3;
/// States per piece of work, and between two looks at the limits.
const CHUNK: usize = 1 << 12;

#[inline]
fn scramble(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_F491_4F6C_DD1D) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// Splits `blocks`, but never two states that agree in all colours below `ceiling` on every word and
/// stay in common blocks.
pub(super) fn presplit(graph: &Graph, blocks: Vec<u32>, ceiling: u32, cx: Context) -> Result<Vec<u32>> {
    if graph.len() < LEAST_STATES {
        return Ok(blocks);
    }
    let weights = cx.alphabet.weights(cx.budget)?;
    let (mut prints, mut next) = (blocks.clone(), cx.budget.filled(0u32, graph.len())?);
    let (mut budgets, mut distinct) = (vec![cx.budget.clone(); cx.threads_for(graph)], 0);
    for round in 1..=MOST_ROUNDS {
        let hash_chunk = |budget: &mut Budget, (first, chunk): (u32, &mut [u32])| {
            for (state, print) in (first..).zip(chunk) {
                // Weights add up over disjoint letters, so it does not matter how edges divide them.
                let sum = graph[state].iter().fold(u64::from(prints[state as usize]) << 32, |sum, edge| {
                    let mut step = u64::from(prints[edge.target as usize]);
                    // Later rounds find the colours in the state's own fingerprint, and the others well mixed.
                    if round == 1 {
                        step = scramble(step << 32 | u64::from(edge.colour.min(ceiling)));
                    }
                    sum.wrapping_add(weights.of(edge.letters).wrapping_mul(step))
                });
                *print = scramble(sum) as u32;
            }
            budget.spend(CHUNK)
        };
        share(&mut budgets, (0..).step_by(CHUNK).zip(next.chunks_mut(CHUNK)), hash_chunk, || Ok(()))?;
        std::mem::swap(&mut prints, &mut next);
        if round % ROUNDS_BETWEEN_COUNTS == 0 {
            let before = std::mem::replace(&mut distinct, estimate_distinct(&prints));
            if distinct <= before + before / 32 {
                break;
            }
        }
    }
    cx.budget.reserve(graph.len() * 32)?;
    let mut numbers = HashMap::with_capacity_and_hasher(distinct.min(graph.len()), Default::default());
    for (print, block) in prints.iter_mut().zip(blocks) {
        cx.budget.spend(1)?;
        let fresh = numbers.len() as u32;
        *print = *numbers.entry((*print, block)).or_insert(fresh);
    }
    Ok(prints)
}

/// Counts a few thousand of the fingerprints, chosen by their own bits.
fn estimate_distinct(prints: &[u32]) -> usize {
    let one_in = (prints.len() / 4096).next_power_of_two();
    prints.iter().filter(|&&print| print as usize & (one_in - 1) == 0).collect::<HashSet<_>>().len() * one_in
}
