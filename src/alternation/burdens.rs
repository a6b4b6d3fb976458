//! Spells out what each edge costs under the route of its component.
//!
//! Everything that an edge does is a [`Burden`], so that fewer burdens are always at least as good. The
//! edges of a set of states are then combined by uniting their burdens, whatever the routes are.

use super::conjunction::Offer;
use super::copies::{Copies, StateCopy};
use super::form::{Alternating, Fork};
use super::routes::{Goal, Route};
use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, sorted_set};
use crate::base::numbering::Numbering;
use crate::working::condition::{finite_marks, substitute};
use crate::working::ids::{MarkSet, Priority, State};

/// The move of a thread between two copies in a monitored component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) from: State,
    pub(super) to: State,
    pub(super) colour: MarkSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Burden {
    /// The rest of the word must be accepted from this state.
    Accept(State),
    /// A thread in this state holds up the breakpoint of its component.
    Owe(State),
    /// The step gets a mark that the result has under `Fin`.
    Gain(u32),
    /// The step loses a mark that the result has under `Inf`.
    Lose(u32),
    /// The monitor with this number is shown a move.
    Show(u32, Move),
}

/// A state of the input, or a further copy of one.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub(super) offers: Vec<Offer>,
    /// If the component has a breakpoint: its mark, and the offers while the state holds it up.
    pub(super) breakpoint: Option<(u32, Vec<Offer>)>,
}

#[derive(Default)]
pub(super) struct Prices {
    /// The states of the input keep their numbers.
    pub(super) places: IdVec<State, Place>,
    pub(super) burdens: Numbering<u32, Burden>,
    /// For each mark of the result, whether a step has it unless it is lost.
    pub(super) granted: IdVec<u32, bool>,
    /// The result must meet all of these, and satisfy the monitors.
    pub(super) demands: Vec<Acceptance>,
    pub(super) monitors: IdVec<u32, Goal>,
}

impl Prices {
    pub(super) fn new(automaton: &Alternating, routes: &[Route], budget: &Budget) -> Result<Self> {
        let places = IdVec::filled(Place::default(), automaton.len(), budget)?;
        let mut prices = Self { places, ..Self::default() };
        // The routes overwrite this for their components.
        for state in State::below(automaton.len()) {
            let price = |(target, _): Fork, list: &mut Vec<Burden>| list.push(Burden::Accept(target));
            prices.places[state].offers = prices.offers(automaton, state, price, budget)?;
        }
        for route in routes {
            match route {
                Route::OneThread { states, formula } => {
                    prices.pass_marks_on(automaton, states, formula, budget)?
                }
                Route::Breakpoint(copies) => prices.add_breakpoint(automaton, copies, budget)?,
                Route::Monitor(copies, goal) => prices.add_monitor(automaton, copies, goal, budget)?,
            }
        }
        Ok(prices)
    }

    /// An offer for each edge of `state`, where `price` lists the burdens of a fork.
    fn offers(
        &mut self,
        automaton: &Alternating,
        state: State,
        price: impl Fn(Fork, &mut Vec<Burden>),
        budget: &Budget,
    ) -> Result<Vec<Offer>> {
        let (mut offers, mut list) = (Vec::new(), Vec::new());
        for edge in &automaton.choices[state] {
            edge.forks.iter().for_each(|&fork| price(fork, &mut list));
            budget.spend(1 + list.len())?;
            offers.push((edge.letters, sorted_set(list.drain(..).map(|burden| self.burdens.number(burden)))));
        }
        Ok(offers)
    }

    fn pass_marks_on(
        &mut self,
        automaton: &Alternating,
        states: &[State],
        formula: &Acceptance,
        budget: &Budget,
    ) -> Result<()> {
        // A mark gets a new one for its `Inf` atoms and another for its `Fin` atoms.
        let (first, mut atoms) = (u32::new(self.granted.len()), Numbering::<u32, (u32, bool)>::default());
        let passed_on = substitute(formula.terms(), |set, infinitely, complemented| Term::Atom {
            set: first + atoms.number((set, infinitely)),
            infinitely,
            complemented,
        });
        atoms.values().iter().for_each(|&(_, infinitely)| _ = self.granted.push(infinitely));
        // A step on which no thread stays has all `Inf` marks. If those suffice, leaving needs no mark of its own.
        let needs_own = atoms.len() == 0 || finite_marks(formula.terms()).next().is_some();
        let leaves = needs_own.then(|| self.granted.push(true));
        let leaving = leaves.map(Acceptance::inf);
        self.demands.push(Acceptance::any(leaving.into_iter().chain((atoms.len() > 0).then_some(passed_on))));

        let price = |(target, colour): Fork, list: &mut Vec<Burden>| {
            list.push(Burden::Accept(target));
            if states.binary_search(&target).is_ok() {
                list.extend(leaves.map(Burden::Lose));
                for (number, &(mark, infinitely)) in atoms.values().entries() {
                    match (infinitely, automaton.marks[colour].binary_search(&mark).is_ok()) {
                        (true, false) => list.push(Burden::Lose(first + number)),
                        (false, true) => list.push(Burden::Gain(first + number)),
                        _ => {}
                    }
                }
            }
        };
        for &state in states {
            self.places[state].offers = self.offers(automaton, state, price, budget)?;
        }
        Ok(())
    }

    /// The place of each copy. The first copy of a state takes the state's own, by which threads enter.
    fn place<C>(&mut self, copies: &Copies<C>) -> IdVec<State, State> {
        let mut seen = HashSet::default();
        let place = |copy: &StateCopy<C>| match seen.insert(copy.original) {
            true => copy.original,
            false => self.places.push(Place::default()),
        };
        copies.iter().map(place).collect()
    }

    fn add_breakpoint(
        &mut self,
        automaton: &Alternating,
        copies: &Copies<Priority>,
        budget: &Budget,
    ) -> Result<()> {
        let (places, mark) = (self.place(copies), self.granted.push(true));
        self.demands.push(Acceptance::inf(mark));
        for (number, copy) in copies.entries() {
            let price = |owes: bool| {
                let places = &places;
                move |fork: Fork, list: &mut Vec<Burden>| {
                    let Some((to, priority)) = copy.step(fork) else {
                        return list.push(Burden::Accept(fork.0));
                    };
                    list.push(Burden::Accept(places[to]));
                    if owes && !priority.accepts() {
                        list.extend([Burden::Owe(places[to]), Burden::Lose(mark)]);
                    }
                }
            };
            self.places[places[number]] = Place {
                offers: self.offers(automaton, copy.original, price(false), budget)?,
                breakpoint: Some((mark, self.offers(automaton, copy.original, price(true), budget)?)),
            };
        }
        Ok(())
    }

    fn add_monitor(
        &mut self,
        automaton: &Alternating,
        copies: &Copies<MarkSet>,
        goal: &Goal,
        budget: &Budget,
    ) -> Result<()> {
        let (places, monitor) = (self.place(copies), self.monitors.push(goal.clone()));
        for (from, copy) in copies.entries() {
            let price = |fork: Fork, list: &mut Vec<Burden>| match copy.step(fork) {
                Some((to, colour)) => {
                    list.extend([
                        Burden::Accept(places[to]),
                        Burden::Show(monitor, Move { from, to, colour }),
                    ]);
                }
                None => list.push(Burden::Accept(fork.0)),
            };
            self.places[places[from]].offers = self.offers(automaton, copy.original, price, budget)?;
        }
        Ok(())
    }
}
