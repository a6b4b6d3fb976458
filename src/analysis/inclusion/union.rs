//! Runs deterministic parts side by side, making only the states that are asked for.

use std::ops::Range;

use super::Part;
use crate::analysis::condition::shifted;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::product::formula_of;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// The state and the colour of a part whose run has ended.
const DEAD: u32 = NONE;

/// The rows of a complete automaton, as far as they are known.
#[derive(Default)]
struct KnownRows {
    /// Empty where the row is not known.
    places: Vec<Range<u32>>,
    edges: Vec<Edge>,
}

impl KnownRows {
    fn get(&self, state: u32) -> &[Edge] {
        self.places.get(state as usize).map_or(&[], |row| &self.edges[row.start as usize..row.end as usize])
    }

    /// Empties `row` into the table.
    fn set(&mut self, state: u32, row: &mut Vec<Edge>, budget: &Budget) -> Result<()> {
        self.places.resize(self.places.len().max(state as usize + 1), 0..0);
        let start = self.edges.len() as u32;
        self.edges.append(row);
        self.places[state as usize] = start..self.edges.len() as u32;
        budget.check_edges(self.edges.len())
    }
}

struct Side<'a> {
    part: Box<dyn Part + 'a>,
    rows: KnownRows,
}

impl Side<'_> {
    /// The edges of a state that is not dead, with one more for the missing letters. `row` is scratch space.
    fn row(&mut self, state: u32, row: &mut Vec<Edge>, cx: Context) -> Result<&[Edge]> {
        if self.rows.get(state).is_empty() {
            self.part.successors(state, row, cx)?;
            cx.join_parallel(row)?;
            let letters = cx.alphabet.and_not(cx.alphabet.all(), cx.domain(row)?, cx.budget)?;
            row.extend((!letters.is_empty()).then_some(Edge { letters, target: DEAD, colour: DEAD }));
            self.rows.set(state, row, cx.budget)?;
        }
        Ok(self.rows.get(state))
    }
}

/// A complete deterministic automaton for the words that some part accepts.
#[derive(Default)]
pub(super) struct Union<'a> {
    sides: Vec<Side<'a>>,
    /// Each state is a state of every part, and each colour a colour of every part.
    states: Interner<u32>,
    colours: Interner<u32>,
    rows: KnownRows,
    /// Sorted sets, of the number of a part and a member of its support.
    supports: Interner<u64>,
    support_of: Vec<u32>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    /// Edges of one part after the other, each with the choice for the part before that it extends.
    choices: Vec<(Edge, usize)>,
    row: Vec<Edge>,
    targets: Vec<u32>,
    colours: Vec<u32>,
    support: Vec<u64>,
}

impl<'a> Union<'a> {
    /// Forgets the states of the union, but not those of its parts.
    pub(super) fn add(&mut self, part: Box<dyn Part + 'a>) {
        let mut sides = std::mem::take(&mut self.sides);
        sides.push(Side { part, rows: KnownRows::default() });
        *self = Self { sides, ..Self::default() };
    }

    pub(super) fn initial(&mut self, budget: &Budget) -> Result<u32> {
        let states: Vec<u32> = self.sides.iter().map(|side| side.part.initial()).collect();
        self.number(&states, &mut Vec::new(), budget)
    }

    fn number(&mut self, states: &[u32], support: &mut Vec<u64>, budget: &Budget) -> Result<u32> {
        budget.reserve(self.states.growth(1))?;
        let number = self.states.intern(states);
        if number as usize == self.support_of.len() {
            support.clear();
            for (index, (side, &state)) in (0u64..).zip(self.sides.iter().zip(states)) {
                if state != DEAD {
                    side.part.support(state, &mut |member| support.push(index << 32 | u64::from(member)));
                }
            }
            budget.spend(states.len() + support.len())?;
            self.support_of.push(self.supports.intern(support));
            budget.check_states(self.states.len())?;
        }
        Ok(number)
    }

