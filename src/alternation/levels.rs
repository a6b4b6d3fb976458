//! The nondeterministic automaton that guesses a run of an alternating one, level by level.

use super::burdens::{Burden, Prices};
use super::conjunction::Conjunction;
use super::form::Alternating;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, sorted_set};
use crate::base::interner::Interner;
use crate::working::alphabet::Letters;
use crate::working::condition::Condition;
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{MarkSet, State};
use crate::working::marks::MarkSets;

/// The words of interest, as a path from position 0: for each position, its letters and the next position.
pub(super) type Words<'a> = &'a [(Letters, u32)];

/// An automaton that checks all routes but the monitors.
pub(super) struct Guesses {
    pub(super) ela: Ela,
    /// For each colour, the burdens of the step that do not carry over to the next level.
    pub(super) events: Interner<u32>,
}

/// Numbers levels. A level is a position in the words, and a set of states of which some hold up a breakpoint.
struct Levels<'a> {
    prices: &'a Prices,
    /// The position, then in ascending order twice each state, plus one if it holds up its breakpoint.
    keys: Interner<u32>,
    key: Vec<u32>,
}

impl Levels<'_> {
    /// The level of `states` after a step with the sorted `burdens`.
    fn number(
        &mut self,
        position: u32,
        states: impl Iterator<Item = State>,
        burdens: &[u32],
        cx: Context,
    ) -> Result<State> {
        let Self { prices, keys, key } = self;
        let has =
            |burden| prices.burdens.find(burden).is_some_and(|number| burdens.binary_search(&number).is_ok());
        // Once a breakpoint is passed, all threads in the component hold up the next.
        let owes = |state: State| {
            let breakpoint = prices.places[state].breakpoint.as_ref();
            breakpoint.is_some_and(|&(mark, _)| has(Burden::Owe(state)) || !has(Burden::Lose(mark)))
        };
        key.clear();
        key.push(position);
        key.extend(states.map(|state| 2 * state.number() + u32::from(owes(state))));
        key[1..].sort_unstable();
        cx.budget.spend(key.len())?;
        cx.budget.reserve(keys.growth(1))?;
        let level = State::from_number(keys.intern(key));
        cx.budget.check_states(keys.len())?;
        Ok(level)
    }
}

pub(super) fn guess(automaton: &Alternating, prices: &Prices, words: Words, cx: Context) -> Result<Guesses> {
    // Each state takes two numbers in a key.
    cx.budget.check_edges(2 * prices.places.len())?;
    let (mut levels, mut initial) =
        (Levels { prices, keys: Interner::default(), key: Vec::new() }, Vec::new());
    for start in &automaton.starts {
        initial.push(levels.number(0, start.iter().copied(), &[], cx)?);
    }
    let (mut graph, mut row, mut conjunction) = (Graph::default(), Vec::new(), Conjunction::default());
    let (mut events, mut passing, meanings) = (Interner::default(), Vec::new(), prices.burdens.values());
    while graph.len() < levels.keys.len() {
        let key = &levels.keys[graph.next_state()];
        let (letters, next) = words[key[0].index()];
        conjunction.start(cx.and(letters, automaton.letters)?, cx)?;
        for &entry in &key[1..] {
            let place = &prices.places[State::from_number(entry / 2)];
            let owing = place.breakpoint.as_ref().filter(|_| entry % 2 == 1);
            conjunction.and(owing.map_or(&place.offers, |(_, offers)| offers), cx)?;
        }
        for (letters, burdens) in conjunction.ways() {
            let states = burdens.iter().filter_map(|&burden| match meanings[burden] {
                Burden::Accept(state) => Some(state),
                _ => None,
            });
            let target = levels.number(next, states, burdens, cx)?;
            let is_event = |&&burden: &&u32| !matches!(meanings[burden], Burden::Accept(_) | Burden::Owe(_));
            passing.clear();
            passing.extend(burdens.iter().filter(is_event));
            row.push(Edge { letters, target, colour: MarkSet::from_number(events.intern(&passing)) });
        }
        graph.push_row(&mut row, cx)?;
    }
    let condition = Condition::Formula(Acceptance::all(prices.demands.iter().cloned()));
    let marks = marks(&events, prices, cx)?;
    Ok(Guesses { ela: Ela { initial: sorted_set(initial), graph, marks, condition }, events })
}

fn marks(events: &Interner<u32>, prices: &Prices, cx: Context) -> Result<MarkSets> {
    let mut marks = MarkSets::default();
    for burdens in events.slices().iter() {
        cx.budget.spend(prices.granted.len() + burdens.len())?;
        let mut present: IdVec<u32, bool> = prices.granted.clone();
        for &burden in burdens {
            match prices.burdens.values()[burden] {
                Burden::Gain(mark) => present[mark] = true,
                Burden::Lose(mark) => present[mark] = false,
                _ => {}
            }
        }
        marks.add(present.entries().filter(|&(_, &yes)| yes).map(|(mark, _)| mark));
    }
    Ok(marks)
}
