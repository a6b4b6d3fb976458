//! How many edges a state can have for one letter.

use super::Automaton;
use super::label::{Label, Labels};
use super::truth_table::{MOST_WORDS, Tabulator};
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::limits::Limits;

impl Automaton {
    /// Whether there is at most one initial state, and no state has two edges for one letter.
    ///
    /// # Errors
    /// If a limit is hit, which takes very complex labels or a very large automaton.
    pub fn is_deterministic(&self, limits: &Limits) -> Result<bool> {
        self.is_deterministic_within(&Budget::new(limits))
    }

    pub(crate) fn is_deterministic_within(&self, budget: &Budget) -> Result<bool> {
        Branching::new(self, || Ok(self.labels.clone()), budget)?.is_deterministic()
    }

    /// Whether there is a state, and each state has an edge for each letter.
    ///
    /// # Errors
    /// As for [`is_deterministic`](Self::is_deterministic).
    pub fn is_complete(&self, limits: &Limits) -> Result<bool> {
        Branching::new(self, || Ok(self.labels.clone()), &Budget::new(limits))?.is_complete()
    }
}

/// Answers both questions about one automaton.
pub(crate) struct Branching<'a> {
    automaton: &'a Automaton,
    form: Form,
    budget: &'a Budget,
}

enum Form {
    Tables(Tables),
    Diagram(Labels),
}

/// The truth tables of the labels met so far.
struct Tables {
    tabulator: Tabulator,
    /// For each label, the number of its table.
    numbers: Vec<u32>,
    words: Vec<u64>,
}

impl Tables {
    #[inline]
    fn get(&mut self, labels: &Labels, label: Label) -> &[u64] {
        let (number, length) = (&mut self.numbers[label.0 as usize], self.tabulator.words());
        if *number == NONE {
            let start = self.words.len();
            *number = (start / length) as u32;
            self.words.resize(start + length, 0);
            self.tabulator.fill(&mut self.words[start..], labels, label);
        }
        &self.words[*number as usize * length..][..length]
    }

    /// Whether no letter is in two of the labels, and whether each is in one.
    fn judge(&mut self, labels: &Labels, row: &[Label]) -> (bool, bool) {
        let (mut covered, mut twice) = ([0; MOST_WORDS], 0);
        for &label in row {
            for (covered, word) in covered.iter_mut().zip(self.get(labels, label)) {
                twice |= *covered & word;
                *covered |= word;
            }
        }
        (twice == 0, covered[..self.tabulator.words()].iter().all(|&word| word == u64::MAX))
    }
}

impl<'a> Branching<'a> {
    /// If there are many propositions, `copy_labels` is asked for the automaton's labels to compute in.
    pub(crate) fn new(
        automaton: &'a Automaton,
        copy_labels: impl FnOnce() -> Result<Labels>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let form = match Tabulator::new(&automaton.labels) {
            Some(tabulator) => Form::Tables(Tables {
                tabulator,
                numbers: budget.filled(NONE, automaton.labels.len())?,
                words: Vec::new(),
            }),
            None => Form::Diagram(copy_labels()?),
        };
        Ok(Self { automaton, form, budget })
    }

    pub(crate) fn is_deterministic(&mut self) -> Result<bool> {
        let Self { automaton, budget, .. } = *self;
        let disjoint = |row: &[Label], form: &mut Form| match form {
            Form::Tables(tables) => Ok(tables.judge(&automaton.labels, row).0),
            Form::Diagram(labels) => {
                let mut covered = Label::FALSE;
                for &label in row {
                    if labels.and(covered, label, budget)? != Label::FALSE {
                        return Ok(false);
                    }
                    covered = labels.or(covered, label, budget)?;
                }
                Ok(true)
            }
        };
        Ok(automaton.initial.len() <= 1 && self.all_rows(disjoint)?)
    }

    pub(crate) fn is_complete(&mut self) -> Result<bool> {
        let Self { automaton, budget, .. } = *self;
        let total = |row: &[Label], form: &mut Form| match form {
            Form::Tables(tables) => Ok(tables.judge(&automaton.labels, row).1),
            Form::Diagram(labels) => {
                // The union of many unrelated labels can be huge, and one of these two mostly spares it.
                let has = |value: bool| row.iter().any(|&label| labels.holds(label, |_| value));
                if row.contains(&Label::TRUE) || !has(false) || !has(true) {
                    return Ok(row.contains(&Label::TRUE));
                }
                let union = row.iter().try_fold(Label::FALSE, |sum, &label| labels.or(sum, label, budget))?;
                Ok(union == Label::TRUE)
            }
        };
        Ok(automaton.state_count() > 0 && self.all_rows(total)?)
    }

    /// Whether `holds` for the labels of each state's edges.
    fn all_rows(&mut self, holds: impl Fn(&[Label], &mut Form) -> Result<bool>) -> Result<bool> {
        let (mut seen, mut row) = (Interner::default(), Vec::new());
        for edges in self.automaton.edges.iter() {
            self.budget.spend(edges.len() + 1)?;
            row.clear();
            row.extend(edges.iter().map(|edge| edge.label));
            // Large automata repeat a few rows of labels over and over, but tables are as quick as a look-up.
            let is_new = matches!(self.form, Form::Tables(_)) || seen.len() == seen.intern(&row) as usize;
            if is_new && !holds(&row, &mut self.form)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
