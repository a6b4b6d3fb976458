//! Automata without useless states.

use std::ops::Deref;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::IdVec;
use crate::cycles::search::CycleSearch;
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::ids::State;

/// An automaton in which each state accepts some word. With no states, the language is empty.
#[derive(Clone, Debug)]
pub(crate) struct Trimmed(Ela);

impl Trimmed {
    /// The automaton without the states from which nothing is accepted. Its marks stay as they are.
    pub(crate) fn new(ela: &Ela, cx: Context) -> Result<Self> {
        let useful = useful_states(ela, cx.budget)?;
        Ok(Self(ela.reachable_part(|state| useful[state], cx)?))
    }

    /// For an automaton that was made to have no useless states. Debug builds check that.
    pub(super) fn by_construction(ela: Ela, cx: Context) -> Result<Self> {
        cx.debug_check(|cx| {
            ela.check();
            assert!(!useful_states(&ela, cx.budget)?.contains(&false), "a state accepts nothing");
            Ok(())
        })?;
        Ok(Self(ela))
    }
}

impl Deref for Trimmed {
    type Target = Ela;

    fn deref(&self) -> &Ela {
        &self.0
    }
}

/// For each state, whether some word is accepted from it.
pub(crate) fn useful_states(ela: &Ela, budget: &Budget) -> Result<IdVec<State, bool>> {
    let mut search = CycleSearch::new(&ela.marks, &ela.condition);
    let (cycles, components) = (search.cycles(&ela.graph, budget)?, search.take_components());
    let mut accepting = components.table(false);
    for cycle in cycles {
        let component = components.of(cycle.first());
        accepting[component] = search.holds_accepting(cycle, budget)?;
    }
    components.reaching(&ela.graph, |state| accepting[components.of(state)], budget)
}
