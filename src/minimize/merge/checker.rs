//! Tries out one merge: sends the edges into one state to another, and sees if the language stays.
//!
//! The changed table runs on the left of a product, the table as it is on the right. The two
//! states have the same language, so only cycles of the product can tell the tables apart.

use std::collections::VecDeque;

use super::dense_component::DenseComponent;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::Id;
use crate::base::rows::Rows;
use crate::cycles::cycle::{Cutter, Cycle};
use crate::cycles::digraph::Link;
use crate::working::ids::{Priority, State};

/// Priorities from here up share a queue.
const LEVELS: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Pair {
    left: State,
    right: State,
    /// The least priority of each side on the path by which the pair was found.
    least: [u32; 2],
}

/// Scratch space for the trials on one table.
pub(super) struct Checker {
    /// A pair's place in `numbers` is the offset of its left state plus the rank of its right one.
    offsets: Vec<u32>,
    ranks: Vec<u32>,
    numbers: Vec<u32>,
    /// The places of the pairs, by number.
    touched: Vec<u32>,
    /// The pairs that wait, by the higher of their least priorities.
    queues: [VecDeque<Pair>; LEVELS],
    /// An edge's colour is its own number.
    product: Rows<Link<u32>>,
    /// For each edge of the product, the cell that its left side takes and the priority of its right side.
    steps: Vec<(u32, u32)>,
    cutter: Cutter,
}

impl Checker {
    /// `classes` lists the states of each class.
    pub(super) fn new(classes: &[&[State]], states: usize, budget: &Budget) -> Result<Self> {
        let (mut offsets, mut ranks, mut size) = (vec![0; states], vec![0; states], 0);
        for members in classes {
            for (rank, &state) in members.iter().enumerate() {
                (offsets[state.index()], ranks[state.index()]) = (size as u32, rank as u32);
                size += members.len();
            }
        }
        let numbers = budget.filled(NONE, size)?;
        Ok(Self {
            offsets,
            ranks,
            numbers,
            touched: Vec::new(),
            queues: Default::default(),
            product: Rows::default(),
            steps: Vec::new(),
            cutter: Cutter::default(),
        })
    }

    /// Merges `gone` into `kept`, of the same class, if the language stays with the priorities as they
    /// are, or if `recolour` and it stays with any others.
    pub(super) fn merge(
        &mut self,
        table: &mut DenseComponent,
        gone: State,
        kept: State,
        recolour: bool,
        budget: &Budget,
    ) -> Result<bool> {
        if !self.explore(table, gone, kept, !recolour, budget)? {
            return Ok(false);
        }
        let cycles = self.cutter.cycles(&self.product, budget)?;
        if !(if recolour {
            self.recolour(table, cycles, budget)?
        } else {
            self.agree(table, cycles, budget)?
        }) {
            return Ok(false);
        }
        table.merge(gone, kept, budget)?;
        Ok(true)
    }

    /// Builds the product, unless it grows too large.
    ///
    /// If priorities are `fixed`, gives up on meeting a cycle on which the sides disagree. Such cycles
    /// avoid the important priorities, so paths that do so are followed first; and they have no edge on
    /// which both sides have the lowest priority of all, so the product can do without those.
    fn explore(
        &mut self,
        table: &DenseComponent,
        gone: State,
        kept: State,
        fixed: bool,
        budget: &Budget,
    ) -> Result<bool> {
        let Self { offsets, ranks, numbers, touched, queues, product, steps, .. } = self;
        let place = |left: State, right: State| offsets[left.index()] + ranks[right.index()];
        touched.drain(..).for_each(|place| numbers[place as usize] = NONE);
        queues.iter_mut().for_each(VecDeque::clear);
        product.clear();
        steps.clear();
        let (width, root, mut level) = (table.columns.len(), place(kept, gone), LEVELS - 1);
        queues[level].push_back(Pair { left: kept, right: gone, least: [NONE; 2] });
        loop {
            let Some(pair) = queues[level].pop_front() else {
                let Some(lower) = level.checked_sub(1) else { break };
                level = lower;
                continue;
            };
            let here = place(pair.left, pair.right);
            if numbers[here as usize] != NONE {
                continue;
            } else if touched.len() > 16 * table.alive.len() + 256 {
                return Ok(false);
            }
            numbers[here as usize] = touched.len() as u32;
            touched.push(here);
            budget.spend(width)?;
            let cells = table.row(pair.left).iter().zip(table.row(pair.right));
            for (cell, (left, right)) in (pair.left.number() * width as u32..)
                .zip(cells)
                .filter(|(_, (left, _))| left.target != State::NONE)
            {
                let next = Pair {
                    left: if left.target == gone { kept } else { left.target },
                    right: right.target,
                    least: [
                        pair.least[0].min(left.priority.number()),
                        pair.least[1].min(right.priority.number()),
                    ],
                };
                let there = place(next.left, next.right);
                let disagree = |left: u32, right: u32| fixed && left % 2 != right % 2;
                if there == root && disagree(next.least[0], next.least[1])
                    || there == here && disagree(left.priority.number(), right.priority.number())
                {
                    return Ok(false);
                }
                let needed = !fixed || left.priority.max(right.priority) > table.lowest;
                // From the diagonal, the sides can only part at the pair where the product started.
                if numbers[there as usize] == NONE && (needed || next.left != next.right) {
                    queues[level.min(next.least[0].max(next.least[1]) as usize)].push_back(next);
                }
                if needed {
                    product.push(Link { target: State::from_number(there), colour: steps.len() as u32 });
                    steps.push((cell, right.priority.number()));
                }
            }
            product.end_row();
        }
        product
            .items_mut()
            .iter_mut()
            .for_each(|edge| edge.target = State::from_number(numbers[edge.target.index()]));
        Ok(true)
    }

