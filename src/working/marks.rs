//! The sets of marks that the edges of an automaton carry.

use std::ops::Index;

use super::ids::MarkSet;
use crate::base::id::{Id, bound};
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// For each [`MarkSet`], its marks in ascending order. Two of them may have the same marks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct MarkSets(Rows<u32>);

impl MarkSets {
    /// Adds a set, whose marks must come in ascending order.
    pub(crate) fn add(&mut self, marks: impl IntoIterator<Item = u32>) -> MarkSet {
        marks.into_iter().for_each(|mark| self.0.push(mark));
        self.0.end_row();
        let set = MarkSet::new(self.len() - 1);
        debug_assert!(self[set].is_sorted_by(|a, b| a < b), "unsorted marks");
        set
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The sizes of all sets together.
    pub(crate) fn total_size(&self) -> usize {
        self.0.items().len()
    }

    /// One more than the highest mark.
    pub(crate) fn mark_bound(&self) -> u32 {
        u32::new(bound(self.0.items()))
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.0.iter()
    }
}

impl Index<MarkSet> for MarkSets {
    type Output = [u32];

    #[inline]
    fn index(&self, set: MarkSet) -> &[u32] {
        &self.0[set]
    }
}

/// Makes [`MarkSets`] in which no two have the same marks.
#[derive(Default)]
pub(crate) struct DistinctMarkSets {
    sets: Interner<u32>,
    scratch: Vec<u32>,
}

impl DistinctMarkSets {
    /// The number of a set, whose marks must come in ascending order.
    pub(crate) fn number(&mut self, marks: impl IntoIterator<Item = u32>) -> MarkSet {
        self.scratch.clear();
        self.scratch.extend(marks);
        debug_assert!(self.scratch.is_sorted_by(|a, b| a < b), "unsorted marks");
        MarkSet::from_number(self.sets.intern(&self.scratch))
    }

    pub(crate) fn finish(self) -> MarkSets {
        MarkSets(self.sets.into_slices())
    }
}
