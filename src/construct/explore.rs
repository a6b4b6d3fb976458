//! The driver of all constructions: numbers the macrostates that a successor function reaches.

use rayon::prelude::*;

use super::bytes::{read_number, write_number};
use super::subsets::{Move, Subsets};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// Fewer waiting macrostates than this are not worth waking threads for.
const LEAST_BATCH: usize = 512;
const LARGEST_BATCH: usize = 8192;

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
    /// `superiors` lists for each state those in whose company it can be dropped from a set.
    pub(crate) fn new(
        nfa: &'a Nfa,
        superiors: Option<&'a Rows<u32>>,
        mut construction: C,
        budget: &Budget,
    ) -> Result<Self> {
        let mut subsets = Subsets::new(&nfa.graph, superiors, construction.follows_dead_runs());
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
                workers.resize_with(cx.threads, || Worker::new(self.construction.clone(), cx.budget.clone()));
                self.explore_batch(&mut graph, &mut workers, cx)?;
            } else {
                self.successors(graph.len() as u32, &mut row, cx)?;
                cx.append_row(&mut graph, &mut row)?;
            }
        }
        Ok(Dpa { classes: (0..graph.len() as u32).map(|state| self.set_of(state)).collect(), graph })
    }

    /// Threads work out the successors of the next states; new ones are then numbered in the order
    /// in which one thread would have found them.
    fn explore_batch(&mut self, graph: &mut Graph, workers: &mut [Worker<C>], cx: Context) -> Result<()> {
        let (first, mut end) = (graph.len(), graph.len());
        self.subsets.make_room();
        while end < self.len().min(first + LARGEST_BATCH) && !self.subsets.is_full() {
            self.subsets.prepare(self.set_of(end as u32), cx)?;
            end += 1;
        }
        let (share, subsets, macrostates) =
            ((end - first).div_ceil(workers.len()), &self.subsets, &self.macrostates);
        workers.par_iter_mut().enumerate().try_for_each(|(index, worker)| {
            let start = first + index * share;
            worker.expand(start as u32..end.min(start + share) as u32, subsets, macrostates)
        })?;
        let mut row = Vec::new();
        for worker in workers {
            cx.budget.reserve(self.macrostates.growth(worker.hashes.len()))?;
            let mut unknown = worker.unknown.iter().zip(&worker.hashes);
            for edges in worker.rows.iter() {
                for &(mut edge) in edges {
                    if edge.target == NONE
                        && let Some((successor, &hash)) = unknown.next()
                    {
                        edge.target = self.macrostates.intern_hashed(successor, hash);
                    }
                    row.push(edge);
                }
                cx.budget.check_states(self.len())?;
                cx.append_row(graph, &mut row)?;
            }
        }
        Ok(())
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

/// One thread's share of a batch. The alignment keeps two of them off one cache line.
#[repr(align(128))]
struct Worker<C> {
    construction: C,
    budget: Budget,
    /// An edge to [`NONE`] leads to the next of `unknown`.
    rows: Graph,
    unknown: Rows<u8>,
    hashes: Vec<u32>,
}

impl<C: Construction> Worker<C> {
    fn new(construction: C, budget: Budget) -> Self {
        Self { construction, budget, rows: Graph::default(), unknown: Rows::default(), hashes: Vec::new() }
    }

    fn expand(
        &mut self,
        states: std::ops::Range<u32>,
        subsets: &Subsets,
        macrostates: &Interner<u8>,
    ) -> Result<()> {
        self.rows.clear();
        self.unknown.clear();
        self.hashes.clear();
        let mut successor = Vec::new();
        for state in states {
            for letter in subsets.moves(read_number(&mut &macrostates[state])) {
                let colour =
                    step(&mut self.construction, &macrostates[state], &letter, &mut successor, &self.budget)?;
                let hash = Interner::hash(&successor);
                let target = macrostates.find(&successor, hash).unwrap_or_else(|| {
                    self.unknown.push_row(&successor);
                    self.hashes.push(hash);
                    NONE
                });
                self.rows.push(Edge { letters: letter.letters, target, colour });
            }
            self.rows.end_row();
        }
        Ok(())
    }
}
