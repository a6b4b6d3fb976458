//! The order in which a deterministic parity automaton is reduced.

use super::plan::Plan;
use crate::base::error::Result;
use crate::minimize::merge::search::search;
use crate::minimize::moore::merge_moore_equivalent;
use crate::minimize::priorities::{Normalized, close_gaps};
use crate::minimize::residuals::classify;
use crate::minimize::thresholds::{keep_last_components, merge_by_thresholds};
use crate::minimize::weak::minimal_if_weak;
use crate::prepare::trim::Trimmed;
use crate::verify::audit::{Subject, audit};
use crate::working::context::Context;
use crate::working::dpa::Dpa;

/// Runs a pass that keeps the language, reports it, and in debug builds audits it.
fn pass<T>(
    name: &'static str,
    dpa: &mut Dpa,
    cx: Context,
    work: impl FnOnce(&mut Dpa) -> Result<T>,
) -> Result<T> {
    let (states, before) = (dpa.len(), cfg!(debug_assertions).then(|| dpa.clone()));
    let outcome = work(dpa)?;
    if let Some(before) = before {
        audit(name, Subject::Dpa(&before), Subject::Dpa(dpa), cx)?;
    }
    cx.budget.report(name, states, dpa.len());
    Ok(outcome)
}

fn normalize(dpa: Dpa, cx: Context) -> Result<Normalized> {
    const NAME: &str = "lower priorities, drop empty states";
    let (states, before) = (dpa.len(), cfg!(debug_assertions).then(|| dpa.clone()));
    let normalized = Normalized::new(dpa, cx)?;
    if let Some(before) = before {
        audit(NAME, Subject::Dpa(&before), Subject::Dpa(&normalized), cx)?;
    }
    cx.budget.report(NAME, states, normalized.len());
    Ok(normalized)
}

/// A smaller automaton for the same language. `source`, if given, has that language too.
pub(crate) fn reduce(mut dpa: Dpa, source: Option<&Trimmed>, plan: &Plan, cx: Context) -> Result<Normalized> {
    // A construction's own priorities are as unimportant as it could make them, so more states agree
    // below a threshold than with the lowest ones.
    close_gaps(dpa.graph_mut());
    if dpa.len() < 2 {
        return Normalized::new(dpa, cx);
    }
    let mut in_last_components = None;
    if plan.thresholds {
        pass("merge by thresholds", &mut dpa, cx, |dpa| {
            keep_last_components(dpa, cx)?;
            in_last_components = Some(dpa.len());
            merge_by_thresholds(dpa, cx)
        })?;
    }
    let normalized = normalize(dpa, cx)?;
    if plan.weak
        && let Some(minimal) = minimal_if_weak(&normalized, cx)?
    {
        audit("minimize as a weak automaton", Subject::Dpa(&normalized), Subject::Dpa(&minimal), cx)?;
        cx.budget.report("minimize as a weak automaton", normalized.len(), minimal.len());
        return Normalized::new(minimal, cx);
    }
    let (states, mut dpa) = (normalized.len(), normalized.into_dpa());
    if plan.moore {
        pass("merge alike states", &mut dpa, cx, |dpa| merge_moore_equivalent(dpa, cx))?;
    }
    pass("merge states with the same language", &mut dpa, cx, |dpa| {
        let joined = source.map_or(Ok(false), |source| classify(dpa, source, plan.residuals, cx))?;
        if joined || in_last_components != Some(dpa.len()) {
            keep_last_components(dpa, cx)?;
        }
        if joined && plan.thresholds {
            merge_by_thresholds(dpa, cx)?;
            keep_last_components(dpa, cx)?;
        }
        Ok(())
    })?;
    pass("search for merges", &mut dpa, cx, |dpa| search(dpa, plan.search, plan.thorough, cx))?;
    if dpa.len() < states { Normalized::new(dpa, cx) } else { Normalized::still(dpa, cx) }
}
