//! Restricts an automaton to the runs that end up in some of its accepting cycles.
//!
//! States that cannot reach those cycles go. Marks that make no difference are made alike, so that more
//! states simulate each other and hope sets get fewer stages.

use super::trim::Trimmed;
use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{IdVec, sorted_set};
use crate::cycles::acd::{Acd, NodeId};
use crate::cycles::components::Components;
use crate::working::condition::{Condition, finite_marks, named_marks, restrict};
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::graph::Edge;
use crate::working::ids::{MarkSet, State};
use crate::working::marks::DistinctMarkSets;

/// An automaton for the same words, with only what matters to its accepting runs.
pub(crate) fn restrict_to_accepting(ela: &Ela, cx: Context) -> Result<Trimmed> {
    let mut acd = Acd::of(ela, cx.budget)?;
    let cycles = acd.accepting_roots(cx.budget)?;
    restrict_to_cycles(ela, &mut acd, &cycles, None, cx)
}

/// The automaton for the runs of `ela` that accept and end up in `cycles`, nodes of its decomposition.
/// These must share no state, or be all the maximal accepting cycles.
///
/// Runs that fail a `stronger` formula, one that implies the automaton's, may be left out.
pub(crate) fn restrict_to_cycles(
    ela: &Ela,
    acd: &mut Acd,
    cycles: &[NodeId],
    stronger: Option<&Acceptance>,
    cx: Context,
) -> Result<Trimmed> {
    let (survey, components) =
        (Survey::new(ela, acd, cycles, cx.budget)?, Components::of_graph(&ela.graph, cx.budget)?);
    let useful = components.reaching(&ela.graph, |state| survey.cycles_through[state] > 0, cx.budget)?;
    let Condition::Formula(formula) = &ela.condition else {
        return Trimmed::by_construction(ela.reachable_part(|state| useful[state], cx)?, cx);
    };
    let mut palette = Palette::new(ela, stronger.unwrap_or(formula), &survey, &components);
    let initial: Vec<State> = ela.initial.iter().copied().filter(|&state| useful[state]).collect();
    let change = |number: usize, edge: Edge<MarkSet>| {
        let colour = palette.colour(survey.roles[number], edge.colour, ela);
        useful[edge.target].then_some(edge.with_colour(colour))
    };
    let (graph, _) = ela.graph.rebuild(&initial, change, cx)?;
    let restricted = Ela {
        initial: graph.states().take(initial.len()).collect(),
        graph,
        marks: palette.sets.finish(),
        condition: Condition::Formula(palette.formula),
    };
    // Under a stronger formula, a cycle may have shrunk or vanished.
    if stronger.is_some() {
        restrict_to_accepting(&restricted, cx)
    } else {
        Trimmed::by_construction(restricted, cx)
    }
}

/// What an edge can be to the runs that are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It is taken finitely often.
    Passing,
    Recurring,
    /// It recurs in a cycle all of whose subcycles accept.
    Safe,
}

/// What the chosen cycles hold.
struct Survey {
    /// By the number of the edge.
    roles: Vec<Role>,
    cycles_through: IdVec<State, u32>,
    /// Sorted.
    marks: Vec<u32>,
}

impl Survey {
    fn new(ela: &Ela, acd: &mut Acd, cycles: &[NodeId], budget: &Budget) -> Result<Self> {
        let mut roles = vec![Role::Passing; ela.graph.edges().len()];
        let (mut cycles_through, mut marks) = (IdVec::filled(0, ela.len(), budget)?, Vec::new());
        for &cycle in cycles {
            let role = if acd.is_leaf(cycle, budget)? { Role::Safe } else { Role::Recurring };
            acd.edges(cycle, ela, budget)?.into_iter().for_each(|edge| roles[edge] = role);
            let node = acd.node(cycle);
            budget.spend(node.states.len() + node.marks.len())?;
            node.states.iter().for_each(|&state| cycles_through[state] += 1);
            marks.extend(&node.marks);
        }
        Ok(Self { roles, cycles_through, marks: sorted_set(marks) })
    }

    /// Whether every run that keeps to the edges of the cycles keeps to one safe cycle.
    fn is_weak(&self) -> bool {
        !self.roles.contains(&Role::Recurring) && self.cycles_through.iter().all(|&count| count <= 1)
    }

    /// Whether a run can take both edges of the cycles and passing ones infinitely often.
    fn mixes_with_passing_edges(&self, ela: &Ela, components: &Components) -> bool {
        let mut has_cycle = components.table(false);
        self.cycles_through
            .entries()
            .for_each(|(state, &count)| has_cycle[components.of(state)] |= count > 0);
        ela.graph.entries().zip(&self.roles).any(|((source, edge), &role)| {
            role == Role::Passing && components.same(source, edge.target) && has_cycle[components.of(source)]
        })
    }
}

/// The condition of the restricted automaton, and the marks of its edges.
struct Palette {
    formula: Acceptance,
    sets: DistinctMarkSets,
    /// The marks that the formula still names.
    named: Vec<u32>,
    passing: MarkSet,
    /// If more marks never hurt, all of them: the best that an edge can have.
    best: Option<MarkSet>,
    /// Whether recurring edges are as good as safe ones.
    all_safe: bool,
    /// What each old set of marks has become.
    narrowed: IdVec<MarkSet, Option<MarkSet>>,
}

impl Palette {
    fn new(ela: &Ela, formula: &Acceptance, survey: &Survey, components: &Components) -> Self {
        let mut formula = restrict(formula.terms(), |mark| survey.marks.binary_search(&mark).is_ok());
        let all_safe = formula.terms() == [Term::Constant(true)] || survey.is_weak();
        if all_safe {
            formula = Acceptance::inf(0);
        }
        let (named, mut sets) = (named_marks(formula.terms()), DistinctMarkSets::default());
        let monotone = finite_marks(formula.terms()).next().is_none();
        // Runs on passing edges must reject. Without `Fin` they do so by seeing no mark, unless they
        // can pick marks up from the cycles. Otherwise a new mark forbids them.
        let passing = if monotone && !survey.mixes_with_passing_edges(ela, components) {
            sets.number([])
        } else {
            let forbidden = formula.set_count();
            formula = Acceptance::all([Acceptance::fin(forbidden), formula]);
            sets.number([forbidden])
        };
        let best = monotone.then(|| sets.number(named.iter().copied()));
        Self { formula, sets, named, passing, best, all_safe, narrowed: vec![None; ela.marks.len()].into() }
    }

    fn colour(&mut self, role: Role, old: MarkSet, ela: &Ela) -> MarkSet {
        match (role, self.best) {
            (Role::Passing, _) => self.passing,
            (_, Some(best)) if role == Role::Safe || self.all_safe => best,
            _ => *self.narrowed[old].get_or_insert_with(|| {
                self.sets.number(
                    ela.marks[old].iter().copied().filter(|mark| self.named.binary_search(mark).is_ok()),
                )
            }),
        }
    }
}
