//! Brings automata under one alphabet, matching their propositions by name, and spells its words.

use super::alphabet::{Alphabet, Letters};
use super::graph::{Context, Edge};
use super::lasso::Lasso;
use super::nfa::Nfa;
use crate::automaton::Automaton;
use crate::automaton::label::{LabelId, Labels};
use crate::automaton::word::Word;
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// The letters of several automata, and the account of a question about them.
pub(crate) struct Joint<'a> {
    alphabet: Alphabet,
    budget: &'a Budget,
    /// Those of the first automaton, then the new ones of each other.
    propositions: Vec<String>,
    /// Each proposition that some label tests, with the letters in which it is true; the last first.
    tested: Vec<(u32, Letters)>,
}

impl<'a> Joint<'a> {
    /// Also gives the working form of each automaton. There must be at least one.
    pub(crate) fn new<const N: usize>(
        automata: [&Automaton; N],
        budget: &'a Budget,
    ) -> Result<(Self, [Nfa; N])> {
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
        let literals = tested_literals(&mut labels, propositions.len());
        let alphabet = Alphabet::new(&labels);
        let tested = literals.into_iter().map(|(p, label)| (p, alphabet.letters(&labels, label))).collect();
        let joint = Self { alphabet, budget, propositions, tested };
        let mut nfas = Vec::new();
        for (automaton, copies) in automata.iter().zip(&copies) {
            let letters =
                |label| joint.alphabet.letters(&labels, copies.get(&label).copied().unwrap_or(label));
            nfas.push(Nfa::with_letters(automaton, letters, joint.context())?);
        }
        Ok((joint, std::array::from_fn(|_| nfas.remove(0))))
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context { alphabet: &self.alphabet, budget: self.budget, threads: 1 }
    }

    /// One of the words of a run: each of its sets holds a single letter.
    pub(crate) fn word_of(&self, run: &Lasso<Edge>) -> Result<Lasso<Letters>> {
        let mut chosen = HashMap::default();
        let word = run.try_map(|edge| {
            self.budget.spend(1)?;
            if let Some(&letter) = chosen.get(&edge.letters) {
                return Ok(letter);
            }
            let letter = self.choose(edge.letters, |_| ())?;
            chosen.insert(edge.letters, letter);
            Ok(letter)
        })?;
        Ok(word.rolled_up())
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
            self.choose(letter, |proposition| literals[proposition as usize].1 = true)?;
            Ok(*known.entry(letter).or_insert(labels.cube(&mut literals)))
        })?;
        Ok(Word { propositions: self.propositions.clone(), labels: Box::new(labels), prefix, cycle })
    }

    /// Narrows a set down to one letter, and tells which propositions had to be true for that.
    fn choose(&self, mut letters: Letters, mut note_true: impl FnMut(u32)) -> Result<Letters> {
        for &(proposition, holds) in &self.tested {
            match self.alphabet.and_not(letters, holds, self.budget)? {
                Letters::NONE => note_true(proposition),
                rest => letters = rest,
            }
        }
        Ok(letters)
    }
}

/// The propositions that the store tests, in descending order, each with its own label.
fn tested_literals(labels: &mut Labels, propositions: usize) -> Vec<(u32, LabelId)> {
    let mut tested = vec![false; propositions];
    (2..labels.len() as u32)
        .for_each(|node| tested[labels.decision(LabelId(node)).proposition as usize] = true);
    let descending = (0..propositions as u32).rev().filter(|&p| tested[p as usize]);
    descending.map(|p| (p, labels.literal(p, true))).collect()
}
