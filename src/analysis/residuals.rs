//! Which languages of an automaton's states lie inside which of a deterministic automaton's.

use super::components::Cutter;
use super::condition::{Condition, shifted};
use super::cycles::CycleSearch;
use super::dpa::Dpa;
use super::graph::{Context, Edge, Graph};
use super::nfa::Nfa;
use super::pairs::Pairs;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::NONE;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// For each of the distinct `pairs` of a state of `nfa` and one of `dpa`, whether the first accepts a
/// word that the second rejects. Each state of `nfa` must accept some word.
///
/// `None` under a predicate, or if the product takes more than `allowance` steps.
fn exceeds(
    nfa: &Nfa,
    dpa: &Dpa,
    pairs: &[(u32, u32)],
    allowance: usize,
    cx: Context,
) -> Result<Option<Vec<bool>>> {
    let Condition::Formula(formula) = &nfa.condition else { return Ok(None) };
    let (mut states, mut colours, mut product) = (Pairs::default(), Pairs::default(), Graph::default());
    let (mut domains, mut exceeding, mut work) = (vec![None; dpa.len()], Vec::new(), 0);
    pairs.iter().for_each(|&(left, right)| _ = states.number(left, right));
    while let Some(&(left, right)) = states.list().get(product.len()) {
        let (edges, answers) = (&nfa.graph[left], &dpa.graph[right]);
        let domain = match domains[right as usize] {
            Some(domain) => domain,
            None => *domains[right as usize].insert(cx.domain(answers)?),
        };
        let mut unanswered = false;
        for edge in edges.iter().filter(|_| domain != cx.alphabet.all()) {
            unanswered = unanswered || !cx.alphabet.covers(edge.letters, [domain].into_iter(), cx.budget)?;
        }
        exceeding.push(unanswered);
        for edge in edges.iter().filter(|_| !unanswered) {
            for answer in answers {
                if cx.alphabet.meet(edge.letters, answer.letters, cx.budget)? {
                    let (target, colour) = (
                        states.number(edge.target, answer.target),
                        colours.number(edge.colour, answer.colour),
                    );
                    product.push(Edge { letters: edge.letters, target, colour });
                }
            }
        }
        product.end_row();
        cx.budget.spend(edges.len() * answers.len())?;
        work += 1 + product[product.len() as u32 - 1].len() + edges.len() * answers.len() / 8;
        if work > allowance {
            return Ok(None);
        }
    }

    let mut cutter = Cutter::default();
    let mut cycles = cutter.cut_graph(&product, cx.budget)?;
    let components = cutter.components;
    let component = |state: u32| components.of[state as usize] as usize;
    // Most cycles need no search: the right side accepts all runs in them, or the answer is known.
    let mut reaching = components.reaching(&product, |state| exceeding[state as usize], cx.budget)?;
    cycles.retain(|cycle| {
        !reaching[component(cycle.state(0))]
            && cycle.arcs.iter().any(|arc| colours.list()[arc.colour as usize].1 % 2 == 1)
    });
    if !cycles.is_empty() {
        let (marks, condition) = disagreement(nfa, formula, colours.list());
        let mut search = CycleSearch::new(&marks, &condition);
        for cycle in cycles {
            let (state, cycle) = (cycle.state(0), search.marked(cycle));
            exceeding[state as usize] |= search.any(cycle, true, cx.budget)?.is_some();
        }
        reaching = components.reaching(&product, |state| exceeding[state as usize], cx.budget)?;
    }
    Ok(Some((0..pairs.len() as u32).map(|pair| reaching[component(pair)]).collect()))
}

/// Marks for pairs of a colour of `nfa` and a priority, and the condition that the colours accept and the
/// priorities reject.
fn disagreement(nfa: &Nfa, formula: &Acceptance, colours: &[(u32, u32)]) -> (Rows<u32>, Condition) {
    let (offset, mut marks) = (nfa.mark_bound(), Rows::default());
    for &(colour, priority) in colours {
        nfa.marks[colour].iter().for_each(|&mark| marks.push(mark));
        marks.push_row(&[offset + priority]);
    }
    let priorities = colours.iter().map(|&(_, priority)| priority + 1).max().unwrap_or(0);
    let rejects = shifted(&Acceptance::parity(Parity::MinOdd, priorities), offset);
    (marks, Condition::Formula(Acceptance::all([formula.clone(), rejects])))
}

/// Whether `dpa` can be shown within `allowance` steps to accept every word of `nfa`, whose states
/// must each accept some word.
pub(crate) fn is_included(nfa: &Nfa, dpa: &Dpa, allowance: usize, cx: Context) -> Result<bool> {
    if allowance == 0 || dpa.len() == 0 {
        return Ok(false);
    }
    let pairs: Vec<_> = nfa.initial.iter().map(|&state| (state, 0)).collect();
    Ok(exceeds(nfa, dpa, &pairs, allowance, cx)?.is_some_and(|found| !found.contains(&true)))
}

/// The classes of a deterministic automaton, each with the states of another whose words it accepts.
pub(crate) struct Residuals {
    /// A state of each class.
    pub(crate) examples: Vec<u32>,
    /// For each class, its place among the examples.
    pub(crate) places: Vec<u32>,
    /// For each example, and each state of the other automaton: whether that accepts a word that it rejects.
    exceeding: Vec<bool>,
}

impl Residuals {
    /// `None` if that takes more than `allowance` steps. Each state of `nfa` must accept some word.
    pub(crate) fn new(dpa: &Dpa, nfa: &Nfa, allowance: usize, cx: Context) -> Result<Option<Self>> {
        let (mut places, mut examples) = (vec![NONE; dpa.class_bound()], Vec::new());
        for (state, &class) in dpa.classes.iter().enumerate().rev() {
            if places[class as usize] == NONE {
                places[class as usize] = examples.len() as u32;
                examples.push(state as u32);
            }
        }
        if examples.len().saturating_mul(nfa.len()) > allowance {
            return Ok(None);
        }
        let pairs: Vec<_> =
            examples.iter().flat_map(|&right| (0..nfa.len() as u32).map(move |left| (left, right))).collect();
        Ok(exceeds(nfa, dpa, &pairs, allowance, cx)?.map(|exceeding| Self { examples, places, exceeding }))
    }

    /// For each state of the other automaton, whether it accepts a word that the example at `place` rejects.
    pub(crate) fn exceeding(&self, place: u32) -> &[bool] {
        let states = self.exceeding.len() / self.examples.len();
        &self.exceeding[place as usize * states..][..states]
    }
}

/// Gives two states of `dpa` the same class exactly if they have the same language, unless that takes
/// more than `allowance` steps, and says whether any classes were joined. `nfa` must have the language
/// of `dpa`, and no state that accepts nothing.
///
/// The language of a state of `dpa` is a union of languages of states of `nfa`, so those that it
/// includes identify it. That costs one product, where comparing states pairwise would cost many.
pub(crate) fn classify(dpa: &mut Dpa, nfa: &Nfa, allowance: usize, cx: Context) -> Result<bool> {
    if allowance == 0 || dpa.classes.iter().all(|&class| class == dpa.classes[0]) {
        return Ok(false);
    }
    let Some(residuals) = Residuals::new(dpa, nfa, allowance, cx)? else { return Ok(false) };
    let (mut languages, examples) = (Interner::default(), residuals.examples.len());
    let classes =
        Vec::from_iter((0..examples as u32).map(|place| languages.intern(residuals.exceeding(place))));
    dpa.classes.iter_mut().for_each(|class| *class = classes[residuals.places[*class as usize] as usize]);
    Ok(languages.len() < examples)
}
