//! Partition refinement: finds the states that no sequence of letters and colours tells apart.
//!
//! Only states with a successor that has changed its block are looked at again, and the largest
//! part of a block keeps its number. So a state changes block at most log n times (Hopcroft's
//! argument, in the form of Jacobs and Wißmann, which needs no common list of letters).

use std::ops::Range;

use crate::analysis::graph::{Context, Edge, Graph, predecessors};
use crate::base::NONE;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// A partition of the states of a graph, which may be nondeterministic.
pub(crate) struct Refiner<'a> {
    graph: &'a Graph,
    /// Made when the first state changes its block.
    predecessors: Option<Rows<u32>>,
    /// The block of each state.
    pub(crate) blocks: Vec<u32>,
    /// The states, block by block.
    order: Vec<u32>,
    places: Vec<u32>,
    spans: Vec<Range<u32>>,
    /// States that may differ from the rest of their block.
    suspects: Vec<u32>,
    suspected: Vec<bool>,
}

/// The suspects of one round that agree in their block and their edges.
#[derive(Clone, Copy)]
struct Group {
    block: u32,
    size: u32,
    /// The next group of the same block, or [`NONE`].
    sibling: u32,
    /// The block that its states go to.
    destination: u32,
}

impl<'a> Refiner<'a> {
    /// Starts from the partition in which `blocks` numbers each state's block. Unless that is known to be
    /// `stable`, all states are suspected.
    pub(crate) fn new(graph: &'a Graph, blocks: Vec<u32>, stable: bool, cx: Context) -> Result<Self> {
        cx.budget.reserve(graph.len() * 24)?;
        let count = blocks.iter().max().map_or(0, |&highest| highest as usize + 1);
        let members = Rows::grouped(count, blocks.iter().copied().zip(0..));
        let spans = (0..count as u32)
            .map(|block| members.range(block))
            .map(|span| span.start as u32..span.end as u32)
            .collect();
        let (order, mut places) = (members.items().to_vec(), vec![0; graph.len()]);
        (0..).zip(&order).for_each(|(place, &state)| places[state as usize] = place);
        let suspects = if stable { Vec::new() } else { (0..graph.len() as u32).collect() };
        let suspected = vec![!stable; graph.len()];
        Ok(Self { graph, predecessors: None, blocks, order, places, spans, suspects, suspected })
    }

    pub(crate) fn into_blocks(self) -> Vec<u32> {
        self.blocks
    }

    /// The members of each block, in no particular order. Blocks that started empty are included.
    pub(crate) fn members(&self) -> impl Iterator<Item = &[u32]> {
        self.spans.iter().map(|span| &self.order[span.start as usize..span.end as usize])
    }

    /// Has a state looked at again. It must now differ from each state of its block that is not suspected.
    #[inline]
    pub(crate) fn suspect(&mut self, state: u32) {
        if !std::mem::replace(&mut self.suspected[state as usize], true) {
            self.suspects.push(state);
        }
    }

    /// The number of suspects that share their block with other states.
    pub(crate) fn open_suspects(&self) -> usize {
        self.suspects
            .iter()
            .filter(|&&state| self.spans[self.blocks[state as usize] as usize].len() > 1)
            .count()
    }

