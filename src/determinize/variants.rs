//! Ways to build the hope trees of one part. None is best on all inputs, and they can differ
//! several-fold, so a thorough plan tries them all.

use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::base::error::{ErrorKind, Result};
use crate::construct::cycle_guide::CycleGuide;
use crate::construct::explore::Explorer;
use crate::construct::hope_trees::HopeTrees;
use crate::reduce::input::simplify;
use crate::reduce::layers::{Gate, gated, saturated};
use crate::reduce::parity::reduce;
use crate::reduce::plan::Plan;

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
        nfa: &Nfa,
        plan: &Plan,
        cx: Context,
    ) -> Result<Option<Dpa>> {
        match self.build(nfa, plan, Context { budget: &cx.budget.capped(states), ..cx }) {
            Err(error) if error.kind() == ErrorKind::StateLimit => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The unreduced automaton.
    pub(super) fn build(self, nfa: &Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
        let gated = if let Self::Gated(gate) = self { gated(nfa, gate, cx)? } else { None };
        let gated = gated.map(|gated| simplify(gated, plan.simulation, cx)).transpose()?;
        let nfa = gated.as_ref().unwrap_or(nfa);
        let guide = CycleGuide::new(nfa, cx.budget)?.patient(self == Self::Patient);
        let trees = HopeTrees::new(guide, &nfa.graph, cx.budget)?.collapsing(self == Self::Collapsing);
        let dpa = Explorer::new(nfa, trees, cx.budget)?.explore(cx)?;
        cx.budget.report("build hope trees", nfa.len(), dpa.len());
        Ok(dpa)
    }
}

/// The smallest reduced automaton that the plan finds for a trimmed `nfa`.
pub(super) fn smallest(nfa: &Nfa, plan: &Plan, cx: Context) -> Result<Dpa> {
    let mut best = Variant::Usual.build(nfa, plan, cx)?;
    let built = best.len();
    if !plan.thorough || built > MOST_STATES {
        reduce(&mut best, Some(nfa), plan, cx)?;
        return Ok(best);
    }
    // The variants are compared after a brief reduction, and only the best gets the full one.
    let brief = Plan { search: plan.search / 64, residuals: plan.residuals / 16, ..*plan };
    reduce(&mut best, Some(nfa), &brief, cx)?;
    let improve = |best: &mut Dpa, variant: Variant, input: &Nfa| -> Result<bool> {
        let Some(mut dpa) = variant.build_at_most(2 * built + 64, input, plan, cx)? else { return Ok(false) };
        reduce(&mut dpa, Some(nfa), &brief, cx)?;
        let smaller = dpa.len() < best.len();
        if smaller {
            *best = dpa;
        }
        Ok(smaller)
    };
    let mut winner = Variant::Usual;
    for variant in Variant::OTHERS {
        if !best.has_one_state_per_class() && improve(&mut best, variant, nfa)? {
            winner = variant;
        }
    }
    if !best.has_one_state_per_class()
        && let Some(saturated) = saturated(nfa, &best, plan.residuals, cx)?
    {
        improve(&mut best, winner, &saturated)?;
    }
    reduce(&mut best, Some(nfa), plan, cx)?;
    Ok(best)
}
