//! The bytes of a hope tree. Nothing outside this file knows them.
//!
//! A tree is the number of its processes, then each process in preorder, siblings by slot and then by
//! age. A process is a [`Header`] and its *groups*, from the highest progress down. A group is a number
//! of stages passed, and a bit for each reachable state that says whether it has come that far.
//! Equal forests have equal bytes.

use std::fmt;

use crate::construct::place_set::{PlaceSet, WideSet};
use crate::construct::varint::{read_four, read_number, write_four, write_number};

/// Where a process stands in its forest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    /// 0 for a root.
    pub(super) depth: u32,
    /// Which of its parent's slots it is in.
    pub(super) slot: u32,
    /// Its rank by age; the oldest is 0.
    pub(super) name: u32,
    /// How many groups follow.
    pub(super) groups: u32,
}

/// A tree, or what has not been read of it.
#[derive(Clone)]
pub(super) struct Tree<'a> {
    bytes: &'a [u8],
    set_bytes: usize,
    processes: u32,
}

impl<'a> Tree<'a> {
    /// `places` is the number of reachable states.
    #[inline]
    pub(super) fn new(mut bytes: &'a [u8], places: usize) -> Self {
        let processes = read_number(&mut bytes);
        Self { bytes, set_bytes: places.div_ceil(8), processes }
    }

    /// The number of processes, read or not.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.processes as usize
    }

    /// Begins the next process, whose groups must be read after that.
    #[inline(always)]
    pub(super) fn next_process(&mut self) -> Option<Header> {
        (!self.bytes.is_empty()).then(|| {
            let [depth, slot, name, groups] = read_four(&mut self.bytes);
            Header { depth, slot, name, groups }
        })
    }

    /// A number of stages passed, and the places that have passed them.
    #[inline(always)]
    pub(super) fn next_group<S: PlaceSet>(&mut self) -> (u32, S) {
        let passed = read_number(&mut self.bytes);
        let (set, rest) = self.bytes.split_at(self.set_bytes);
        self.bytes = rest;
        (passed, S::read(set))
    }

    /// Skips the next process if it is deeper than `depth`, and gives its header.
    #[inline(always)]
    pub(super) fn skip_process_below(&mut self, depth: u32) -> Option<Header> {
        if self.bytes.is_empty() || read_number(&mut { self.bytes }) <= depth {
            return None;
        }
        let header = self.next_process()?;
        for _ in 0..header.groups {
            read_number(&mut self.bytes);
            self.bytes = &self.bytes[self.set_bytes..];
        }
        Some(header)
    }

    /// Each process, with each of its places and the stages passed there, in the order of the places.
    pub(super) fn decode(mut self) -> impl Iterator<Item = (Header, Vec<(usize, u32)>)> {
        std::iter::from_fn(move || {
            let (header, mut progress) = (self.next_process()?, Vec::new());
            for _ in 0..header.groups {
                let (passed, places) = self.next_group::<WideSet>();
                places.for_each(|place| progress.push((place, passed)));
            }
            progress.sort_unstable();
            Some((header, progress))
        })
    }
}

/// A line for each process: its slot, its name, and its places with their progress.
impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clone().decode().try_for_each(|(Header { depth, slot, name, .. }, progress)| {
            writeln!(f, "{:indent$}[{slot}] #{name} {progress:?}", "", indent = 2 * depth as usize)
        })
    }
}

/// Appends a tree to a buffer.
pub(super) struct TreeWriter<'a> {
    out: &'a mut Vec<u8>,
    set_bytes: usize,
}

impl<'a> TreeWriter<'a> {
    #[inline]
    pub(super) fn new(out: &'a mut Vec<u8>, processes: usize, places: usize) -> Self {
        write_number(out, processes as u32);
        Self { out, set_bytes: places.div_ceil(8) }
    }

    #[inline(always)]
    pub(super) fn process<S: PlaceSet>(&mut self, header: Header, groups: &[(u32, S)]) {
        debug_assert!(header.groups as usize == groups.len() && groups.is_sorted_by(|a, b| a.0 > b.0));
        write_four(self.out, [header.depth, header.slot, header.name, header.groups]);
        for (passed, places) in groups {
            write_number(self.out, *passed);
            places.write(self.set_bytes, self.out);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_reads_back_with_small_and_large_numbers() {
        let mut bytes = Vec::new();
        let mut writer = TreeWriter::new(&mut bytes, 2, 10);
        writer.process(
            Header { depth: 0, slot: 127, name: 0, groups: 2 },
            &[(200, 0b10_0000_0000u64), (0, 0b11)],
        );
        writer.process(Header { depth: 1, slot: 128, name: 70_000, groups: 1 }, &[(3, 0b10u64)]);
        assert_eq!(
            format!("{:?}", Tree::new(&bytes, 10)),
            "[127] #0 [(0, 0), (1, 0), (9, 200)]\n  [128] #70000 [(1, 3)]\n"
        );
    }
}
