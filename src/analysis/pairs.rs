//! Numbers pairs in the order of their first appearance, as products need.

use crate::base::HashMap;

#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    numbers: HashMap<(u32, u32), u32>,
    list: Vec<(u32, u32)>,
}

impl Default for Pairs {
    fn default() -> Self {
        Self {
            numbers: HashMap::with_capacity_and_hasher(56, Default::default()),
            list: Vec::with_capacity(56),
        }
    }
}

impl Pairs {
    #[inline]
    pub(crate) fn number(&mut self, left: u32, right: u32) -> u32 {
        *self.numbers.entry((left, right)).or_insert_with(|| {
            self.list.push((left, right));
            self.list.len() as u32 - 1
        })
    }

    /// The pairs, by number.
    #[inline]
    pub(crate) fn list(&self) -> &[(u32, u32)] {
        &self.list
    }

    /// The bytes that the table may soon take at once.
    #[inline]
    pub(crate) fn growth(&self) -> usize {
        let capacity = self.numbers.capacity();
        if self.list.len() + 64 > capacity { 2 * capacity * size_of::<[u32; 4]>() } else { 0 }
    }
}
