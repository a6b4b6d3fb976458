//! Which languages of an automaton's states lie inside which of a deterministic automaton's.

use super::trim::Trimmed;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::NONE;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, bound};
use crate::base::numbering::Numbering;
use crate::base::rows::Rows;
use crate::cycles::cycle::Cutter;
use crate::cycles::digraph::Link;
use crate::cycles::search::CycleSearch;
use crate::working::condition::{Condition, shifted};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::domain;
use crate::working::ids::{Class, MarkSet, Priority, State};
use crate::working::marks::MarkSets;
use crate::working::product::for_each_meeting;

/// The product of the two automata, as far as it is needed to find words that only the left accepts.
struct Comparison {
    links: Rows<Link<MarkSet>>,
    colours: IdVec<MarkSet, (MarkSet, Priority)>,
    /// Whether the left side of each pair is known to accept a word that the right side rejects.
    exceeds: IdVec<State, bool>,
}

impl Comparison {
    /// The distinct `pairs` become the first states. `None` if it takes more than `allowance` steps.
    fn new(
        ela: &Trimmed,
        dpa: &Dpa,
        pairs: &[(State, State)],
        allowance: usize,
        cx: Context,
    ) -> Result<Option<Self>> {
        let (mut states, mut colours) = (Numbering::<State, _>::default(), Numbering::default());
        let (mut links, mut exceeds, mut steps) = (Rows::default(), IdVec::default(), 0);
        let mut domains = IdVec::filled(None, dpa.len(), cx.budget)?;
        pairs.iter().for_each(|&pair| _ = states.number(pair));
        while let Some(&(left, right)) = states.values().get(State::new(links.len())) {
            let (edges, answers) = (&ela.graph[left], &dpa.graph()[right]);
            let answered = match domains[right] {
                Some(known) => known,
                None => *domains[right].insert(domain(answers, cx)?),
            };
            // Every state on the left accepts some word, so a letter without an answer settles the pair.
            let mut unanswered = false;
            for edge in edges.iter().filter(|_| answered != cx.alphabet.all()) {
                unanswered =
                    unanswered || !cx.alphabet.covers(edge.letters, [answered].into_iter(), cx.budget)?;
            }
            exceeds.push(unanswered);
            steps += 1 + edges.len() * answers.len() / 8;
            if steps > allowance {
                return Ok(None);
            }
            for_each_meeting(if unanswered { &[] } else { edges }, answers, cx, |edge, answer| {
                let target = states.number((edge.target, answer.target));
                links.push(Link { target, colour: colours.number((edge.colour, answer.colour)) });
                steps += 1;
                Ok(())
            })?;
            links.end_row();
            cx.budget.reserve(states.growth())?;
        }
        Ok((steps <= allowance).then(|| Self { links, colours: colours.into_values(), exceeds }))
    }

    /// For each pair, whether its left side accepts a word that its right side rejects.
    fn decide(mut self, ela: &Trimmed, formula: &Acceptance, cx: Context) -> Result<IdVec<State, bool>> {
        let mut cutter = Cutter::default();
        let (mut cycles, components) = (cutter.cycles(&self.links, cx.budget)?, cutter.take_components());
        // Most cycles need no search: the answer is known, or the right side accepts all runs in them.
        let known = components.reaching(&self.links, |pair| self.exceeds[pair], cx.budget)?;
        cycles.retain(|cycle| {
            !known[cycle.first()] && cycle.colours().any(|colour| !self.colours[colour].1.accepts())
        });
        if cycles.is_empty() {
            return Ok(known);
        }
        let (marks, condition) = self.disagreement(ela, formula);
        let mut search = CycleSearch::new(&marks, &condition);
        for cycle in cycles {
            let pair = cycle.first();
            self.exceeds[pair] = search.holds_accepting(cycle, cx.budget)?;
        }
        components.reaching(&self.links, |pair| self.exceeds[pair], cx.budget)
    }

    /// Marks for the colours, and the condition that the left side accepts and the right side rejects.
    fn disagreement(&self, ela: &Trimmed, formula: &Acceptance) -> (MarkSets, Condition) {
        let (offset, mut marks) = (ela.mark_bound(), MarkSets::default());
        for &(colour, priority) in self.colours.iter() {
            marks.add(ela.marks[colour].iter().copied().chain([offset + priority.number()]));
        }
        let priorities = u32::new(bound(self.colours.iter().map(|(_, priority)| priority)));
        let rejects = shifted(&Acceptance::parity(Parity::MinOdd, priorities), offset);
        (marks, Condition::Formula(Acceptance::all([formula.clone(), rejects])))
    }
}

/// For each of the distinct `pairs` of a state of `ela` and one of `dpa`, whether the first accepts a
/// word that the second rejects. `None` under a predicate, or if it takes more than `allowance` steps.
fn exceeds(
    ela: &Trimmed,
    dpa: &Dpa,
    pairs: &[(State, State)],
    allowance: usize,
    cx: Context,
) -> Result<Option<Vec<bool>>> {
    let Some(formula) = ela.condition.formula() else { return Ok(None) };
    let Some(comparison) = Comparison::new(ela, dpa, pairs, allowance, cx)? else { return Ok(None) };
    Ok(Some(comparison.decide(ela, formula, cx)?.iter().copied().take(pairs.len()).collect()))
}

/// Whether `dpa` can be shown within `allowance` steps to accept every word of `ela`.
pub(crate) fn is_contained(ela: &Trimmed, dpa: &Dpa, allowance: usize, cx: Context) -> Result<bool> {
    if allowance == 0 || dpa.is_empty() {
        return Ok(false);
    }
    let pairs: Vec<_> = ela.initial.iter().map(|&state| (state, State::FIRST)).collect();
    Ok(exceeds(ela, dpa, &pairs, allowance, cx)?.is_some_and(|found| !found.contains(&true)))
}

/// The classes of a deterministic automaton, each with the states of another whose words it accepts.
pub(crate) struct Containment {
    /// A state of each class.
    pub(crate) examples: Vec<State>,
    /// For each class, its place among the examples.
    pub(crate) places: IdVec<Class, u32>,
    /// For each example, and each state of the other automaton: whether that accepts a word that it rejects.
    exceeding: Vec<bool>,
}

impl Containment {
    /// `None` under a predicate, or if it takes more than `allowance` steps.
    pub(crate) fn new(dpa: &Dpa, ela: &Trimmed, allowance: usize, cx: Context) -> Result<Option<Self>> {
        let (mut places, mut examples) = (IdVec::filled(NONE, dpa.class_bound(), cx.budget)?, Vec::new());
        for (state, &class) in dpa.classes().entries().rev() {
            if places[class] == NONE {
                places[class] = u32::new(examples.len());
                examples.push(state);
            }
        }
        if examples.len().saturating_mul(ela.len()) > allowance {
            return Ok(None);
        }
        let pairs: Vec<_> =
            examples.iter().flat_map(|&right| ela.graph.states().map(move |left| (left, right))).collect();
        Ok(exceeds(ela, dpa, &pairs, allowance, cx)?.map(|exceeding| Self { examples, places, exceeding }))
    }

    /// For each state of the other automaton, whether it accepts a word that the example at `place` rejects.
    pub(crate) fn exceeding(&self, place: u32) -> &[bool] {
        let states = self.exceeding.len() / self.examples.len();
        &self.exceeding[place.index() * states..][..states]
    }
}