    /// The number of a state's support. A state accepts all that one with a smaller support does.
    pub(super) fn support_of(&self, state: u32) -> u32 {
        self.support_of[state as usize]
    }

    /// Whether states can have related supports. Those of one given automaton never do.
    pub(super) fn compares_states(&self) -> bool {
        !matches!(&self.sides[..], [only] if only.part.judge().is_some())
    }

    pub(super) fn supports(&self) -> &Rows<u64> {
        self.supports.slices()
    }

    /// The edges of a state that has been [expanded](Self::expand), those to the largest supports first.
    pub(super) fn row(&self, state: u32) -> &[Edge] {
        self.rows.get(state)
    }

    pub(super) fn expand(&mut self, state: u32, cx: Context) -> Result<()> {
        if !self.rows.get(state).is_empty() {
            return Ok(());
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        let Scratch { choices, row, targets, colours, support } = &mut scratch;
        let ended = [Edge { letters: cx.alphabet.all(), target: DEAD, colour: DEAD }];
        choices.clear();
        choices.push((ended[0], 0));
        let mut last = 0..1;
        for (side, &own) in self.sides.iter_mut().zip(&self.states[state]) {
            let edges = if own == DEAD { &ended } else { side.row(own, row, cx)? };
            for earlier in last.clone() {
                cx.budget.spend(edges.len())?;
                for &edge in edges {
                    let letters = cx.alphabet.and(choices[earlier].0.letters, edge.letters, cx.budget)?;
                    choices.extend((!letters.is_empty()).then_some((Edge { letters, ..edge }, earlier)));
                }
            }
            last = last.end..choices.len();
        }
        targets.resize(self.sides.len(), DEAD);
        colours.resize(self.sides.len(), DEAD);
        for mut choice in last {
            let letters = choices[choice].0.letters;
            for (target, colour) in targets.iter_mut().zip(colours.iter_mut()).rev() {
                let (edge, earlier) = choices[choice];
                (*target, *colour, choice) = (edge.target, edge.colour, earlier);
            }
            let target = self.number(targets, support, cx.budget)?;
            row.push(Edge { letters, target, colour: self.colours.intern(colours) });
        }
        row.sort_by_key(|edge| std::cmp::Reverse(self.supports[self.support_of(edge.target)].len()));
        self.rows.set(state, row, cx.budget)?;
        self.scratch = scratch;
        Ok(())
    }

    /// The marks of the colours met so far, and a formula that holds if every part rejects.
    pub(super) fn rejection(&self, budget: &Budget) -> Result<(Rows<u32>, Acceptance)> {
        let (colours, mut formulas, mut offset) = (self.colours.slices(), Vec::new(), 0);
        // For each part, its first mark and its last, which stands for the end of its run or the last priority.
        let mut ranges = Vec::new();
        for (index, side) in self.sides.iter().enumerate() {
            budget.spend(colours.len())?;
            let (formula, last) = if let Some(nfa) = side.part.judge() {
                let dead = nfa.mark_bound();
                (Acceptance::any([formula_of(nfa)?.clone().dual(), Acceptance::inf(dead)]), dead)
            } else {
                // All odd priorities above the highest even one mean the same, and `DEAD` is among them.
                let even = colours.iter().map(|colour| colour[index]).filter(|priority| priority % 2 == 0);
                let last = even.max().unwrap_or(0) + 1;
                (Acceptance::parity(Parity::MinOdd, last + 1), last)
            };
            formulas.push(shifted(&formula, offset));
            ranges.push((offset, last));
            offset += last + 1;
        }
        let mut marks = Rows::default();
        for colour in colours.iter() {
            budget.spend(colour.len())?;
            for ((side, &own), &(offset, last)) in self.sides.iter().zip(colour).zip(&ranges) {
                match side.part.judge().filter(|_| own != DEAD) {
                    Some(nfa) => nfa.marks[own].iter().for_each(|&mark| marks.push(offset + mark)),
                    None => marks.push(offset + own.min(last)),
                }
            }
            marks.end_row();
        }
        Ok((marks, Acceptance::all(formulas)))
    }
}
