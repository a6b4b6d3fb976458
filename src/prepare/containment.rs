//! Whether a deterministic automaton accepts all words of another automaton.

use super::trim::Trimmed;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::numbering::Numbering;
use crate::base::rows::Rows;
use crate::cycles::digraph::Link;
use crate::cycles::search::CycleSearch;
use crate::working::alphabet::Letters;
use crate::working::condition::{Condition, shifted};
use crate::working::context::Context;
use crate::working::graph::{Graph, domain};
use crate::working::ids::{MarkSet, Priority, State};
use crate::working::marks::MarkSets;
use crate::working::priority_marks::PriorityMarks;
use crate::working::product::for_each_meeting;

/// A word that is not accepted usually shows in a small part of the product. So cycles are looked for
/// after so many steps, and again whenever the steps have grown by this factor.
const FIRST_LOOK: usize = 256;
const GROWTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Containment {
    Holds,
    Fails,
    /// The allowance ran out, a state was not explored, or the condition is a predicate.
    Unknown,
}

/// Whether the deterministic graph `right`, from its first state, accepts every word of `left`. Its edges may
/// lead to states that have no row yet. The search takes about `allowance` steps at most.
pub(crate) fn containment(
    left: &Trimmed,
    right: &Graph<Priority>,
    allowance: usize,
    cx: Context,
) -> Result<Containment> {
    let Some(formula) = left.condition.formula() else { return Ok(Containment::Unknown) };
    let (mut product, mut next_look) = (Product::new(left, right, cx)?, FIRST_LOOK);
    loop {
        if !product.extend(next_look.min(allowance), cx)? || product.has_bad_cycle(formula, cx)? {
            return Ok(Containment::Fails);
        } else if product.is_finished() && !product.met_unexplored {
            return Ok(Containment::Holds);
        } else if product.is_finished() || product.steps >= allowance {
            return Ok(Containment::Unknown);
        }
        next_look = product.steps.saturating_mul(GROWTH);
    }
}

/// The product of the two automata without letters, as far as it has been built.
struct Product<'a> {
    left: &'a Trimmed,
    right: &'a Graph<Priority>,
    /// The letters of each state on the right, once they are known.
    domains: IdVec<State, Option<Letters>>,
    pairs: Numbering<State, (State, State)>,
    colours: Numbering<MarkSet, (MarkSet, Priority)>,
    links: Rows<Link<MarkSet>>,
    steps: usize,
    met_unexplored: bool,
}

impl<'a> Product<'a> {
    fn new(left: &'a Trimmed, right: &'a Graph<Priority>, cx: Context) -> Result<Self> {
        let (domains, mut pairs) = (IdVec::filled(None, right.len(), cx.budget)?, Numbering::default());
        left.initial.iter().for_each(|&state| _ = pairs.number((state, State::FIRST)));
        let (colours, links) = (Numbering::default(), Rows::default());
        Ok(Self { left, right, domains, pairs, colours, links, steps: 0, met_unexplored: false })
    }

    fn is_finished(&self) -> bool {
        self.links.len() == self.pairs.len()
    }

    /// Adds rows until so many steps are taken. Says false if the right side lacks an edge of the left: each
    /// state on the left accepts some word, so that shows a word which the right side rejects.
    fn extend(&mut self, steps: usize, cx: Context) -> Result<bool> {
        while !self.is_finished() && self.steps < steps {
            let (left, right) = self.pairs.values()[State::new(self.links.len())];
            self.steps += 1;
            if right.index() >= self.right.len() {
                self.met_unexplored = true;
                self.links.end_row();
                continue;
            }
            let (edges, answers) = (&self.left.graph[left], &self.right[right]);
            let answered = match self.domains[right] {
                Some(known) => known,
                None => *self.domains[right].insert(domain(answers, cx)?),
            };
            for edge in edges.iter().filter(|_| answered != cx.alphabet.all()) {
                if !cx.alphabet.covers(edge.letters, [answered].into_iter(), cx.budget)? {
                    return Ok(false);
                }
            }
            self.steps += edges.len() * answers.len() / 8;
            for_each_meeting(edges, answers, cx, |edge, answer| {
                let target = self.pairs.number((edge.target, answer.target));
                self.links.push(Link { target, colour: self.colours.number((edge.colour, answer.colour)) });
                self.steps += 1;
                Ok(())
            })?;
            self.links.end_row();
            cx.budget.check_edges(self.links.items().len() + self.pairs.len())?;
            cx.budget.reserve(self.pairs.growth())?;
        }
        Ok(true)
    }

    /// Whether the rows so far have a cycle that the left side accepts under `formula`, and the right side rejects.
    fn has_bad_cycle(&mut self, formula: &Acceptance, cx: Context) -> Result<bool> {
        let colours = self.colours.values();
        let priorities = PriorityMarks::new(colours.iter().map(|&(_, priority)| priority));
        let (offset, mut marks) = (self.left.mark_bound(), MarkSets::default());
        for &(colour, priority) in colours.iter() {
            marks.add(self.left.marks[colour].iter().copied().chain([offset + priorities.of(priority)]));
        }
        let rejects = shifted(&priorities.formula().dual(), offset);
        let condition = Condition::Formula(Acceptance::all([formula.clone(), rejects]));
        let (mut search, rows) = (CycleSearch::new(&marks, &condition), self.links.len());
        // For the time of the search, the pairs that wait are dead ends.
        (rows..self.pairs.len()).for_each(|_| self.links.end_row());
        let cycles = search.cycles(&self.links, cx.budget)?;
        self.links.truncate(rows);
        for cycle in cycles {
            // Most cycles need no search, because the right side accepts all runs in them.
            if cycle.colours().any(|colour| !colours[colour].1.accepts())
                && search.holds_accepting(cycle, cx.budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
