//! The route for any Rabin condition: a deterministic automaton that reads the moves of a component's
//! threads, and accepts if all threads that stay do.
//!
//! It is the complement of the automaton that guesses a rejecting thread, which the pipeline determinizes.

use super::burdens::{Burden, Move, Prices};
use super::levels::Guesses;
use super::numerals::Numerals;
use super::routes::Goal;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, bound, sorted_set};
use crate::base::interner::Interner;
use crate::options::Effort;
use crate::pipeline::auto;
use crate::pipeline::plan::Plan;
use crate::prepare::trim::Trimmed;
use crate::working::condition::{Condition, shifted};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ela::Ela;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{MarkSet, Priority, State};
use crate::working::marks::DistinctMarkSets;

struct Monitor {
    /// Complete. Its letters are the sets of moves that occur together.
    dpa: Dpa,
    numerals: Numerals,
    /// The letter for each colour of the guesses.
    letters: HashMap<MarkSet, u32>,
    steps: HashMap<(State, u32), Edge<Priority>>,
}

impl Monitor {
    /// The monitor with this number, for the steps with the given `colours`.
    fn new(
        number: u32,
        colours: &[MarkSet],
        events: &Interner<u32>,
        prices: &Prices,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut sets, mut letters) = (Interner::default(), HashMap::default());
        for &colour in colours {
            budget.spend(1 + events[colour].len())?;
            let moves = events[colour].iter().filter_map(|&burden| match prices.burdens.values()[burden] {
                Burden::Show(monitor, step) if monitor == number => Some(step),
                _ => None,
            });
            letters.insert(colour, sets.intern(&Vec::from_iter(moves)));
        }
        let numerals = Numerals::new(sets.len(), budget)?;
        let cx = numerals.context(budget);
        let rejecting = some_thread_rejects(&sets, &prices.monitors[number], &numerals, cx)?;
        let mut dpa = auto::determinize(&rejecting, &Plan::new(Effort::Medium), cx)?.into_dpa();
        dpa.complement(cx)?;
        Ok(Self { dpa, numerals, letters, steps: HashMap::default() })
    }

    fn priority_bound(&self) -> u32 {
        u32::new(bound(self.dpa.graph().edges().iter().map(|edge| &edge.colour)))
    }

    fn step(&mut self, state: State, colour: MarkSet, budget: &Budget) -> Result<Edge<Priority>> {
        let letter = self.letters[&colour];
        if let Some(&edge) = self.steps.get(&(state, letter)) {
            return Ok(edge);
        }
        let edge = self.numerals.edge_on(letter.index(), &self.dpa.graph()[state], budget)?;
        self.steps.insert((state, letter), edge);
        Ok(edge)
    }
}

/// Waits in its first state, and then follows one thread. Copy `c` is its state `c + 1`.
fn some_thread_rejects(sets: &Interner<Move>, goal: &Goal, numerals: &Numerals, cx: Context) -> Result<Ela> {
    let moves = sets.slices();
    let copies = bound(moves.items().iter().flat_map(|step| [&step.from, &step.to]));
    let mut rows = IdVec::<State, _>::filled(Vec::new(), copies + 1, cx.budget)?;
    let (waits, mut marks) = (goal.marks.mark_bound().max(goal.condition.set_count()), goal.marks.clone());
    let waiting = Edge { letters: cx.alphabet.all(), target: State::FIRST, colour: marks.add([waits]) };
    rows[State::FIRST].push(waiting);
    for (letter, step) in moves.entries() {
        cx.budget.spend(1)?;
        let edge = Edge { letters: numerals.letter(letter.index()), target: step.to.after(1), ..waiting };
        rows[State::FIRST].push(edge);
        rows[step.from.after(1)].push(edge.with_colour(step.colour));
    }
    let mut graph = Graph::default();
    rows.iter_mut().try_for_each(|row| graph.push_row(row, cx))?;
    let condition =
        Condition::Formula(Acceptance::all([Acceptance::fin(waits), goal.condition.clone().dual()]));
    Ok(Ela { initial: vec![State::FIRST], graph, marks, condition })
}

/// The product of the guesses with all monitors.
pub(super) fn monitored(Guesses { ela, events }: Guesses, prices: &Prices, cx: Context) -> Result<Ela> {
    // Each set of moves that is in no accepting run anyway is a letter less.
    let guesses = Trimmed::new(&ela, cx)?;
    if guesses.len() == 0 {
        return Ok((*guesses).clone());
    }
    let colours = sorted_set(guesses.graph.edges().iter().map(|edge| edge.colour));
    let (mut monitors, mut demands) = (Vec::new(), prices.demands.clone());
    let mut first_mark = u32::new(prices.granted.len());
    for number in u32::below(prices.monitors.len()) {
        let monitor = Monitor::new(number, &colours, &events, prices, cx.budget)?;
        let priorities = monitor.priority_bound();
        demands.push(shifted(&Acceptance::parity(Parity::MinEven, priorities), first_mark));
        monitors.push((monitor, first_mark));
        first_mark += priorities;
    }

    // A state is a level, then the state of each monitor.
    let (mut states, mut key) = (Interner::default(), vec![State::FIRST; monitors.len() + 1]);
    for &level in &guesses.initial {
        key[0] = level;
        states.intern(&key);
    }
    let (mut graph, mut row) = (Graph::default(), Vec::new());
    let (mut marks, mut seen) = (DistinctMarkSets::default(), Vec::new());
    while graph.len() < states.len() {
        let source = states[graph.next_state()].to_vec();
        for edge in &guesses.graph[source[0]] {
            key[0] = edge.target;
            seen.extend(&guesses.marks[edge.colour]);
            for (index, (monitor, first_mark)) in monitors.iter_mut().enumerate() {
                let step = monitor.step(source[index + 1], edge.colour, cx.budget)?;
                key[index + 1] = step.target;
                seen.push(*first_mark + step.colour.number());
            }
            cx.budget.spend(seen.len())?;
            cx.budget.reserve(states.growth(1))?;
            let (target, colour) = (State::from_number(states.intern(&key)), marks.number(seen.drain(..)));
            row.push(Edge { letters: edge.letters, target, colour });
        }
        cx.budget.check_states(states.len())?;
        graph.push_row(&mut row, cx)?;
    }
    let (initial, condition) = (State::below(guesses.initial.len()), Acceptance::all(demands));
    Ok(Ela {
        initial: initial.collect(),
        graph,
        marks: marks.finish(),
        condition: Condition::Formula(condition),
    })
}
