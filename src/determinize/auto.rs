//! The default pipeline.

use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::base::NONE;
use crate::base::error::Result;
use crate::construct::cycle_guide::CycleGuide;
use crate::construct::explore::Explorer;
use crate::construct::hope_trees::HopeTrees;
use crate::construct::paritize::paritize;
use crate::options::Effort;
use crate::reduce::priorities::normalize;
use crate::reduce::refine::Refiner;

pub(crate) fn determinize(nfa: Nfa, effort: Effort, cx: Context) -> Result<Dpa> {
    let dpa = if nfa.is_deterministic(cx.alphabet, cx.budget)? {
        paritize(&nfa, cx)?
    } else {
        let trees = HopeTrees::new(CycleGuide::new(&nfa, cx.budget)?, &nfa.graph, cx.budget)?;
        Explorer::new(&nfa, None, trees, cx.budget)?.explore(cx)?
    };
    reduce(dpa, Some(&nfa), effort, cx)
}

pub(crate) fn reduce(mut dpa: Dpa, _: Option<&Nfa>, _: Effort, cx: Context) -> Result<Dpa> {
    normalize(&mut dpa, cx)?;
    let mut refiner = Refiner::new(&dpa.graph, vec![0; dpa.len()], cx)?;
    refiner.refine(NONE, cx)?;
    let first: Vec<u32> = refiner.members().map(|members| members[0]).collect();
    Ok(dpa.redirected(|state| first[refiner.blocks[state as usize] as usize], cx)?.0)
}
