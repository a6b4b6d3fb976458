//! The default pipeline: reduce the input, determinize it part by part, and unite the parts.

use super::variants::{Variant, smallest};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::analysis::residuals::is_included;
use crate::base::error::Result;
use crate::construct::paritize::paritize;
use crate::construct::union::union;
use crate::reduce::focus::trim;
use crate::reduce::input::simplify;
use crate::reduce::parity::reduce;
use crate::reduce::plan::Plan;
use crate::reduce::split::{MOST_PARTS, Split};

/// The runs of the input that end up in one root hope set, and an automaton for their words.
struct Part {
    nfa: Nfa,
    dpa: Dpa,
}

pub(crate) fn determinize(mut nfa: Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let states = nfa.len();
    let mut deterministic = nfa.is_deterministic(cx.alphabet, cx.budget)?;
    // Paritizing gains nothing from trimming, but the search for equal languages needs it.
    if !deterministic || plan.residuals > 0 {
        nfa = trim(&nfa, cx)?;
    }
    if !deterministic {
        nfa = simplify(nfa, plan.simulation, cx)?;
        deterministic = nfa.is_deterministic(cx.alphabet, cx.budget)?;
    }
    cx.budget.report("reduce the input", states, nfa.len());
    if deterministic {
        return paritized(&nfa, plan, cx);
    } else if nfa.len() < plan.unsplit_states
        && let Some(mut dpa) = Variant::Usual.build_at_most(plan.unsplit_states, &nfa, plan, cx)?
    {
        reduce(&mut dpa, Some(&nfa), plan, cx)?;
        return Ok(dpa);
    }
    let split = if plan.split { Split::new(&nfa, plan, cx.budget)? } else { None };
    let Some(mut split) = split.filter(|split| split.len() > 1) else { return smallest(&nfa, plan, cx) };
    let mut parts: Vec<Part> = Vec::new();
    for index in 0..split.len() {
        let piece = simplify(split.part(index, cx)?, plan.simulation, cx)?;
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
    if nfa.is_deterministic(cx.alphabet, cx.budget)? {
        paritized(nfa, plan, cx)
    } else {
        smallest(nfa, plan, cx)
    }
}

fn paritized(nfa: &Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let mut dpa = paritize(nfa, cx)?;
    cx.budget.report("paritize", nfa.len(), dpa.len());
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
