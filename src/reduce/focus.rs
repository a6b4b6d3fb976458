//! Cuts an automaton down to what matters for some of its accepting cycles.

use crate::analysis::components::Components;
use crate::analysis::condition::{Condition, finite_marks, restrict};
use crate::analysis::decomposition::Decomposition;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::nfa::Nfa;
use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::error::Result;
use crate::base::interner::Interner;

/// What an edge can be to an accepting run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It is taken finitely often.
    Passing,
    Recurring,
    /// It lies in a cycle all of whose subcycles accept.
    Safe,
}

/// The automaton for the runs of `nfa` that accept and end up in `cycles`, nodes of its decomposition.
/// These must share no state, or be all the maximal accepting cycles. Runs that fail a `stronger` formula
/// may be left out.
///
/// States that cannot reach them are dropped. Marks that make no difference are made alike, so that
/// more states simulate each other.
pub(crate) fn focus(
    nfa: &Nfa,
    decomposition: &mut Decomposition,
    cycles: &[u32],
    stronger: Option<&Acceptance>,
    cx: Context,
) -> Result<Nfa> {
    let (mut roles, mut holders) = (vec![Role::Passing; nfa.graph.items().len()], vec![0u32; nfa.len()]);
    let mut present = Vec::new();
    for &cycle in cycles {
        let role = if decomposition.is_leaf(cycle, cx.budget)? { Role::Safe } else { Role::Recurring };
        decomposition.edges(cycle, &nfa.graph, &nfa.marks).for_each(|edge| roles[edge] = role);
        let node = decomposition.node(cycle);
        cx.budget.spend(node.states.len() + node.marks.len())?;
        node.states.iter().for_each(|&state| holders[state as usize] += 1);
        present.extend(&node.marks);
    }
    present.sort_unstable();
    present.dedup();
    let components = Components::of_graph(&nfa.graph, cx.budget)?;
    let component = |state: u32| components.of[state as usize] as usize;
    let useful = components.reaching(&nfa.graph, |state| holders[state as usize] > 0, cx.budget)?;
    let initial: Vec<u32> = nfa.initial.iter().copied().filter(|&state| useful[component(state)]).collect();
    let renumbered = (0..initial.len() as u32).collect();
    let keep = |edge: &Edge| useful[component(edge.target)];
    let Condition::Formula(formula) = &nfa.condition else {
        let (graph, _) = cx.rebuild(&nfa.graph, &initial, |_, edge| Some(edge).filter(keep))?;
        return Ok(Nfa {
            initial: renumbered,
            graph,
            marks: nfa.marks.clone(),
            condition: nfa.condition.clone(),
        });
    };

    let mut hopeful = vec![false; components.count];
    (0..).zip(&holders).for_each(|(state, &count)| hopeful[component(state)] |= count > 0);
    let passing_edges_recur = nfa.graph.entries().zip(&roles).any(|((source, edge), &role)| {
        role == Role::Passing && component(source) == component(edge.target) && hopeful[component(source)]
    });
    let disjoint = holders.iter().all(|&count| count <= 1);
    let mut formula =
        restrict(stronger.unwrap_or(formula).terms(), |mark| present.binary_search(&mark).is_ok());
    if formula.terms() == [Term::Constant(true)] || disjoint && !roles.contains(&Role::Recurring) {
        roles.iter_mut().filter(|role| **role == Role::Recurring).for_each(|role| *role = Role::Safe);
        formula = Acceptance::inf(0);
    }
    let mut named: Vec<u32> = (formula.terms().iter())
        .filter_map(|term| if let Term::Atom { set, .. } = *term { Some(set) } else { None })
        .collect();
    named.sort_unstable();
    named.dedup();
    let monotone = finite_marks(formula.terms()).next().is_none();

    let (mut colours, mut marks) = (Interner::default(), Vec::new());
    let passing = if monotone && !passing_edges_recur {
        colours.intern(&[])
    } else {
        let forbidden = formula.set_count();
        formula = Acceptance::all([Acceptance::fin(forbidden), formula]);
        colours.intern(&[forbidden])
    };
    let safe = monotone.then(|| colours.intern(&named));
    let mut recoloured = vec![None; nfa.marks.len()];
    let (graph, _) = cx.rebuild(&nfa.graph, &initial, |number, edge| {
        let colour = match (roles[number], safe) {
            (Role::Passing, _) => passing,
            (Role::Safe, Some(safe)) => safe,
            _ => *recoloured[edge.colour as usize].get_or_insert_with(|| {
                marks.clear();
                marks.extend(nfa.marks[edge.colour].iter().filter(|mark| named.binary_search(mark).is_ok()));
                colours.intern(&marks)
            }),
        };
        Some(Edge { colour, ..edge }).filter(keep)
    })?;
    Ok(Nfa {
        initial: renumbered,
        graph,
        marks: colours.slices().clone(),
        condition: Condition::Formula(formula),
    })
}

/// The automaton without the states from which nothing is accepted.
pub(crate) fn trim(nfa: &Nfa, cx: Context) -> Result<Nfa> {
    let mut decomposition = nfa.decomposition(cx.budget)?;
    let cycles = decomposition.accepting_roots(cx.budget)?;
    focus(nfa, &mut decomposition, &cycles, None, cx)
}
