//! Splits an automaton into parts whose languages add up to its own.
//!
//! One forest of hope trees for all of them would also record which part's processes are older,
//! which can cost many times the states.

use super::focus::{focus, trim};
use super::plan::Plan;
use crate::analysis::clauses::clauses;
use crate::analysis::condition::{Condition, evaluate};
use crate::analysis::decomposition::{Decomposition, Node};
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::budget::Budget;
use crate::base::error::Result;

/// Each part costs a pass over the whole input. Past this many, cycles that share no state share a part.
pub(crate) const MOST_PARTS: usize = 64;
/// Each clause costs such a pass too.
const MOST_CLAUSES: usize = 256;
/// A hope set is split by its clauses if they could give it more stages than this.
const MOST_STAGES: usize = 1024;
/// A formula of this many terms is too short for that.
const SHORT_FORMULA: usize = 24;

/// The runs that end up in some maximal accepting cycles and satisfy a formula.
#[derive(Clone)]
struct Share {
    cycles: Vec<u32>,
    /// It implies the automaton's formula. `None` stands for that formula.
    formula: Option<Acceptance>,
}

/// The parts of a trimmed automaton, made one at a time.
pub(crate) struct Split<'a> {
    nfa: &'a Nfa,
    decomposition: Decomposition<'a>,
    shares: Vec<Share>,
}

impl<'a> Split<'a> {
    /// `None` under a predicate.
    pub(crate) fn new(nfa: &'a Nfa, plan: &Plan, budget: &Budget) -> Result<Option<Self>> {
        let Some(formula) = nfa.condition.formula() else { return Ok(None) };
        let mut decomposition = nfa.decomposition(budget)?;
        let (safe, others) = sorted_roots(&mut decomposition, plan, budget)?;
        let mut split = Self { nfa, decomposition, shares: Vec::new() };
        if others.len() <= MOST_PARTS {
            split.share_out(formula, &others, &safe, budget)?;
        } else {
            split.add_groups(&others, budget)?;
        }
        split.add_groups(&safe, budget)?;
        Ok(Some(split))
    }

    /// The number of parts.
    pub(crate) fn len(&self) -> usize {
        self.shares.len()
    }

    /// A part, trimmed.
    pub(crate) fn part(&mut self, index: usize, cx: Context) -> Result<Nfa> {
        let Share { cycles, formula } = &self.shares[index];
        let part = focus(self.nfa, &mut self.decomposition, cycles, formula.as_ref(), cx)?;
        if formula.is_some() { trim(&part, cx) } else { Ok(part) }
    }

    fn add_groups(&mut self, cycles: &[u32], budget: &Budget) -> Result<()> {
        let groups = self.decomposition.disjoint_groups(cycles, budget)?;
        self.shares.extend(groups.into_iter().map(|cycles| Share { cycles, formula: None }));
        Ok(())
    }

    /// Makes a part of each of `cycles`. Where they overlap each other or the `safe` ones, a run in the
    /// overlap needs only one part to accept it, so each clause of the formula is left to as few as possible.
    fn share_out(
        &mut self,
        formula: &Acceptance,
        cycles: &[u32],
        safe: &[u32],
        budget: &Budget,
    ) -> Result<()> {
        let all = [safe, cycles].concat();
        let matters = !cycles.is_empty()
            && (formula.terms().len() > SHORT_FORMULA
                || self.decomposition.disjoint_groups(&all, budget)?.len() > 1);
        let Some(clauses) = (if matters { clauses(formula, MOST_CLAUSES, budget)? } else { None }) else {
            self.shares.extend(cycles.iter().map(|&cycle| Share { cycles: vec![cycle], formula: None }));
            return Ok(());
        };
        let mut duties = vec![Vec::new(); cycles.len()];
        for clause in &clauses {
            let condition = Condition::Formula(clause.clone());
            let mut alone = Decomposition::new(&self.nfa.graph, &self.nfa.marks, &condition, budget)?;
            for inner in alone.accepting_roots(budget)? {
                budget.spend(all.len())?;
                let holds = |&index: &usize| self.decomposition.node(all[index]).contains(alone.node(inner));
                // The safe cycles come first: they accept all runs in them anyway.
                let holder = (0..all.len()).find(holds);
                if let Some(duty) = holder.and_then(|index| duties.get_mut(index.checked_sub(safe.len())?))
                    && duty.last() != Some(&clause)
                {
                    duty.push(clause);
                }
            }
        }
        for (&cycle, duty) in cycles.iter().zip(duties) {
            let most = if stage_bound(self.decomposition.node(cycle), &duty) > MOST_STAGES {
                1
            } else {
                MOST_CLAUSES
            };
            self.shares.extend(duty.chunks(most).map(|clauses| Share {
                cycles: vec![cycle],
                formula: Some(Acceptance::any(clauses.iter().copied().cloned())),
            }));
        }
        Ok(())
    }
}

/// The maximal accepting cycles that go together because all their subcycles accept, and the others.
/// One breakpoint set serves all the former; apart, they take longer and come out a little smaller.
fn sorted_roots(
    decomposition: &mut Decomposition,
    plan: &Plan,
    budget: &Budget,
) -> Result<(Vec<u32>, Vec<u32>)> {
    let (roots, mut safe, mut others) = (decomposition.accepting_roots(budget)?, Vec::new(), Vec::new());
    let apart = plan.thorough && roots.len() <= MOST_PARTS;
    for root in roots {
        if !apart && decomposition.is_leaf(root, budget)? { safe.push(root) } else { others.push(root) }
    }
    Ok((safe, others))
}

/// The cycles of each part, for callers whose parts must each accept every accepting run in their cycles.
pub(crate) fn root_groups(
    decomposition: &mut Decomposition,
    plan: &Plan,
    budget: &Budget,
) -> Result<Vec<Vec<u32>>> {
    let (safe, others) = sorted_roots(decomposition, plan, budget)?;
    let mut groups = if others.len() <= MOST_PARTS {
        others.into_iter().map(|root| vec![root]).collect()
    } else {
        decomposition.disjoint_groups(&others, budget)?
    };
    groups.extend(decomposition.disjoint_groups(&safe, budget)?);
    Ok(groups)
}

/// How many maximal rejecting subcycles the clauses can give a cycle: each must lose a mark of every clause that holds.
fn stage_bound(cycle: &Node, clauses: &[&Acceptance]) -> usize {
    let holding = clauses
        .iter()
        .filter(|clause| evaluate(clause.terms(), |mark| cycle.marks.binary_search(&mark).is_ok()));
    holding
        .map(|clause| {
            clause.terms().iter().filter(|term| matches!(term, Term::Atom { infinitely: true, .. })).count()
        })
        .fold(1, usize::saturating_mul)
}
