//! The states of one component as its route sees them: as they are, or copied until the condition is a parity one.

use super::form::{Alternating, Fork};
use super::numerals::Numerals;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, sorted_set};
use crate::construct::acd_transform::acd_transform;
use crate::working::condition::Condition;
use crate::working::ela::Ela;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{MarkSet, Priority, State};

/// A copy of a state. A thread may enter the component by any copy of its state.
pub(super) struct StateCopy<C> {
    pub(super) original: State,
    /// For each fork that stays in the component, in ascending order: the copy that it leads to, and its colour.
    steps: Vec<(Fork, State, C)>,
}

pub(super) type Copies<C> = IdVec<State, StateCopy<C>>;

impl<C: Copy> StateCopy<C> {
    /// `None` if the fork leaves the component.
    pub(super) fn step(&self, fork: Fork) -> Option<(State, C)> {
        let (_, target, colour) = self.steps[self.steps.binary_search_by_key(&fork, |step| step.0).ok()?];
        Some((target, colour))
    }

    pub(super) fn colours(&self) -> impl Iterator<Item = C> {
        self.steps.iter().map(|step| step.2)
    }
}

/// The forks of a state that stay in the sorted `component`, each with the place of its target there.
fn inner_forks(automaton: &Alternating, state: State, component: &[State]) -> Vec<(Fork, State)> {
    let placed = |fork: Fork| Some((fork, State::new(component.binary_search(&fork.0).ok()?)));
    sorted_set(automaton.forks(state).filter_map(placed))
}

/// One copy of each state of a component.
pub(super) fn single_copies<C>(
    automaton: &Alternating,
    component: &[State],
    colour: fn(MarkSet) -> C,
) -> Copies<C> {
    let copy = |&original: &State| {
        let forks = inner_forks(automaton, original, component).into_iter();
        StateCopy { original, steps: forks.map(|(fork, place)| (fork, place, colour(fork.1))).collect() }
    };
    component.iter().map(copy).collect()
}

/// The fewest copies for a parity condition, with the lowest priorities. To the ACD transform, the component is a deterministic
/// automaton that reads which fork is taken.
pub(super) fn parity_copies<C>(
    automaton: &Alternating,
    component: &[State],
    colour: fn(Priority) -> C,
    budget: &Budget,
) -> Result<Copies<C>> {
    let rows = Vec::from_iter(component.iter().map(|&state| inner_forks(automaton, state, component)));
    let numerals = Numerals::new(rows.iter().map(Vec::len).max().unwrap_or(0), budget)?;
    let (cx, mut graph, mut row) = (numerals.context(budget), Graph::default(), Vec::new());
    for forks in &rows {
        for (number, &((_, colour), target)) in forks.iter().enumerate() {
            row.push(Edge { letters: numerals.letter(number), target, colour });
        }
        graph.push_row(&mut row, cx)?;
    }
    budget.spend(automaton.marks.len() + automaton.condition.terms().len())?;
    let (marks, condition) = (automaton.marks.clone(), Condition::Formula(automaton.condition.clone()));
    let dpa = acd_transform(&Ela { initial: vec![State::FIRST], graph, marks, condition }, cx)?;

    let mut copies = IdVec::default();
    for (row, class) in dpa.graph().rows().zip(dpa.classes().iter()) {
        let mut steps = Vec::new();
        for (number, &(fork, _)) in rows[class.index()].iter().enumerate() {
            let edge = numerals.edge_on(number, row, budget)?;
            steps.push((fork, edge.target, colour(edge.colour)));
        }
        copies.push(StateCopy { original: component[class.index()], steps });
    }
    Ok(copies)
}
