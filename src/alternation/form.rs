//! An alternating automaton in the form that the removal of alternation works on.

use crate::automaton::Automaton;
use crate::automaton::acceptance::Acceptance;
use crate::automaton::label::LabelId;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::rows::Rows;
use crate::cycles::digraph::Link;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::ela::Marking;
use crate::working::ids::{MarkSet, State};
use crate::working::marks::MarkSets;

/// One of the ways in which an edge goes on: to this state, with these marks.
pub(super) type Fork = (State, MarkSet);

/// An edge. Whoever takes it must go on along all its forks.
#[derive(Clone, Debug)]
pub(super) struct Choice {
    /// Not empty.
    pub(super) letters: Letters,
    /// A sorted set. Without forks, nothing is left to do.
    pub(super) forks: Vec<Fork>,
}

/// A word is accepted if edges can be chosen, from all states of one start, so that each infinite path
/// along their forks meets the condition. Such a path is a *thread*.
#[derive(Clone, Debug)]
pub(super) struct Alternating {
    pub(super) starts: Vec<Vec<State>>,
    pub(super) choices: IdVec<State, Vec<Choice>>,
    /// A word with any other letter is rejected, even if no thread is left to read it.
    pub(super) letters: Letters,
    pub(super) marks: MarkSets,
    /// Without complemented sets.
    pub(super) condition: Acceptance,
}

impl Alternating {
    /// The automaton with its states as they are, where `letters` translates the labels.
    pub(super) fn new(
        automaton: &Automaton,
        letters: &dyn Fn(LabelId) -> Letters,
        cx: Context,
    ) -> Result<Self> {
        let Marking { formula, marks, of_stored } = Marking::new(automaton, cx.budget)?;
        let mut choices = IdVec::<State, _>::filled(Vec::new(), automaton.state_count(), cx.budget)?;
        let (mut known, mut read) = (vec![None; automaton.labels.len()], Letters::NONE);
        for (number, (source, edge)) in automaton.edges.entries().enumerate() {
            let (targets, colour) = (automaton.targets(number), of_stored[edge.marks.index()]);
            cx.budget.spend(targets.len())?;
            let letters = *known[edge.label.0.index()].get_or_insert_with(|| letters(edge.label));
            if !letters.is_empty() {
                let forks = targets.iter().map(|&target| (State::from_number(target), colour)).collect();
                choices[State::from_number(source)].push(Choice { letters, forks });
                read = cx.or(read, letters)?;
            }
        }
        let starts = automaton.starts().map(|start| start.iter().copied().map(State::from_number).collect());
        Ok(Self { starts: starts.collect(), choices, letters: read, marks, condition: formula })
    }

    pub(super) fn len(&self) -> usize {
        self.choices.len()
    }

    /// The forks of all edges of a state.
    pub(super) fn forks(&self, state: State) -> impl Iterator<Item = Fork> {
        self.choices[state].iter().flat_map(|choice| choice.forks.iter().copied())
    }

    /// The graph in which threads move.
    pub(super) fn skeleton(&self, budget: &Budget) -> Result<Rows<Link<MarkSet>>> {
        let mut graph = Rows::default();
        for state in State::below(self.len()) {
            self.forks(state).for_each(|(target, colour)| graph.push(Link { target, colour }));
            graph.end_row();
            budget.spend(1 + graph[state].len())?;
        }
        budget.check_edges(graph.items().len())?;
        Ok(graph)
    }
}
