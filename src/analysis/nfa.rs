//! An automaton in the form that the algorithms work on.

use super::alphabet::{Alphabet, Letters};
use super::condition::{Condition, substitute};
use super::decomposition::Decomposition;
use super::graph::{Context, Edge, Graph};
use crate::automaton::Automaton;
use crate::automaton::acceptance::Term;
use crate::automaton::label::LabelId;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// A possibly nondeterministic automaton with any condition on the marks of its edges.
#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    /// Sorted.
    pub(crate) initial: Vec<u32>,
    pub(crate) graph: Graph,
    /// The sorted marks that each colour stands for.
    pub(crate) marks: Rows<u32>,
    pub(crate) condition: Condition,
}

impl Nfa {
    /// The automaton with its states as they are, over an alphabet made for its labels.
    pub(crate) fn new(automaton: &Automaton, cx: Context) -> Result<Self> {
        Self::with_letters(automaton, |label| cx.alphabet.letters(&automaton.labels, label), cx)
    }

    /// Like [`new`](Self::new), where `letters` translates the labels.
    ///
    /// Marks are numbered afresh: one for each set, or complement of a set, that the formula names.
    pub(crate) fn with_letters(
        automaton: &Automaton,
        letters: impl Fn(LabelId) -> Letters,
        cx: Context,
    ) -> Result<Self> {
        let terms = automaton.acceptance.terms();
        let mut named: Vec<(bool, u32)> = (terms.iter())
            .filter_map(|term| {
                if let Term::Atom { set, complemented, .. } = *term {
                    Some((complemented, set))
                } else {
                    None
                }
            })
            .collect();
        named.sort_unstable();
        named.dedup();
        let mark = |complemented, set| named.binary_search(&(complemented, set)).ok().map(|mark| mark as u32);
        let formula = substitute(terms, |set, infinitely, complemented| {
            mark(complemented, set).map_or(Term::Constant(!infinitely), |set| Term::Atom {
                set,
                infinitely,
                complemented: false,
            })
        });

        let complements = named.partition_point(|&(complemented, _)| !complemented)..named.len();
        let (mut colours, mut colour_of, mut marks) = (Interner::default(), Vec::new(), Vec::new());
        for sets in automaton.mark_sets.slices().iter() {
            cx.budget.spend(sets.len() + complements.len())?;
            marks.clear();
            marks.extend(sets.iter().filter_map(|&set| mark(false, set)));
            marks.extend(
                complements
                    .clone()
                    .filter(|&mark| sets.binary_search(&named[mark].1).is_err())
                    .map(|mark| mark as u32),
            );
            colour_of.push(colours.intern(&marks));
        }

        let (mut graph, mut row, mut known) =
            (Graph::default(), Vec::new(), vec![None; automaton.labels.len()]);
        for edges in automaton.edges.iter() {
            for edge in edges.iter().filter(|edge| edge.label != LabelId::FALSE) {
                let letters = *known[edge.label.0 as usize].get_or_insert_with(|| letters(edge.label));
                row.push(Edge { letters, target: edge.target, colour: colour_of[edge.marks as usize] });
            }
            cx.append_row(&mut graph, &mut row)?;
        }
        let mut initial = automaton.initial.clone();
        initial.sort_unstable();
        Ok(Self { initial, graph, marks: colours.slices().clone(), condition: Condition::Formula(formula) })
    }

    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.graph.len()
    }

    /// The first of the marks that neither the edges nor the formula use.
    pub(crate) fn mark_bound(&self) -> u32 {
        let named = self.condition.formula().map_or(0, |formula| formula.set_count());
        self.marks.items().iter().map(|&mark| mark + 1).fold(named, u32::max)
    }

    pub(crate) fn decomposition(&self, budget: &Budget) -> Result<Decomposition<'_>> {
        Decomposition::new(&self.graph, &self.marks, &self.condition, budget)
    }

    pub(crate) fn is_deterministic(&self, alphabet: &Alphabet, budget: &Budget) -> Result<bool> {
        for row in self.graph.iter() {
            budget.spend(row.len())?;
            let mut covered = Letters::NONE;
            for edge in row {
                if !alphabet.and(covered, edge.letters, budget)?.is_empty() {
                    return Ok(false);
                }
                covered = alphabet.or(covered, edge.letters, budget)?;
            }
        }
        Ok(self.initial.len() <= 1)
    }
}
