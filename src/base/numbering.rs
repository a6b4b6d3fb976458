//! Numbers small values, such as the pairs of a product, in the order of their first appearance.

use std::hash::Hash;

use super::HashMap;
use super::id::{Id, IdVec};

/// Room for a small automaton, which would otherwise spend much of its time on growing.
const FIRST_CAPACITY: usize = 56;
/// About how many values a caller adds between two looks at [`Numbering::growth`].
const SLACK: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Numbering<I, T> {
    numbers: HashMap<T, I>,
    values: IdVec<I, T>,
}

impl<I, T> Default for Numbering<I, T> {
    fn default() -> Self {
        Self {
            numbers: HashMap::with_capacity_and_hasher(FIRST_CAPACITY, Default::default()),
            values: Vec::with_capacity(FIRST_CAPACITY).into(),
        }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Numbering<I, T> {
    #[inline]
    pub(crate) fn number(&mut self, value: T) -> I {
        *self.numbers.entry(value).or_insert_with(|| self.values.push(value))
    }

    #[inline]
    pub(crate) fn find(&self, value: T) -> Option<I> {
        self.numbers.get(&value).copied()
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub(crate) fn values(&self) -> &IdVec<I, T> {
        &self.values
    }

    pub(crate) fn clear(&mut self) {
        self.numbers.clear();
        self.values.clear();
    }

    pub(crate) fn into_values(self) -> IdVec<I, T> {
        self.values
    }

    /// The bytes that the table may soon take at once.
    #[inline]
    pub(crate) fn growth(&self) -> usize {
        let capacity = self.numbers.capacity();
        if self.len() + SLACK > capacity { 2 * capacity * size_of::<(T, I, I)>() } else { 0 }
    }
}