    /// Whether both sides give each cycle the same verdict.
    fn agree(&mut self, table: &DenseComponent, cycles: Vec<Cycle<u32>>, budget: &Budget) -> Result<bool> {
        let priorities = |step: u32| {
            let (cell, right) = self.steps[step as usize];
            [table.cells[cell as usize].priority.number(), right]
        };
        // With each cycle, the side that would have to accept in a disagreement inside it, if that is settled.
        let mut pending: Vec<(Cycle<u32>, Option<usize>)> =
            cycles.into_iter().map(|cycle| (cycle, None)).collect();
        while let Some((cycle, settled)) = pending.pop() {
            budget.spend(cycle.arcs().len())?;
            let (mut least, mut differ) = ([[NONE; 2]; 2], false);
            for sides in cycle.arcs().iter().map(|arc| priorities(arc.colour)) {
                differ |= sides[0] != sides[1];
                for (least, priority) in least.iter_mut().zip(sides) {
                    least[priority as usize % 2] = priority.min(least[priority as usize % 2]);
                }
            }
            if (least[0][0] < least[0][1]) != (least[1][0] < least[1][1]) {
                return Ok(false);
            }
            for accepting in (0..2).filter(|&side| differ && settled.is_none_or(|settled| settled == side)) {
                let floors = [least[0][accepting], least[1][1 - accepting]];
                if !floors.contains(&NONE) {
                    let keep = |step| {
                        priorities(step).iter().zip(floors).all(|(&priority, floor)| priority >= floor)
                    };
                    pending.extend(
                        self.cutter
                            .cut(&cycle, keep, budget)?
                            .into_iter()
                            .map(|inner| (inner, Some(accepting))),
                    );
                }
            }
        }
        Ok(true)
    }

    /// Gives the left side priorities under which it agrees with the right, if there are any.
    ///
    /// Priority 0 goes to the cells on no rejecting cycle, 1 to those on no accepting cycle among the
    /// rest, and so on. That uses up all cells unless two rounds in a row find none.
    fn recolour(
        &mut self,
        table: &mut DenseComponent,
        mut cycles: Vec<Cycle<u32>>,
        budget: &Budget,
    ) -> Result<bool> {
        let (steps, cutter) = (&self.steps, &mut self.cutter);
        let (mut priorities, mut open_before) = (vec![0; table.cells.len()], NONE);
        for priority in 0.. {
            let (mut open, mut inner) = (0, Vec::new());
            let mut outer = cycles.iter();
            loop {
                let popped = inner.pop();
                let Some(cycle) = popped.as_ref().or_else(|| outer.next()) else { break };
                budget.spend(cycle.arcs().len())?;
                let rights = cycle.arcs().iter().map(|arc| steps[arc.colour as usize].1);
                let Some(floor) = rights.clone().filter(|right| right % 2 != priority % 2).min() else {
                    continue;
                };
                if rights.min() < Some(floor) {
                    inner.extend(cutter.cut(cycle, |step| steps[step as usize].1 >= floor, budget)?);
                    continue;
                }
                for arc in cycle.arcs() {
                    let slot = &mut priorities[steps[arc.colour as usize].0 as usize];
                    open += u32::from(std::mem::replace(slot, priority + 1) == priority);
                }
            }
            if open == 0 {
                break;
            } else if open == open_before {
                return Ok(false);
            }
            open_before = open;
            let is_open = |step: u32| priorities[steps[step as usize].0 as usize] > priority;
            for cycle in std::mem::take(&mut cycles) {
                if cycle.arcs().iter().all(|arc| is_open(arc.colour)) {
                    cycles.push(cycle);
                } else {
                    cycles.extend(cutter.cut(&cycle, is_open, budget)?);
                }
            }
        }
        table
            .cells
            .iter_mut()
            .zip(priorities)
            .for_each(|(cell, priority)| cell.priority = Priority::from_number(priority));
        table.lowest = Priority::ACCEPT;
        Ok(true)
    }
}
