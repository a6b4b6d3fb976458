//! Alphabets of numbers, in which the engine reads the moves of threads.

use crate::automaton::label::Labels;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::working::alphabet::{Alphabet, Letters};
use crate::working::context::Context;
use crate::working::graph::Edge;
use crate::working::ids::Priority;

/// The letters `0..count`, in binary.
pub(super) struct Numerals {
    alphabet: Alphabet,
    letters: Vec<Letters>,
}

impl Numerals {
    pub(super) fn new(count: usize, budget: &Budget) -> Result<Self> {
        let (bits, mut labels, mut cubes) =
            (count.next_power_of_two().ilog2(), Labels::default(), Vec::new());
        for number in 0..count {
            budget.spend(bits as usize)?;
            let mut literals =
                Vec::from_iter((0..bits).map(|bit| (bit, number >> (bits - 1 - bit) & 1 == 1)));
            cubes.push(labels.cube(&mut literals));
        }
        let alphabet = Alphabet::new(&labels);
        let letters = cubes.into_iter().map(|cube| alphabet.letters(&labels, cube)).collect();
        Ok(Self { alphabet, letters })
    }

    pub(super) fn letter(&self, number: usize) -> Letters {
        self.letters[number]
    }

    pub(super) fn context<'a>(&'a self, budget: &'a Budget) -> Context<'a> {
        Context { alphabet: &self.alphabet, budget, threads: 1 }
    }

    /// The edge of a deterministic row that reads a number. There must be one.
    pub(super) fn edge_on(
        &self,
        number: usize,
        row: &[Edge<Priority>],
        budget: &Budget,
    ) -> Result<Edge<Priority>> {
        budget.spend(row.len())?;
        for &edge in row {
            if self.alphabet.meet(edge.letters, self.letters[number], budget)? {
                return Ok(edge);
            }
        }
        unreachable!("no edge reads the number {number}")
    }
}