    /// Splits blocks until their states agree, on each letter, in the blocks reached and in the
    /// colours. All colours from `ceiling` up count as one.
    pub(crate) fn refine(&mut self, ceiling: u32, cx: Context) -> Result<()> {
        let (mut signatures, mut signature, mut row) = (Interner::default(), Vec::new(), Vec::new());
        let (mut groups, mut grouped, mut moved) = (Vec::<Group>::new(), Vec::new(), Vec::new());
        let mut last_group = Vec::new();
        while !self.suspects.is_empty() {
            // Clearing takes as long as the table is large, which many small rounds cannot afford.
            if signatures.len() > 8 * self.suspects.len() + 64 {
                signatures = Interner::default();
            }
            signatures.clear();
            groups.clear();
            last_group.resize(self.spans.len(), NONE);
            if self.suspects.len() > self.graph.len() / 16 {
                self.suspects.clear();
                self.suspects.extend(
                    (0..).zip(&self.suspected).filter(|&(_, &suspected)| suspected).map(|(state, _)| state),
                );
            }
            for state in self.suspects.drain(..) {
                self.suspected[state as usize] = false;
                let block = self.blocks[state as usize];
                if self.spans[block as usize].len() == 1 {
                    continue;
                }
                row.clear();
                row.extend(self.graph[state].iter().map(|edge| Edge {
                    letters: edge.letters,
                    target: self.blocks[edge.target as usize],
                    colour: edge.colour.min(ceiling),
                }));
                cx.budget.spend(row.len() + 1)?;
                cx.budget.reserve(signatures.growth(1))?;
                cx.join_parallel(&mut row)?;
                signature.clear();
                signature.push(block);
                row.iter().for_each(|edge| signature.extend([edge.letters.0, edge.target, edge.colour]));
                let group = signatures.intern(&signature);
                if group as usize == groups.len() {
                    let sibling = std::mem::replace(&mut last_group[block as usize], group);
                    groups.push(Group { block, size: 0, sibling, destination: block });
                }
                groups[group as usize].size += 1;
                grouped.push((state, group));
            }
            self.split(&mut groups, &mut last_group, &grouped, &mut moved);
            grouped.clear();
            if !moved.is_empty() {
                let sources =
                    self.predecessors.take().map_or_else(|| predecessors(self.graph, cx.budget), Ok)?;
                for state in moved.drain(..) {
                    cx.budget.spend(sources[state].len())?;
                    sources[state].iter().for_each(|&source| self.suspect(source));
                }
                self.predecessors = Some(sources);
            }
        }
        Ok(())
    }

    /// Makes a block of each group, and lists the states whose block number has changed.
    fn split(
        &mut self,
        groups: &mut [Group],
        last_group: &mut [u32],
        grouped: &[(u32, u32)],
        moved: &mut Vec<u32>,
    ) {
        // Blocks whose unsuspected rest is smaller than one of their groups, with that group's block.
        let mut outgrown = Vec::new();
        for index in 0..groups.len() {
            let block = groups[index].block;
            let last = std::mem::replace(&mut last_group[block as usize], NONE);
            if last == NONE {
                continue;
            }
            let (mut rest, mut largest, mut next) = (self.spans[block as usize].len() as u32, last, last);
            while let Some(group) = groups.get(next as usize) {
                rest -= group.size;
                largest = if group.size > groups[largest as usize].size { next } else { largest };
                next = group.sibling;
            }
            let (mut end, mut next) = (self.spans[block as usize].end, last);
            while let Some(group) = groups.get_mut(next as usize) {
                if next != largest || rest > 0 {
                    group.destination = self.spans.len() as u32;
                    self.spans.push(end - group.size..end - group.size);
                    end -= group.size;
                    if next == largest && rest < group.size {
                        outgrown.push((block, group.destination));
                    }
                }
                next = group.sibling;
            }
            self.spans[block as usize].end = end;
        }
        let first_new = groups
            .iter()
            .filter(|group| group.destination != group.block)
            .map(|group| group.destination)
            .min();
        for &(state, group) in grouped {
            let Group { block, destination, .. } = groups[group as usize];
            if destination != block {
                let (from, to) = (self.places[state as usize], self.spans[destination as usize].end);
                self.spans[destination as usize].end += 1;
                self.order.swap(from as usize, to as usize);
                self.places[self.order[from as usize] as usize] = from;
                self.places[state as usize] = to;
            }
        }
        for &(block, group) in &outgrown {
            self.spans.swap(block as usize, group as usize);
        }
        for block in first_new.unwrap_or(NONE)..self.spans.len() as u32 {
            for place in self.spans[block as usize].clone() {
                let state = self.order[place as usize];
                self.blocks[state as usize] = block;
                moved.push(state);
            }
        }
    }
}
