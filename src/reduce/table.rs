//! One component of a parity automaton as a full table, in which edges can be redirected quickly.

use crate::analysis::alphabet::Letters;
use crate::analysis::components::Cycle;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::letter_classes::LetterClasses;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{HashMap, NONE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cell {
    /// [`NONE`] if the letter leaves the component.
    pub(super) target: u32,
    pub(super) priority: u32,
}

/// States are the places of the component's cycle.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// The letters of each column.
    pub(super) columns: Vec<Letters>,
    /// Row after row.
    pub(super) cells: Vec<Cell>,
    pub(super) classes: Vec<u32>,
    /// The states that have not been merged away, in ascending order.
    pub(super) alive: Vec<u32>,
    /// No priority is lower.
    pub(super) lowest: u32,
    living: Vec<bool>,
}

impl Table {
    /// `None` if it could have more than `most_cells` cells.
    pub(super) fn new(dpa: &Dpa, cycle: &Cycle, most_cells: usize, cx: Context) -> Result<Option<Self>> {
        let (mut numbers, mut labels) = (HashMap::default(), Vec::new());
        let label_of: Vec<u32> = (cycle.arcs.iter().map(|arc| dpa.graph.items()[arc.edge as usize].letters))
            .map(|letters| {
                *numbers.entry(letters).or_insert_with(|| {
                    labels.push(letters);
                    labels.len() as u32 - 1
                })
            })
            .collect();
        let Some(LetterClasses { classes: columns, inside }) =
            LetterClasses::at_most(&labels, most_cells / cycle.len(), cx)?
        else {
            return Ok(None);
        };
        let mut cells = cx.budget.filled(Cell { target: NONE, priority: 0 }, cycle.len() * columns.len())?;
        for (state, row) in (0..).zip(cells.chunks_mut(columns.len())) {
            for index in cycle.row(state) {
                let cell = Cell { target: cycle.arcs[index].to, priority: cycle.arcs[index].colour };
                inside[label_of[index]].iter().for_each(|&column| row[column as usize] = cell);
            }
        }
        let classes = cycle.states().map(|state| dpa.classes[state as usize]).collect();
        let lowest = cycle.arcs.iter().map(|arc| arc.colour).min().unwrap_or(0);
        Ok(Some(Self {
            columns,
            cells,
            classes,
            alive: (0..cycle.len() as u32).collect(),
            lowest,
            living: vec![true; cycle.len()],
        }))
    }

    pub(super) fn is_alive(&self, state: u32) -> bool {
        self.living[state as usize]
    }

    /// Sends the edges into `gone` to `kept`. Every state led to `gone`, so every state now leads to
    /// `kept`, and what that reaches is again strongly connected and has a state of each class.
    pub(super) fn merge(&mut self, gone: u32, kept: u32, budget: &Budget) -> Result<()> {
        let width = self.columns.len();
        budget.spend(self.alive.len() * width / 4)?;
        self.living.fill(false);
        self.living[kept as usize] = true;
        let mut reached = vec![kept];
        while let Some(state) = reached.pop() {
            for cell in
                self.cells[state as usize * width..][..width].iter_mut().filter(|cell| cell.target != NONE)
            {
                cell.target = if cell.target == gone { kept } else { cell.target };
                if !std::mem::replace(&mut self.living[cell.target as usize], true) {
                    reached.push(cell.target);
                }
            }
        }
        self.alive.retain(|&state| self.living[state as usize]);
        Ok(())
    }

    #[inline]
    pub(super) fn row(&self, state: u32) -> &[Cell] {
        &self.cells[state as usize * self.columns.len()..][..self.columns.len()]
    }
}
