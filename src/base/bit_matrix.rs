//! A relation between two ranges of numbers, a bit for each pair.

use super::budget::Budget;
use super::error::Result;

#[derive(Clone, Debug)]
pub(crate) struct BitMatrix {
    words: Vec<u64>,
    width: usize,
}

impl BitMatrix {
    /// The empty relation.
    pub(crate) fn new(rows: usize, columns: usize, budget: &Budget) -> Result<Self> {
        let width = columns.div_ceil(64);
        Ok(Self { words: budget.filled(0, rows * width)?, width })
    }

    #[inline]
    pub(crate) fn row(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.words[row as usize * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn contains(&self, row: u32, column: u32) -> bool {
        self.words[row as usize * self.width + column as usize / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    pub(crate) fn insert(&mut self, row: u32, column: u32) {
        self.row_mut(row)[column as usize / 64] |= 1 << (column % 64);
    }

    #[inline]
    pub(crate) fn remove(&mut self, row: u32, column: u32) {
        self.row_mut(row)[column as usize / 64] &= !(1 << (column % 64));
    }

    /// Adds the columns of the row `from` to the row `to`.
    pub(crate) fn add_row(&mut self, to: u32, from: u32) {
        for word in 0..self.width {
            self.words[to as usize * self.width + word] |= self.words[from as usize * self.width + word];
        }
    }

    /// The columns of a row, in ascending order.
    pub(crate) fn columns(&self, row: u32) -> impl Iterator<Item = u32> + Clone {
        (0..).zip(self.row(row)).flat_map(|(index, &word)| {
            let words = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
            words.take_while(|&rest| rest != 0).map(move |rest| 64 * index + rest.trailing_zeros())
        })
    }
}
