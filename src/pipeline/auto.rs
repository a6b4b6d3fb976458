//! The default pipeline: reduce the input, determinize it part by part, and unite the parts.

use super::plan::Plan;
use super::reduce::reduce;
use super::variants::{Variant, smallest};
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::construct::acd_transform::acd_transform;
use crate::construct::combine::union;
use crate::minimize::priorities::Normalized;
use crate::prepare::containment::is_contained;
use crate::prepare::restrict::restrict_to_accepting;
use crate::prepare::simplify::simplify;
use crate::prepare::split::{SafeCycles, Split};
use crate::prepare::trim::Trimmed;
use crate::verify::audit::{Subject, audit};
use crate::working::context::Context;
use crate::working::ela::Ela;

/// The runs of the input that end up in one root hope set, and an automaton for their words.
struct Part {
    ela: Trimmed,
    dpa: Normalized,
}

pub(crate) fn determinize(input: &Ela, plan: &Plan, cx: Context) -> Result<Normalized> {
    let mut deterministic = input.is_deterministic(cx)?;
    // The ACD transform gains nothing from trimming, but the search for equal languages needs it.
    if deterministic && plan.residuals == 0 {
        return transformed(input, None, plan, cx);
    }
    let mut ela = restrict_to_accepting(input, cx)?;
    if !deterministic {
        ela = simplify(ela, plan.simulation, cx)?;
        deterministic = ela.is_deterministic(cx)?;
    }
    audit("reduce the input", Subject::Ela(input), Subject::Ela(&ela), cx)?;
    cx.budget.report("reduce the input", input.len(), ela.len());
    if deterministic {
        return transformed(&ela, Some(&ela), plan, cx);
    } else if ela.len() < plan.unsplit_states
        && let Some(dpa) = Variant::Usual.build_at_most(plan.unsplit_states, &ela, plan, cx)?
    {
        return reduce(dpa, Some(&ela), plan, cx);
    }
    let safe_cycles = if plan.thorough { SafeCycles::Apart } else { SafeCycles::Together };
    let split = if plan.split { Split::new(&ela, safe_cycles, cx.budget)? } else { None };
    let Some(mut split) = split.filter(|split| split.len() > 1) else { return smallest(&ela, plan, cx) };
    let mut parts: Vec<Part> = Vec::new();
    for index in 0..split.len() {
        let piece = simplify(split.part(index, cx)?, plan.simulation, cx)?;
        if !is_redundant(&piece, parts.iter(), plan, cx)? {
            let part = Part { dpa: in_one_piece(&piece, plan, cx)?, ela: piece };
            for earlier in (0..parts.len()).rev() {
                if is_redundant(&parts[earlier].ela, [&part].into_iter(), plan, cx)? {
                    parts.remove(earlier);
                }
            }
            parts.push(part);
        }
    }
    parts.sort_by_key(|part| part.dpa.len());
    let sum = unite(&parts, &ela, plan, cx)?;
    audit("split and unite", Subject::Ela(&ela), Subject::Dpa(&sum), cx)?;
    Ok(sum)
}

fn is_redundant<'a>(
    ela: &Trimmed,
    parts: impl Iterator<Item = &'a Part>,
    plan: &Plan,
    cx: Context,
) -> Result<bool> {
    for part in parts.take(Cutoff::SeparateParts.get()) {
        if is_contained(ela, &part.dpa, plan.redundancy, cx)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn in_one_piece(ela: &Trimmed, plan: &Plan, cx: Context) -> Result<Normalized> {
    if ela.is_deterministic(cx)? { transformed(ela, Some(ela), plan, cx) } else { smallest(ela, plan, cx) }
}

fn transformed(ela: &Ela, trimmed: Option<&Trimmed>, plan: &Plan, cx: Context) -> Result<Normalized> {
    let dpa = acd_transform(ela, cx)?;
    audit("paritize", Subject::Ela(ela), Subject::Dpa(&dpa), cx)?;
    cx.budget.report("paritize", ela.len(), dpa.len());
    reduce(dpa, trimmed, plan, cx)
}

/// The union of the parts of `whole`, in their order.
fn unite(parts: &[Part], whole: &Trimmed, plan: &Plan, cx: Context) -> Result<Normalized> {
    let mut sum = parts[0].dpa.clone();
    for (index, part) in parts.iter().enumerate().skip(1) {
        if index == 1 || !is_contained(&part.ela, &sum, plan.redundancy, cx)? {
            let both = union(&sum, &part.dpa, cx)?;
            cx.budget.report("unite two parts", sum.len() + part.dpa.len(), both.len());
            sum = reduce(both, Some(whole).filter(|_| index + 1 == parts.len()), plan, cx)?;
        } else if index + 1 == parts.len() {
            sum = reduce(sum.into_dpa(), Some(whole), plan, cx)?;
        }
    }
    Ok(sum)
}
