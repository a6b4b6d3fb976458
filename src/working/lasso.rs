//! Ultimately periodic sequences: of edges in a run, or of letters in a word.

use super::alphabet::Letters;
use super::condition::Condition;
use super::context::Context;
use super::ela::Ela;
use super::graph::{Edge, Graph};
use super::ids::State;
use super::marks::MarkSets;
use crate::automaton::acceptance::Acceptance;
use crate::base::HashMap;
use crate::base::error::Result;

/// A prefix, then a cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lasso<T> {
    pub(crate) prefix: Vec<T>,
    /// Not empty.
    pub(crate) cycle: Vec<T>,
}

impl<T: Copy + Eq> Lasso<T> {
    pub(crate) fn len(&self) -> usize {
        self.prefix.len() + self.cycle.len()
    }

    pub(crate) fn try_map<U>(&self, mut change: impl FnMut(T) -> Result<U>) -> Result<Lasso<U>> {
        let mut all = |items: &[T]| items.iter().map(|&item| change(item)).collect::<Result<_>>();
        Ok(Lasso { prefix: all(&self.prefix)?, cycle: all(&self.cycle)? })
    }

    /// The shortest way to write the same sequence.
    pub(crate) fn rolled_up(mut self) -> Self {
        let length = self.cycle.len();
        let repeats = |&period: &usize| {
            length.is_multiple_of(period) && self.cycle[period..] == self.cycle[..length - period]
        };
        let period = (1..length).find(repeats).unwrap_or(length);
        self.cycle.truncate(period);
        let backwards = self.prefix.iter().rev().zip(self.cycle.iter().rev().cycle());
        let shared = backwards.take_while(|(early, late)| early == late).count();
        self.prefix.truncate(self.prefix.len() - shared);
        self.cycle.rotate_right(shared % period);
        self
    }

    /// The state after each position, where the states are the positions.
    pub(crate) fn steps(&self) -> impl Iterator<Item = (T, u32)> {
        let targets = (1..self.len() as u32).chain([self.prefix.len() as u32]);
        self.prefix.iter().chain(&self.cycle).copied().zip(targets)
    }
}

impl Lasso<Letters> {
    /// An automaton for the words that take one of the letters at each position.
    pub(crate) fn automaton(&self, cx: Context) -> Result<Ela> {
        let (mut graph, mut marks, mut row) = (Graph::default(), MarkSets::default(), Vec::new());
        let colour = marks.add([]);
        for (letters, target) in self.steps() {
            row.push(Edge { letters, target: State::from_number(target), colour });
            graph.push_row(&mut row, cx)?;
        }
        let condition = Condition::Formula(Acceptance::constant(true));
        Ok(Ela { initial: vec![State::FIRST], graph, marks, condition })
    }

    /// One of those words: each of its sets holds a single letter.
    pub(crate) fn one_word(&self, cx: Context) -> Result<Self> {
        let mut chosen = HashMap::default();
        let word = self.try_map(|letters| {
            cx.budget.spend(1)?;
            if let Some(&letter) = chosen.get(&letters) {
                return Ok(letter);
            }
            let letter = cx.alphabet.one_of(letters, |_| (), cx.budget)?;
            chosen.insert(letters, letter);
            Ok(letter)
        })?;
        Ok(word.rolled_up())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rolling_up_gives_the_shortest_spelling() {
        let lasso = |prefix: &str, cycle: &str| Lasso { prefix: prefix.into(), cycle: cycle.into() };
        assert_eq!(lasso("cbab", "abab").rolled_up(), lasso("c", "ba"));
        assert_eq!(lasso("aaa", "aa").rolled_up(), lasso("", "a"));
        assert_eq!(lasso("b", "aba").rolled_up(), lasso("b", "aba"));
    }
}
