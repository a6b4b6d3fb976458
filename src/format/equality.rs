//! Automata and words are equal when they would be written alike.

use std::hash::{Hash, Hasher};

use crate::automaton::Automaton;
use crate::automaton::label::LabelId;
use crate::automaton::word::Word;
use crate::base::NONE;

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.header.kind == other.header.kind && self.to_string() == other.to_string()
    }
}

impl Eq for Word {}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_string().hash(state);
    }
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.shapes(), other.shapes());
        (&self.header, &self.acceptance, &self.state_names)
            == (&other.header, &other.acceptance, &other.state_names)
            && self.starts().eq(other.starts())
            && self.acceptance_name() == other.acceptance_name()
            && ours.nodes == theirs.nodes
            && self.edges.iter().map(<[_]>::len).eq(other.edges.iter().map(<[_]>::len))
            && self.plain_edges(&ours).eq(other.plain_edges(&theirs))
            && self.own_state_marks().eq(other.own_state_marks())
    }
}

impl Eq for Automaton {}

impl Hash for Automaton {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let shapes = self.shapes();
        (&self.header, &self.acceptance, &shapes.nodes).hash(state);
        self.edges.iter().for_each(|row| row.len().hash(state));
        self.plain_edges(&shapes).for_each(|edge| edge.hash(state));
    }
}

/// The nodes that the edges use, numbered in an order that does not depend on how the store was filled.
struct Shapes {
    /// For each node of the store.
    numbers: Vec<u32>,
    /// The proposition and the two children of each node past the constants.
    nodes: Vec<[u32; 3]>,
}

impl Automaton {
    fn shapes(&self) -> Shapes {
        let (mut numbers, mut nodes) = (vec![NONE; self.labels.len()], Vec::new());
        numbers[..2].copy_from_slice(&[0, 1]);
        let mut pending: Vec<LabelId> = self.edges.items().iter().map(|edge| edge.label).collect();
        while let Some(&label) = pending.last() {
            let node = self.labels.decision(label);
            match [label, node.low, node.high].map(|label| numbers[label.0 as usize]) {
                [NONE, NONE, _] => pending.push(node.low),
                [NONE, _, NONE] => pending.push(node.high),
                [NONE, low, high] => {
                    numbers[label.0 as usize] = 2 + nodes.len() as u32;
                    nodes.push([node.proposition, low, high]);
                }
                _ => _ = pending.pop(),
            }
        }
        Shapes { numbers, nodes }
    }

    fn plain_edges(&self, shapes: &Shapes) -> impl Iterator<Item = (u32, &[u32], &[u32])> {
        (self.edges.items().iter().enumerate()).map(|(place, edge)| {
            (shapes.numbers[edge.label.0 as usize], self.targets(place), &self.mark_sets[edge.marks])
        })
    }

    /// If some edge has marks of its own, all marks are written on the edges, and only those count.
    fn own_state_marks(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let states = if self.is_state_based() { self.state_count() as u32 } else { 0 };
        (0..states).map(|state| (state, self.state_marks(state))).filter(|(_, marks)| !marks.is_empty())
    }
}
