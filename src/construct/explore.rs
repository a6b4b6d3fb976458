//! The driver of all constructions: numbers the macrostates that a successor function reaches.

use super::bytes::{read_number, write_number};
use super::subsets::{Move, Subsets};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;
use crate::base::threads::share;

/// Fewer waiting macrostates than this are not worth waking threads for.
const LEAST_BATCH: usize = 512;
const LARGEST_BATCH: usize = 4096;
/// Macrostates per piece of work.
const CHUNK: usize = 64;

/// A successor function. A macrostate is the set of reachable states, which the driver keeps, and a
/// *tree*: a canonical byte string that only the construction understands.
///
/// Each thread works on a clone, so trees and colours must not depend on what a clone has seen before.
pub(crate) trait Construction: Clone + Send {
    /// Whether letters on which no run goes on still have a successor.
    fn follows_dead_runs(&self) -> bool {
        false
    }

    /// Appends the first tree, over the sorted initial `states`, to `out`.
    fn start(&mut self, states: &[u32], out: &mut Vec<u8>, budget: &Budget) -> Result<()>;

    /// Appends the successor of `tree` to `out`, and gives the colour of the step.
    fn step(&mut self, tree: &[u8], letter: &Move, out: &mut Vec<u8>, budget: &Budget) -> Result<u32>;
}

/// Builds a deterministic automaton, state by state on demand or all at once. State 0 is initial.
pub(crate) struct Explorer<'a, C> {
    pub(crate) construction: C,
    subsets: Subsets<'a>,
    /// The number of each one's set of states, then its tree.
    macrostates: Interner<u8>,
    successor: Vec<u8>,
}

impl<'a, C: Construction> Explorer<'a, C> {
    pub(crate) fn new(nfa: &'a Nfa, mut construction: C, budget: &Budget) -> Result<Self> {
        let mut subsets = Subsets::new(&nfa.graph, construction.follows_dead_runs());
        let (mut macrostates, mut first) = (Interner::default(), Vec::new());
        write_number(&mut first, subsets.number(&nfa.initial));
        construction.start(&nfa.initial, &mut first, budget)?;
        macrostates.intern(&first);
        budget.check_states(1)?;
        Ok(Self { construction, subsets, macrostates, successor: first })
    }

    /// The number of macrostates found so far.
    pub(crate) fn len(&self) -> usize {
        self.macrostates.len()
    }

    /// The sorted reachable states of a macrostate, and its tree.
    pub(crate) fn macrostate(&self, state: u32) -> (&[u32], &[u8]) {
        let mut tree = &self.macrostates[state];
        (self.subsets.states(read_number(&mut tree)), tree)
    }

    fn set_of(&self, state: u32) -> u32 {
        read_number(&mut &self.macrostates[state])
    }

    /// Appends to `row` an edge for each class of letters on which `state` has a successor.
    pub(crate) fn successors(&mut self, state: u32, row: &mut Vec<Edge>, cx: Context) -> Result<()> {
        let set = self.set_of(state);
        self.subsets.make_room();
        self.subsets.prepare(set, cx)?;
        for letter in self.subsets.moves(set) {
            let colour = step(
                &mut self.construction,
                &self.macrostates[state],
                &letter,
                &mut self.successor,
                cx.budget,
            )?;
            cx.budget.reserve(self.macrostates.growth(1))?;
            row.push(Edge {
                letters: letter.letters,
                target: self.macrostates.intern(&self.successor),
                colour,
            });
        }
        cx.budget.check_states(self.len())
    }

    /// The whole automaton. Its colours are those that the construction gives.
    pub(crate) fn explore(&mut self, cx: Context) -> Result<Dpa> {
        let (mut graph, mut row, mut workers) = (Graph::default(), Vec::new(), Vec::new());
        while graph.len() < self.len() {
            if cx.threads > 1 && self.len() - graph.len() >= LEAST_BATCH {
                let count = cx.threads.min(LARGEST_BATCH / CHUNK);
                workers.resize_with(count, || Worker {
                    construction: self.construction.clone(),
                    budget: cx.budget.clone(),
                });
                self.explore_in_batches(&mut graph, &mut workers, cx)?;
            } else {
                self.successors(graph.len() as u32, &mut row, cx)?;
                cx.append_row(&mut graph, &mut row)?;
            }
        }
        Ok(Dpa { classes: (0..graph.len() as u32).map(|state| self.set_of(state)).collect(), graph })
    }

