//! Brings automata under one alphabet, matching their propositions by name, and spells its words.

use super::alphabet::{Alphabet, Letters};
use super::context::Context;
use super::ela::Ela;
use super::lasso::Lasso;
use crate::automaton::Automaton;
use crate::automaton::label::Labels;
use crate::automaton::word::Word;
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// The letters of several automata, and the account of a question about them.
pub(crate) struct SharedAlphabet<'a> {
    alphabet: Alphabet,
    budget: &'a Budget,
    /// Those of the first automaton, then the new ones of each other.
    propositions: Vec<String>,
}

impl<'a> SharedAlphabet<'a> {
    /// Also gives the working form of each automaton. There must be at least one.
    pub(crate) fn new<const N: usize>(
        automata: [&Automaton; N],
        budget: &'a Budget,
    ) -> Result<(Self, [Ela; N])> {
        let (mut propositions, mut numbers) = (Vec::new(), HashMap::default());
        for name in automata.iter().flat_map(|automaton| automaton.propositions()) {
            budget.spend(1)?;
            numbers.entry(name).or_insert_with(|| {
                propositions.push(name.clone());
                propositions.len() as u32 - 1
            });
        }
        let widened = automata
            .iter()
            .map(|automaton| automaton.among(&propositions, budget))
            .collect::<Result<Vec<_>>>()?;
        let automata: [&Automaton; N] = std::array::from_fn(|index| widened[index].as_ref());
        let mut labels = automata[0].labels.clone();
        let mut copies = [(); N].map(|()| HashMap::default());
        for (automaton, copies) in automata.iter().zip(&mut copies).skip(1) {
            let renamed: Vec<u32> = automaton.propositions().iter().map(|name| numbers[name]).collect();
            for edge in automaton.edges.items() {
                budget.spend(1)?;
                labels.import(&automaton.labels, edge.label, |p| renamed[p as usize], copies, budget)?;
            }
        }
        let shared = Self { alphabet: Alphabet::new(&labels), budget, propositions };
        let mut working = Vec::new();
        for (automaton, copies) in automata.iter().zip(&copies) {
            let letters =
                |label| shared.alphabet.letters(&labels, copies.get(&label).copied().unwrap_or(label));
            working.push(Ela::with_letters(automaton, letters, shared.context())?);
        }
        Ok((shared, std::array::from_fn(|_| working.remove(0))))
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context { alphabet: &self.alphabet, budget: self.budget, threads: 1 }
    }

    /// The public form of a word of single letters. It gives every proposition a value.
    pub(crate) fn spell(&self, word: &Lasso<Letters>) -> Result<Word> {
        let (mut labels, mut known) = (Labels::default(), HashMap::default());
        let Lasso { prefix, cycle } = word.try_map(|letter| {
            if let Some(&label) = known.get(&letter) {
                return Ok(label);
            }
            self.budget.spend(self.propositions.len())?;
            let mut literals: Vec<_> = (0..self.propositions.len() as u32).map(|p| (p, false)).collect();
            self.alphabet.one_of(
                letter,
                |proposition| literals[proposition as usize].1 = true,
                self.budget,
            )?;
            Ok(*known.entry(letter).or_insert(labels.cube(&mut literals)))
        })?;
        Ok(Word { propositions: self.propositions.clone(), labels: Box::new(labels), prefix, cycle })
    }
}
