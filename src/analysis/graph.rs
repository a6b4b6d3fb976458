//! The transition graph that all working automata share.

use super::alphabet::{Alphabet, Letters};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// Starting a thread takes about as long as visiting a tenth of this many edges.
const EDGES_PER_THREAD: usize = 1 << 16;

/// An edge. Its number is its place among the items of its [`Graph`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    /// Never empty.
    pub(crate) letters: Letters,
    pub(crate) target: u32,
    /// A priority, or the number of a set of marks.
    pub(crate) colour: u32,
}

/// A row of edges per state.
pub(crate) type Graph = Rows<Edge>;

/// What nearly every step needs at hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Context<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) budget: &'a Budget,
    /// How many threads a step may use.
    pub(crate) threads: usize,
}

impl Context<'_> {
    /// How many threads are worth starting for a pass over a graph.
    pub(crate) fn threads_for(&self, graph: &Graph) -> usize {
        self.threads.min(1 + graph.items().len() / EDGES_PER_THREAD)
    }

    /// Sorts a row by target and colour, and joins the edges that agree in both.
    #[inline]
    pub(crate) fn join_parallel(&self, row: &mut Vec<Edge>) -> Result<()> {
        row.sort_unstable_by_key(|edge| u64::from(edge.target) << 32 | u64::from(edge.colour));
        let (mut kept, mut next) = (0, 0);
        while let Some(&first) = row.get(next) {
            let run = row[next..]
                .iter()
                .take_while(|edge| (edge.target, edge.colour) == (first.target, first.colour))
                .count();
            let letters = if run == 1 { first.letters } else { self.domain(&row[next..next + run])? };
            row[kept] = Edge { letters, ..first };
            (kept, next) = (kept + 1, next + run);
        }
        row.truncate(kept);
        Ok(())
    }

    /// Moves `row` into `graph` as its next state, with parallel edges joined.
    #[inline]
    pub(crate) fn append_row(&self, graph: &mut Graph, row: &mut Vec<Edge>) -> Result<()> {
        self.budget.spend(row.len() + 1)?;
        self.join_parallel(row)?;
        graph.push_row(row);
        row.clear();
        self.budget.check_edges(graph.items().len())
    }

    /// The letters on which a row has an edge.
    pub(crate) fn domain(&self, row: &[Edge]) -> Result<Letters> {
        self.alphabet.union(row.iter().map(|edge| edge.letters), self.budget)
    }

    /// The part of `graph` that is reached from `initial`, which has no repeats, when each edge is
    /// replaced by `change` of its number and itself. Also gives the old number of each new state;
    /// the initial states come first.
    pub(crate) fn rebuild(
        &self,
        graph: &Graph,
        initial: &[u32],
        mut change: impl FnMut(usize, Edge) -> Option<Edge>,
    ) -> Result<(Graph, Vec<u32>)> {
        let mut number = self.budget.filled(NONE, graph.len())?;
        let (mut origin, mut rebuilt, mut row) = (initial.to_vec(), Graph::default(), Vec::with_capacity(16));
        origin.reserve(graph.len().min(256));
        (0..).zip(initial).for_each(|(new, &old)| number[old as usize] = new);
        while let Some(&state) = origin.get(rebuilt.len()) {
            for (index, &edge) in graph.range(state).zip(&graph[state]) {
                let Some(edge) = change(index, edge) else { continue };
                let target = &mut number[edge.target as usize];
                if *target == NONE {
                    *target = origin.len() as u32;
                    origin.push(edge.target);
                }
                row.push(Edge { target: *target, ..edge });
            }
            self.append_row(&mut rebuilt, &mut row)?;
        }
        Ok((rebuilt, origin))
    }
}

/// The source of each edge, in a row per target.
pub(crate) fn predecessors(graph: &Graph, budget: &Budget) -> Result<Rows<u32>> {
    budget.reserve(graph.len() * size_of::<usize>() + graph.items().len() * size_of::<u32>())?;
    budget.spend(graph.items().len())?;
    Ok(Rows::grouped(graph.len(), graph.entries().map(|(source, edge)| (edge.target, source))))
}
