//! Ways to build the hope trees of one part. None is best on all inputs, and they can differ
//! several-fold, so a thorough plan tries them all.

use super::plan::Plan;
use super::reduce::reduce;
use crate::base::error::{ErrorKind, Result};
use crate::construct::explore::Explorer;
use crate::construct::hope::cycle_guide::CycleGuide;
use crate::construct::hope::trees::HopeTrees;
use crate::minimize::priorities::{Normalized, close_gaps};
use crate::prepare::entry_points::{Gate, gated, saturated};
use crate::prepare::simplify::simplify;
use crate::prepare::trim::Trimmed;
use crate::verify::audit::{Subject, audit};
use crate::working::context::Context;
use crate::working::dpa::Dpa;

/// Other variants are tried only if the usual one builds at most this many states.
const MOST_STATES: usize = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variant {
    Usual,
    /// See [`HopeTrees::collapsing`].
    Collapsing,
    /// See [`CycleGuide::patient`].
    Patient,
    /// See [`gated`].
    Gated(Gate),
}

impl Variant {
    pub(super) const OTHERS: [Self; 4] =
        [Self::Collapsing, Self::Patient, Self::Gated(Gate::Downward), Self::Gated(Gate::Upward)];

    /// The unreduced automaton, unless it has more than `states` states.
    pub(super) fn build_at_most(
        self,
        states: usize,
        ela: &Trimmed,
        plan: &Plan,
        cx: Context,
    ) -> Result<Option<Dpa>> {
        match self.build(ela, plan, Context { budget: &cx.budget.capped(states), ..cx }) {
            Err(error) if error.kind() == ErrorKind::StateLimit => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The unreduced automaton.
    pub(super) fn build(self, input: &Trimmed, plan: &Plan, cx: Context) -> Result<Dpa> {
        let gated = if let Self::Gated(gate) = self { gated(input, gate, cx)? } else { None };
        let gated = gated.map(|gated| simplify(gated, plan.simulation, cx)).transpose()?;
        let ela = gated.as_ref().unwrap_or(input);
        let guide = CycleGuide::new(ela, cx.budget)?.patient(self == Self::Patient);
        let trees = HopeTrees::new(guide, ela, cx.budget)?.collapsing(self == Self::Collapsing);
        let mut dpa = Explorer::new(ela, trees, cx)?.explore(cx)?;
        close_gaps(dpa.graph_mut());
        audit("build hope trees", Subject::Ela(input), Subject::Dpa(&dpa), cx)?;
        cx.budget.report("build hope trees", ela.len(), dpa.len());
        Ok(dpa)
    }
}

/// The smallest reduced automaton that the plan finds for a trimmed `ela`.
pub(super) fn smallest(ela: &Trimmed, plan: &Plan, cx: Context) -> Result<Normalized> {
    let usual = Variant::Usual.build(ela, plan, cx)?;
    let built = usual.len();
    if !plan.thorough || built > MOST_STATES {
        return reduce(usual, Some(ela), plan, cx);
    }
    // The variants are compared after a brief reduction, and only the best gets the full one.
    let brief = Plan { search: plan.search / 64, residuals: plan.residuals / 16, ..*plan };
    let mut best = reduce(usual, Some(ela), &brief, cx)?;
    let improve = |best: &mut Normalized, variant: Variant, input: &Trimmed| -> Result<bool> {
        let Some(dpa) = variant.build_at_most(2 * built + 64, input, plan, cx)? else { return Ok(false) };
        let dpa = reduce(dpa, Some(ela), &brief, cx)?;
        let smaller = dpa.len() < best.len();
        if smaller {
            *best = dpa;
        }
        Ok(smaller)
    };
    let mut winner = Variant::Usual;
    for variant in Variant::OTHERS {
        if !best.has_one_state_per_class() && improve(&mut best, variant, ela)? {
            winner = variant;
        }
    }
    if !best.has_one_state_per_class()
        && let Some(saturated) = saturated(ela, &best, plan.residuals, cx)?
    {
        improve(&mut best, winner, &saturated)?;
    }
    reduce(best.into_dpa(), Some(ela), plan, cx)
}
