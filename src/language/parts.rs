//! Decides inclusion with a part for each root hope set of the right-hand automaton.

use std::cell::OnceCell;

use crate::analysis::decomposition::Decomposition;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::inclusion::{Outcome, Part, decide};
use crate::analysis::joint::Joint;
use crate::analysis::nfa::Nfa;
use crate::analysis::product::Ending;
use crate::base::error::Result;
use crate::construct::cycle_guide::CycleGuide;
use crate::construct::explore::Explorer;
use crate::construct::hope_trees::HopeTrees;
use crate::reduce::focus::focus;
use crate::reduce::input::simplify;
use crate::reduce::plan::Plan;
use crate::reduce::split::root_groups;

impl Part for Explorer<'_, HopeTrees<CycleGuide<'_>>> {
    fn successors(&mut self, state: u32, row: &mut Vec<Edge>, cx: Context) -> Result<()> {
        Explorer::successors(self, state, row, cx)
    }

    fn support(&self, state: u32, report: &mut dyn FnMut(u32)) {
        self.macrostate(state).0.iter().copied().for_each(report);
    }
}

/// Accepting cycles that share a part, and what that part borrows once it is needed.
struct Group {
    cycles: Vec<u32>,
    input: OnceCell<Nfa>,
}

impl Group {
    fn holds(&self, ending: &Ending, decomposition: &Decomposition) -> bool {
        let mut nodes = self.cycles.iter().map(|&cycle| decomposition.node(cycle));
        nodes.any(|node| node.states.binary_search(&ending.state).is_ok() && node.allows(&ending.marks))
    }

    fn part<'a>(
        &'a self,
        whole: &Nfa,
        decomposition: &mut Decomposition,
        plan: &Plan,
        cx: Context,
    ) -> Result<Box<dyn Part + 'a>> {
        let nfa = simplify(focus(whole, decomposition, &self.cycles, None, cx)?, plan.simulation, cx)?;
        let nfa = self.input.get_or_init(|| nfa);
        if nfa.is_deterministic(cx.alphabet, cx.budget)? {
            return Ok(Box::new(nfa));
        }
        let trees = HopeTrees::new(CycleGuide::new(nfa, cx.budget)?, &nfa.graph, cx.budget)?;
        Ok(Box::new(Explorer::new(nfa, trees, cx.budget)?))
    }
}

/// As [`decide`], where `plan` says how far each part's input is reduced.
pub(super) fn decide_by_hope_sets(
    left: &Nfa,
    right: &Nfa,
    plan: &Plan,
    allowance: u64,
    joint: &Joint,
) -> Result<Outcome> {
    let cx = joint.context();
    let (mut decomposition, groups) = (right.decomposition(cx.budget)?, OnceCell::<Vec<Group>>::new());
    let part_for = |ending: &Ending| {
        // Hope sets can be many, so they wait until a first word has failed to be a counterexample.
        if groups.get().is_none() {
            let found = root_groups(&mut decomposition, plan, cx.budget)?.into_iter();
            groups.get_or_init(|| found.map(|cycles| Group { cycles, input: OnceCell::new() }).collect());
        }
        let mut unused = groups.get().into_iter().flatten().filter(|group| group.input.get().is_none());
        let group = unused.find(|group| group.holds(ending, &decomposition));
        group.map(|group| group.part(right, &mut decomposition, plan, cx)).transpose()
    };
    decide(left, right, part_for, allowance, joint)
}
