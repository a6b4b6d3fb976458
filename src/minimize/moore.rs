//! Moore's minimization: merges the states of a parity automaton that emit the same priorities on every word.

use super::partition::blocks::Block;
use super::partition::refiner::refine;
use crate::base::error::Result;
use crate::base::id::IdVec;
use crate::base::union_find::UnionFind;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ids::{Priority, State};

/// Classes that this shows to have the same language become one.
pub(crate) fn merge_moore_equivalent(dpa: &mut Dpa, cx: Context) -> Result<()> {
    if dpa.len() < 2 {
        return Ok(());
    }
    let partition = refine(dpa.graph(), vec![Block::FIRST; dpa.len()].into(), Priority::NONE, cx)?;
    if partition.len() == dpa.len() {
        return Ok(());
    }
    let stand_ins: IdVec<State, State> =
        partition.blocks().iter().map(|&block| partition.members(block)[0]).collect();
    // Classes are closed under successors, and so are blocks; hence so is what joins them.
    let mut classes = UnionFind::new(dpa.class_bound());
    for (state, &stand_in) in stand_ins.entries() {
        classes.join(dpa.classes()[state], dpa.classes()[stand_in]);
    }
    dpa.redirect(|state| stand_ins[state], cx)?;
    dpa.rename_classes(|class| classes.find(class));
    Ok(())
}
