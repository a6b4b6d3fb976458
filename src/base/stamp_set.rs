//! A set of small numbers that empties in one step.

use super::id::{Id, IdVec};

#[derive(Clone, Debug)]
pub(crate) struct StampSet<I> {
    /// A number is in the set if it has the current stamp.
    stamps: IdVec<I, u64>,
    current: u64,
}

impl<I: Id> StampSet<I> {
    pub(crate) fn new(size: usize) -> Self {
        Self { stamps: vec![0; size].into(), current: 1 }
    }

    pub(crate) fn clear(&mut self) {
        self.current += 1;
    }

    /// Says whether the number is new.
    #[inline]
    pub(crate) fn insert(&mut self, number: I) -> bool {
        std::mem::replace(&mut self.stamps[number], self.current) != self.current
    }

    #[inline]
    pub(crate) fn contains(&self, number: I) -> bool {
        self.stamps.get(number) == Some(&self.current)
    }
}
