//! A list of lists in two flat arrays.

use std::ops::{Index, IndexMut, Range};

use super::id::Id;

const FIRST_BYTES: usize = 512;

/// Rows of varying length, appended one after the other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    /// Where each row starts, and where the last one ends.
    bounds: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Rows<T> {
    fn default() -> Self {
        // Small automata make many small tables, and growing each from nothing would take most of their time.
        let mut bounds = Vec::with_capacity(FIRST_BYTES / size_of::<usize>());
        bounds.push(0);
        Self { bounds, items: Vec::with_capacity(FIRST_BYTES / size_of::<T>().max(1)) }
    }
}

impl<T> Rows<T> {
    /// Sorts `(row, item)` pairs into `rows` rows, keeping their order within each.
    pub(crate) fn grouped<I: Id>(rows: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut bounds = vec![0; rows + 2];
        pairs.clone().for_each(|(row, _)| bounds[row.index() + 2] += 1);
        for row in 2..bounds.len() {
            bounds[row] += bounds[row - 1];
        }
        let mut items = vec![T::default(); bounds[rows + 1]];
        pairs.for_each(|(row, item)| {
            let next = &mut bounds[row.index() + 1];
            items[*next] = item;
            *next += 1;
        });
        bounds.pop();
        Self { bounds, items }
    }

    /// The number of finished rows.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Adds to the row under construction.
    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    #[inline]
    pub(crate) fn end_row(&mut self) {
        self.bounds.push(self.items.len());
    }

    #[inline]
    pub(crate) fn push_row(&mut self, row: &[T])
    where
        T: Clone,
    {
        self.items.extend_from_slice(row);
        self.end_row();
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// Keeps the first `rows` rows, which must exist.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.bounds.truncate(rows + 1);
        self.items.truncate(self.bounds[rows]);
    }

    /// Where a row lies in [`items`](Self::items).
    #[inline]
    pub(crate) fn range(&self, row: impl Id) -> Range<usize> {
        self.bounds[row.index()]..self.bounds[row.index() + 1]
    }

    /// All items, row after row.
    #[inline]
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    #[inline]
    pub(crate) fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        self.bounds.windows(2).map(|bounds| &self.items[bounds[0]..bounds[1]])
    }

    /// All items, each with its row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (u32, &T)> + Clone {
        (0..).zip(self.iter()).flat_map(|(row, items)| items.iter().map(move |item| (row, item)))
    }
}

impl<I: Id, T> Index<I> for Rows<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: I) -> &[T] {
        &self.items[self.range(row)]
    }
}

impl<I: Id, T> IndexMut<I> for Rows<T> {
    #[inline]
    fn index_mut(&mut self, row: I) -> &mut [T] {
        let range = self.range(row);
        &mut self.items[range]
    }
}
