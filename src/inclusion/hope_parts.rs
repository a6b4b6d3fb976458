//! Decides inclusion with a part for each root hope set of the right-hand automaton.

use std::cell::OnceCell;

use super::outcome::{Outcome, Patience};
use super::part::{OnDemand, Part};
use super::refinement::decide;
use crate::base::error::Result;
use crate::construct::explore::Explorer;
use crate::construct::hope::cycle_guide::CycleGuide;
use crate::construct::hope::trees::HopeTrees;
use crate::cycles::acd::{Acd, NodeId};
use crate::cycles::emptiness::Ending;
use crate::prepare::restrict::restrict_to_cycles;
use crate::prepare::simplify::simplify;
use crate::prepare::split::{SafeCycles, root_groups};
use crate::prepare::trim::Trimmed;
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::graph::Edge;
use crate::working::ids::{Priority, State};

impl OnDemand for Explorer<'_, HopeTrees<CycleGuide<'_>>> {
    fn successors(&mut self, state: State, row: &mut Vec<Edge<Priority>>, cx: Context) -> Result<()> {
        Explorer::successors(self, state, row, cx)
    }

    fn support(&self, state: State, report: &mut dyn FnMut(State)) {
        self.macrostate(state).0.iter().copied().for_each(report);
    }
}

/// Accepting cycles that share a part, and what that part borrows once it is needed.
struct Group {
    cycles: Vec<NodeId>,
    input: OnceCell<Trimmed>,
}

impl Group {
    fn holds(&self, ending: &Ending, acd: &Acd) -> bool {
        let mut nodes = self.cycles.iter().map(|&cycle| acd.node(cycle));
        nodes.any(|node| node.has_state(ending.state) && node.allows(&ending.marks))
    }

    fn part(&self, whole: &Ela, acd: &mut Acd, simulation: usize, cx: Context) -> Result<Part<'_>> {
        let ela = simplify(restrict_to_cycles(whole, acd, &self.cycles, None, cx)?, simulation, cx)?;
        let ela = self.input.get_or_init(|| ela);
        if ela.is_deterministic(cx)? {
            return Ok(Part::Given(ela));
        }
        let trees = HopeTrees::new(CycleGuide::new(ela, cx.budget)?, ela, cx.budget)?;
        Ok(Part::OnDemand(Box::new(Explorer::new(ela, trees, cx)?)))
    }
}

/// As [`decide`], where reducing each part's input by `simulation` may take that many steps.
pub(crate) fn decide_by_hope_sets<P: Patience>(
    left: &Ela,
    right: &Ela,
    simulation: usize,
    patience: &P,
    cx: Context,
) -> Result<Outcome<P::GaveUp>> {
    let (mut acd, groups) = (Acd::of(right, cx.budget)?, OnceCell::<Vec<Group>>::new());
    let part_for = |ending: &Ending| {
        // Hope sets can be many, so they wait until a first word has failed to be a counterexample.
        if groups.get().is_none() {
            let found = root_groups(&mut acd, SafeCycles::Together, cx.budget)?.into_iter();
            groups.get_or_init(|| found.map(|cycles| Group { cycles, input: OnceCell::new() }).collect());
        }
        let mut unused = groups.get().into_iter().flatten().filter(|group| group.input.get().is_none());
        let group = unused.find(|group| group.holds(ending, &acd));
        group.map(|group| group.part(right, &mut acd, simulation, cx)).transpose()
    };
    decide(left, right, part_for, patience, cx)
}
