//! Direct simulation: one state can answer each edge of another with an edge that is at least as
//! good for acceptance, and go on doing so for ever.

use super::components::Components;
use super::condition::{Condition, substitute};
use super::graph::{Context, Edge, predecessors};
use super::nfa::Nfa;
use crate::automaton::acceptance::Term;
use crate::base::bit_matrix::BitMatrix;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// Which colours are at least as good as which: exchanging edges for better ones keeps a run accepting.
pub(crate) struct ColourOrder {
    /// For each colour, the atoms of the formula that it favours. The first two columns set apart the
    /// colours that decide a run alone.
    merits: BitMatrix,
}

impl ColourOrder {
    /// `None` under a predicate, about which nothing is known.
    pub(crate) fn new(nfa: &Nfa, budget: &Budget) -> Result<Option<Self>> {
        let Condition::Formula(formula) = &nfa.condition else { return Ok(None) };
        let columns = 2 + 2 * formula.set_count() as usize;
        let mut merits = BitMatrix::new(nfa.marks.len(), columns, budget)?;
        for (colour, marks) in (0..).zip(nfa.marks.iter()) {
            budget.spend(formula.terms().len())?;
            let outcome = substitute(formula.terms(), |set, infinitely, complemented| {
                let seen = marks.binary_search(&set).is_ok();
                if seen == infinitely {
                    merits.insert(colour, 2 + 2 * set + u32::from(infinitely));
                }
                if seen { Term::Constant(infinitely) } else { Term::Atom { set, infinitely, complemented } }
            });
            match outcome.terms() {
                [Term::Constant(false)] => merits.row_mut(colour).fill(0),
                [Term::Constant(true)] => merits.row_mut(colour).fill(u64::MAX),
                _ => merits.insert(colour, 0),
            }
        }
        Ok(Some(Self { merits }))
    }

    #[inline]
    pub(crate) fn at_most(&self, worse: u32, better: u32) -> bool {
        self.merits.row(worse).iter().zip(self.merits.row(better)).all(|(worse, better)| worse & !better == 0)
    }
}

/// For each state, the states that simulate it, where `answers(edge, source, answer)` says whether
/// an edge of the state `source` is a good enough answer. `None` if that takes more than `allowance` steps.
pub(crate) fn simulation(
    nfa: &Nfa,
    components: &Components,
    answers: impl Fn(&Edge, u32, &Edge) -> bool,
    mut allowance: usize,
    cx: Context,
) -> Result<Option<BitMatrix>> {
    let (graph, states) = (&nfa.graph, nfa.len());
    let mut above = by_domain(nfa, cx)?;
    let predecessors = predecessors(graph, cx.budget)?;
    // Going against the edges, a state outside all cycles is looked at once.
    let (order, mut stale) = (components.states_from_last(), vec![true; states]);
    let mut candidates = Vec::new();
    while stale.contains(&true) {
        for &state in &order {
            if !std::mem::take(&mut stale[state as usize]) {
                continue;
            }
            let (mut work, mut changed) = (states / 64, false);
            candidates.clear();
            candidates.extend(above.columns(state).filter(|&other| other != state));
            for &other in &candidates {
                for edge in &graph[state] {
                    work += graph[other].len();
                    let good = |answer: &&Edge| {
                        above.contains(edge.target, answer.target) && answers(edge, other, answer)
                    };
                    if !cx.alphabet.covers(
                        edge.letters,
                        graph[other].iter().filter(good).map(|answer| answer.letters),
                        cx.budget,
                    )? {
                        above.remove(state, other);
                        changed = true;
                        break;
                    }
                }
            }
            cx.budget.spend(work)?;
            let Some(left) = allowance.checked_sub(work) else { return Ok(None) };
            allowance = left;
            if changed {
                predecessors[state].iter().for_each(|&source| stale[source as usize] = true);
            }
        }
    }
    Ok(Some(above))
}

/// For each state, the states that have an edge on each letter on which it has one.
fn by_domain(nfa: &Nfa, cx: Context) -> Result<BitMatrix> {
    let domains: Vec<_> = nfa.graph.iter().map(|row| cx.domain(row)).collect::<Result<_>>()?;
    let mut by_domain: Vec<u32> = (0..nfa.len() as u32).collect();
    by_domain.sort_by_key(|&state| domains[state as usize]);
    let groups: Vec<&[u32]> =
        by_domain.chunk_by(|&a, &b| domains[a as usize] == domains[b as usize]).collect();
    let mut above = BitMatrix::new(nfa.len(), nfa.len(), cx.budget)?;
    for group in &groups {
        cx.budget.spend(nfa.len())?;
        for other in &groups {
            if cx
                .alphabet
                .and_not(domains[group[0] as usize], domains[other[0] as usize], cx.budget)?
                .is_empty()
            {
                other.iter().for_each(|&state| above.insert(group[0], state));
            }
        }
        group[1..].iter().for_each(|&state| above.add_row(state, group[0]));
    }
    Ok(above)
}
