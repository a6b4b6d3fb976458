//! The order in which a deterministic parity automaton is reduced.

use super::alike::merge_alike;
use super::plan::Plan;
use super::priorities::{compress, normalize};
use super::search::search;
use super::threshold::{filter, skip_ahead};
use super::weak::minimize_if_weak;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::analysis::residuals::classify;
use crate::base::error::Result;

/// Afterwards each state accepts some word, and the priorities are the lowest ones.
///
/// `source`, if given, has the language of `dpa` and no state that accepts nothing.
pub(crate) fn reduce(dpa: &mut Dpa, source: Option<&Nfa>, plan: &Plan, cx: Context) -> Result<()> {
    let mut states = dpa.len();
    let mut report =
        |name, dpa: &Dpa| cx.budget.report(name, std::mem::replace(&mut states, dpa.len()), dpa.len());

    if dpa.len() < 2 {
        return normalize(dpa, cx);
    }
    // A construction's own priorities are as unimportant as it could make them, so more states agree
    // below a threshold than with the lowest ones.
    compress(&mut dpa.graph);
    let mut skipped = None;
    if plan.thresholds {
        skip_ahead(dpa, cx)?;
        skipped = Some(dpa.len());
        filter(dpa, cx)?;
        report("merge by thresholds", dpa);
    }
    normalize(dpa, cx)?;
    report("lower priorities, drop empty states", dpa);
    let normalized = dpa.len();
    if plan.weak && minimize_if_weak(dpa, cx)? {
        report("minimize as a weak automaton", dpa);
        return normalize(dpa, cx);
    }
    if plan.alike {
        merge_alike(dpa, cx)?;
        report("merge alike states", dpa);
    }
    let joined = source.map_or(Ok(false), |nfa| classify(dpa, nfa, plan.residuals, cx))?;
    if joined || skipped != Some(dpa.len()) {
        skip_ahead(dpa, cx)?;
    }
    if joined && plan.thresholds {
        filter(dpa, cx)?;
        skip_ahead(dpa, cx)?;
    }
    report("merge states with the same language", dpa);
    search(dpa, plan.search, plan.thorough, cx)?;
    report("search for merges", dpa);
    if dpa.len() < normalized { normalize(dpa, cx) } else { Ok(()) }
}
