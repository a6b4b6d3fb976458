//! The order in which labels test the propositions.
//!
//! A decision diagram stays small if propositions that constrain each other are tested one after the
//! other. A specification often lists all grants first, and pairs each with its request only later.

use smallvec::SmallVec;

use super::syntax::{Formula, Node};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// With up to this many propositions, any order is good enough, and the written one is easiest to read.
const FEW_PROPOSITIONS: usize = 10;
/// A subformula with more propositions says little about any two of them.
const MOST_RELATED: usize = 6;

/// All propositions. Subformulas with few of them come first, and each puts its new ones right after
/// one that has its place already.
pub(super) fn order(formula: &Formula, budget: &Budget) -> Result<Vec<u32>> {
    let count = formula.propositions.len() as u32;
    if count as usize <= FEW_PROPOSITIONS {
        return Ok((0..count).collect());
    }
    let mut groups: Vec<SmallVec<[u32; MOST_RELATED + 1]>> = Vec::with_capacity(formula.nodes.len());
    for &node in &formula.nodes {
        budget.spend(MOST_RELATED)?;
        groups.push(match node {
            Node::Constant(_) => SmallVec::new(),
            Node::Proposition(proposition) => SmallVec::from_slice(&[proposition]),
            Node::Unary(_, operand) => groups[operand as usize].clone(),
            Node::Binary(_, left, right) => {
                let (left, right) = (&groups[left as usize], &groups[right as usize]);
                let new = right.iter().filter(|proposition| !left.contains(proposition));
                left.iter().chain(new).copied().take(MOST_RELATED + 1).collect()
            }
        });
    }
    groups.retain(|group| (2..=MOST_RELATED).contains(&group.len()));
    groups.sort_by_key(SmallVec::len);
    groups.extend((0..count).map(|proposition| SmallVec::from_slice(&[proposition])));

    // A ring of the placed propositions, which starts and ends at the extra number `count`.
    let (mut after, mut last) = (vec![NONE; count as usize + 1], count);
    after[count as usize] = count;
    for group in groups {
        budget.spend(group.len())?;
        let mut anchor = group.iter().copied().rfind(|&known| after[known as usize] != NONE).unwrap_or(last);
        for proposition in group {
            if after[proposition as usize] == NONE {
                after[proposition as usize] = std::mem::replace(&mut after[anchor as usize], proposition);
                last = if anchor == last { proposition } else { last };
                anchor = proposition;
            }
        }
    }
    let ring = std::iter::successors(Some(count), |&proposition| Some(after[proposition as usize]));
    Ok(ring.skip(1).take(count as usize).collect())
}
