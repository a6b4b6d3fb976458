//! Numbers distinct slices in the order of their first appearance.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::id::Id;
use super::rows::Rows;

/// An arena of distinct slices. A slice is looked up before anything is allocated for it.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    slices: Rows<T>,
    /// Each slice's number and hash: with the hash at hand, growing never reads the arena.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { slices: Rows::default(), table: HashTable::with_capacity(14) }
    }
}

/// The table wants entropy in both the high and the low bits.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl<T: Clone + Eq + Hash> Interner<T> {
    #[inline]
    pub(crate) fn hash(slice: &[T]) -> u32 {
        (FixedState::default().hash_one(slice) >> 32) as u32
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.slices.len()
    }

    #[inline]
    pub(crate) fn find(&self, slice: &[T], hash: u32) -> Option<u32> {
        self.table.find(spread(hash), |&(id, h)| h == hash && self.slices[id] == *slice).map(|&(id, _)| id)
    }

    #[inline]
    pub(crate) fn intern(&mut self, slice: &[T]) -> u32 {
        self.intern_hashed(slice, Self::hash(slice))
    }

    #[inline]
    pub(crate) fn intern_hashed(&mut self, slice: &[T], hash: u32) -> u32 {
        self.find(slice, hash).unwrap_or_else(|| {
            let id = self.slices.len() as u32;
            self.slices.push_row(slice);
            self.table.insert_unique(spread(hash), (id, hash), |&(_, h)| spread(h));
            id
        })
    }

    /// The bytes that the table will take at once if `more` slices are added.
    #[inline]
    pub(crate) fn growth(&self, more: usize) -> usize {
        if self.len() + more > self.table.capacity() { 2 * self.table.allocation_size() } else { 0 }
    }

    pub(crate) fn clear(&mut self) {
        self.slices.clear();
        self.table.clear();
    }

    pub(crate) fn into_slices(self) -> Rows<T> {
        self.slices
    }

    pub(crate) fn slices(&self) -> &Rows<T> {
        &self.slices
    }
}

impl<I: Id, T> Index<I> for Interner<T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.slices[id]
    }
}
