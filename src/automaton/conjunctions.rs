//! Where the edges and starts of an alternating automaton lead.

use super::StoredEdge;
use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// Each row is a sorted set of states. None is empty, and at least one has two states.
#[derive(Clone, Debug)]
pub(crate) struct Conjunctions {
    /// A row for each edge, by its place among all edges. It begins with the edge's own target.
    pub(super) targets: Rows<u32>,
    /// Without repeats.
    pub(super) starts: Rows<u32>,
}

/// The edges and starts of two or more states that a builder has been given.
#[derive(Clone, Debug, Default)]
pub(super) struct DraftConjunctions {
    /// Each with the number of edges that were added before it.
    pub(super) edges: Vec<(usize, Vec<u32>)>,
    pub(super) starts: Vec<Vec<u32>>,
}

impl DraftConjunctions {
    pub(super) fn states(&self) -> impl Iterator<Item = u32> {
        self.edges.iter().map(|(_, targets)| targets).chain(&self.starts).flatten().copied()
    }

    /// For `edges` once they are grouped by their sources. Adds the states of the starts to `initial`.
    pub(super) fn finish(
        &self,
        edges: &[(u32, StoredEdge)],
        initial: &mut Vec<u32>,
        budget: &Budget,
    ) -> Result<Option<Box<Conjunctions>>> {
        if self.edges.is_empty() && self.starts.is_empty() {
            return Ok(None);
        }
        let (mut targets, mut starts, mut seen) = (Rows::default(), Rows::default(), HashSet::default());
        let mut grouped = Vec::from_iter(0..edges.len());
        grouped.sort_by_key(|&edge| edges[edge].0);
        for edge in grouped {
            budget.spend(1)?;
            match self.edges.binary_search_by_key(&edge, |&(number, _)| number) {
                Ok(found) => targets.push_row(&self.edges[found].1),
                Err(_) => targets.push_row(&[edges[edge].1.target]),
            }
        }
        let all = initial.chunks(1).chain(self.starts.iter().map(Vec::as_slice));
        all.filter(|&start| seen.insert(start)).for_each(|start| starts.push_row(start));
        *initial = starts.items().to_vec();
        Ok(Some(Box::new(Conjunctions { targets, starts })))
    }
}
