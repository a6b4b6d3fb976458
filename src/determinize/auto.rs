//! The default pipeline: reduce the input, determinize it part by part, and unite the parts.

use crate::analysis::decomposition::Decomposition;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::analysis::residuals::is_included;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::construct::cycle_guide::CycleGuide;
use crate::construct::explore::Explorer;
use crate::construct::hope_trees::HopeTrees;
use crate::construct::paritize::paritize;
use crate::construct::union::union;
use crate::reduce::focus::{focus, trim};
use crate::reduce::input::{simplify, superiors};
use crate::reduce::parity::reduce;
use crate::reduce::plan::Plan;

/// Each part costs a pass over the whole input. Past this many, cycles that share no state share a part.
const MOST_PARTS: usize = 64;

/// The runs of the input that end up in one root hope set, and an automaton for their words.
struct Part {
    nfa: Nfa,
    dpa: Dpa,
}

pub(crate) fn determinize(mut nfa: Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let states = nfa.len();
    let mut deterministic = nfa.is_deterministic(cx.alphabet, cx.budget)?;
    nfa = trim(&nfa, cx)?;
    if !deterministic {
        nfa = simplify(nfa, plan.simulation, cx)?;
        deterministic = nfa.is_deterministic(cx.alphabet, cx.budget)?;
    }
    cx.budget.report("reduce the input", states, nfa.len());
    if deterministic || !plan.split || nfa.condition.formula().is_none() {
        return in_one_piece(&nfa, plan, cx);
    }
    let mut decomposition = nfa.decomposition(cx.budget)?;
    let groups = root_groups(&mut decomposition, plan, cx.budget)?;
    if groups.len() <= 1 {
        return in_one_piece(&nfa, plan, cx);
    }
    let mut parts: Vec<Part> = Vec::new();
    for group in &groups {
        let piece = simplify(focus(&nfa, &mut decomposition, group, cx)?, plan.simulation, cx)?;
        if !is_redundant(&piece, parts.iter(), plan, cx)? {
            let part = Part { dpa: in_one_piece(&piece, plan, cx)?, nfa: piece };
            for earlier in (0..parts.len()).rev() {
                if is_redundant(&parts[earlier].nfa, [&part].into_iter(), plan, cx)? {
                    parts.remove(earlier);
                }
            }
            parts.push(part);
        }
    }
    parts.sort_by_key(|part| part.dpa.len());
    unite(&parts, &nfa, plan, cx)
}

/// The accepting cycles of each part. Those whose subcycles all accept go together, since one
/// breakpoint set serves them all; apart, they take longer and come out a little smaller.
fn root_groups(decomposition: &mut Decomposition, plan: &Plan, budget: &Budget) -> Result<Vec<Vec<u32>>> {
    let (mut safe, mut others) = (Vec::new(), Vec::new());
    for root in decomposition.accepting_roots(budget)? {
        if !plan.thorough && decomposition.children(root, budget)?.is_empty() {
            safe.push(root)
        } else {
            others.push(root)
        }
    }
    let mut groups = if others.len() <= MOST_PARTS {
        others.into_iter().map(|root| vec![root]).collect()
    } else {
        decomposition.disjoint_groups(&others, budget)?
    };
    groups.extend(decomposition.disjoint_groups(&safe, budget)?);
    Ok(groups)
}

fn is_redundant<'a>(
    nfa: &Nfa,
    parts: impl Iterator<Item = &'a Part>,
    plan: &Plan,
    cx: Context,
) -> Result<bool> {
    for part in parts.take(MOST_PARTS) {
        if is_included(nfa, &part.dpa, plan.redundancy, cx)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn in_one_piece(nfa: &Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let (step, mut dpa) = if nfa.initial.is_empty() || nfa.is_deterministic(cx.alphabet, cx.budget)? {
        ("paritize", paritize(nfa, cx)?)
    } else {
        let superiors = superiors(nfa, plan.superiors, cx)?;
        let trees = HopeTrees::new(CycleGuide::new(nfa, cx.budget)?, &nfa.graph, cx.budget)?;
        ("build hope trees", Explorer::new(nfa, superiors.as_ref(), trees, cx.budget)?.explore(cx)?)
    };
    cx.budget.report(step, nfa.len(), dpa.len());
    reduce(&mut dpa, Some(nfa), plan, cx)?;
    Ok(dpa)
}

/// The union of the parts of `whole`, in their order.
fn unite(parts: &[Part], whole: &Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let mut sum = parts[0].dpa.clone();
    for (index, part) in parts.iter().enumerate().skip(1) {
        if index == 1 || !is_included(&part.nfa, &sum, plan.redundancy, cx)? {
            let states = sum.len() + part.dpa.len();
            sum = union(&sum, &part.dpa, cx)?;
            cx.budget.report("unite two parts", states, sum.len());
            reduce(&mut sum, Some(whole).filter(|_| index + 1 == parts.len()), plan, cx)?;
        } else if index + 1 == parts.len() {
            reduce(&mut sum, Some(whole), plan, cx)?;
        }
    }
    Ok(sum)
}