    /// While the workers compute the successors of one batch of states, this thread numbers those of
    /// the batch before, in the order in which it would have found them alone. Ends when few states wait.
    fn explore_in_batches(
        &mut self,
        graph: &mut Graph,
        workers: &mut [Worker<C>],
        cx: Context,
    ) -> Result<()> {
        let (mut next, mut batch, mut finished) = (graph.len(), Vec::<Chunk>::new(), Vec::<Chunk>::new());
        loop {
            // Half of the waiting states stay behind, so that there is a next batch to overlap with.
            let waiting = self.len() - next;
            let end = next + if waiting < LEAST_BATCH / 2 { 0 } else { (waiting / 2).min(LARGEST_BATCH) };
            self.subsets.make_room();
            batch.resize_with((end - next).div_ceil(CHUNK), Chunk::default);
            for chunk in &mut batch {
                chunk.sources.clear();
                while chunk.sources.len() < CHUNK && next < end && !self.subsets.is_full() {
                    self.subsets.prepare(self.set_of(next as u32), cx)?;
                    chunk.sources.push_row(&self.macrostates[next as u32]);
                    next += 1;
                }
            }
            let (subsets, macrostates) = (&self.subsets, &mut self.macrostates);
            share(
                workers,
                batch.iter_mut(),
                |worker, chunk| worker.expand(chunk, subsets),
                || finished.iter().try_for_each(|chunk| chunk.number(macrostates, graph, cx)),
            )?;
            if batch.is_empty() {
                return Ok(());
            }
            std::mem::swap(&mut batch, &mut finished);
        }
    }
}

/// Puts the successor of a whole macrostate into `out`.
#[inline]
fn step(
    construction: &mut impl Construction,
    mut macrostate: &[u8],
    letter: &Move,
    out: &mut Vec<u8>,
    budget: &Budget,
) -> Result<u32> {
    budget.spend(macrostate.len() + letter.to.len())?;
    read_number(&mut macrostate);
    out.clear();
    write_number(out, letter.target);
    construction.step(macrostate, letter, out, budget)
}

/// Some macrostates and their successors. The alignment keeps two threads off one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Chunk {
    sources: Rows<u8>,
    /// An edge's target is the hash of its successor.
    rows: Graph,
    /// One for each edge.
    successors: Rows<u8>,
}

impl Chunk {
    fn number(&self, macrostates: &mut Interner<u8>, graph: &mut Graph, cx: Context) -> Result<()> {
        cx.budget.reserve(macrostates.growth(self.successors.len()))?;
        let (mut successors, mut row) = (self.successors.iter(), Vec::new());
        for edges in self.rows.iter() {
            let numbered = |(edge, successor): (&Edge, _)| Edge {
                target: macrostates.intern_hashed(successor, edge.target),
                ..*edge
            };
            row.extend(edges.iter().zip(&mut successors).map(numbered));
            cx.budget.check_states(macrostates.len())?;
            cx.append_row(graph, &mut row)?;
        }
        Ok(())
    }
}

#[repr(align(128))]
struct Worker<C> {
    construction: C,
    budget: Budget,
}

impl<C: Construction> Worker<C> {
    fn expand(&mut self, chunk: &mut Chunk, subsets: &Subsets) -> Result<()> {
        chunk.rows.clear();
        chunk.successors.clear();
        let mut successor = Vec::new();
        for source in chunk.sources.iter() {
            for letter in subsets.moves(read_number(&mut { source })) {
                let colour = step(&mut self.construction, source, &letter, &mut successor, &self.budget)?;
                chunk.successors.push_row(&successor);
                chunk.rows.push(Edge { letters: letter.letters, target: Interner::hash(&successor), colour });
            }
            chunk.rows.end_row();
        }
        Ok(())
    }
}
