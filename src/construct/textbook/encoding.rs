//! Trees as byte strings: their nodes in preorder, siblings from the oldest.

use crate::construct::place_set::{PlaceSet, WideSet};
use crate::construct::varint::{read_number, write_number};

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// 0 for the root.
    pub(crate) depth: u32,
    /// The index that its parent hopes for and it does not; 0 if they hope for the same.
    pub(crate) annotation: u32,
    /// Counted from 1.
    pub(crate) name: u32,
    pub(crate) leaf: bool,
    /// Its states, as places among the reachable ones. Only those of leaves are written: the others
    /// are the unions of their children's.
    pub(crate) places: WideSet,
}

impl Node {
    pub(super) fn write(&self, reachable: usize, out: &mut Vec<u8>) {
        for number in [2 * self.depth + u32::from(self.leaf), self.annotation, self.name] {
            write_number(out, number);
        }
        if self.leaf {
            self.places.write(reachable.div_ceil(8), out);
        }
    }
}

/// The nodes of a tree over `reachable` states.
pub(super) fn nodes(mut tree: &[u8], reachable: usize) -> impl Iterator<Item = Node> {
    std::iter::from_fn(move || {
        if tree.is_empty() {
            return None;
        }
        let [shape, annotation, name] = [(); 3].map(|()| read_number(&mut tree));
        let leaf = shape % 2 == 1;
        let (places, rest) = tree.split_at(if leaf { reachable.div_ceil(8) } else { 0 });
        tree = rest;
        Some(Node { depth: shape / 2, annotation, name, leaf, places: WideSet::read(places) })
    })
}
