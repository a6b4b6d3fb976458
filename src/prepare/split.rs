//! Splits an automaton into parts whose languages add up to its own.
//!
//! One forest of hope trees for all of them would also record which part's processes are older,
//! which can cost many times the states.

use super::restrict::restrict_to_cycles;
use super::trim::Trimmed;
use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::budget::Budget;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::cycles::acd::{Acd, Node, NodeId};
use crate::working::clauses::clauses;
use crate::working::condition::{Condition, evaluate};
use crate::working::context::Context;

/// Each clause of the formula costs a pass over the whole input.
const MOST_CLAUSES: usize = 256;

/// What becomes of the *safe* cycles: those in which every run accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SafeCycles {
    /// They share a part, in which one breakpoint set serves them all.
    Together,
    /// Each gets a part. That takes longer, and can be much smaller.
    Apart,
}

/// The runs that end up in some maximal accepting cycles and satisfy a formula.
#[derive(Clone)]
struct Share {
    cycles: Vec<NodeId>,
    /// It implies the automaton's formula. `None` stands for that formula.
    formula: Option<Acceptance>,
}

/// The parts of a trimmed automaton, made one at a time.
pub(crate) struct Split<'a> {
    ela: &'a Trimmed,
    acd: Acd<'a>,
    shares: Vec<Share>,
    /// The shares from here on consist of safe cycles.
    first_safe: usize,
}

impl<'a> Split<'a> {
    /// `None` under a predicate.
    pub(crate) fn new(ela: &'a Trimmed, safe_cycles: SafeCycles, budget: &Budget) -> Result<Option<Self>> {
        let Some(formula) = ela.condition.formula() else { return Ok(None) };
        let mut acd = Acd::of(ela, budget)?;
        let (safe, others) = sorted_roots(&mut acd, safe_cycles, budget)?;
        let mut split = Self { ela, acd, shares: Vec::new(), first_safe: 0 };
        if !Cutoff::SeparateParts.is_exceeded_by(others.len()) {
            split.share_out(formula, &others, &safe, budget)?;
        } else {
            split.add_groups(&others, budget)?;
        }
        split.first_safe = split.shares.len();
        split.add_groups(&safe, budget)?;
        Ok(Some(split))
    }

    /// The number of parts.
    pub(crate) fn len(&self) -> usize {
        self.shares.len()
    }

    /// Whether a part consists of several safe cycles, which [could each be a part](SafeCycles::Apart).
    pub(crate) fn can_come_apart(&self, index: usize) -> bool {
        let cycles = self.shares[index].cycles.len();
        index >= self.first_safe && cycles > 1 && !Cutoff::SeparateParts.is_exceeded_by(cycles)
    }

    pub(crate) fn part(&mut self, index: usize, cx: Context) -> Result<Trimmed> {
        let Share { cycles, formula } = &self.shares[index];
        restrict_to_cycles(self.ela, &mut self.acd, cycles, formula.as_ref(), cx)
    }

    fn add_groups(&mut self, cycles: &[NodeId], budget: &Budget) -> Result<()> {
        let groups = self.acd.disjoint_groups(cycles, budget)?;
        self.shares.extend(groups.into_iter().map(|cycles| Share { cycles, formula: None }));
        Ok(())
    }

    /// Makes a part of each of `cycles`. Where they overlap each other or the `safe` ones, a run in the
    /// overlap needs only one part to accept it, so each clause of the formula is left to as few as possible.
    fn share_out(
        &mut self,
        formula: &Acceptance,
        cycles: &[NodeId],
        safe: &[NodeId],
        budget: &Budget,
    ) -> Result<()> {
        let all = [safe, cycles].concat();
        let matters = !cycles.is_empty()
            && (Cutoff::ShortFormula.is_exceeded_by(formula.terms().len())
                || self.acd.disjoint_groups(&all, budget)?.len() > 1);
        let Some(clauses) = (if matters { clauses(formula, MOST_CLAUSES, budget)? } else { None }) else {
            self.shares.extend(cycles.iter().map(|&cycle| Share { cycles: vec![cycle], formula: None }));
            return Ok(());
        };
        let mut duties = vec![Vec::new(); cycles.len()];
        for clause in &clauses {
            let condition = Condition::Formula(clause.clone());
            let mut alone = Acd::new(&self.ela.graph, &self.ela.marks, &condition, budget)?;
            for inner in alone.accepting_roots(budget)? {
                budget.spend(all.len())?;
                let holds = |&index: &usize| self.acd.node(all[index]).contains(alone.node(inner));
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
            let most = if Cutoff::UnsplitStages.is_exceeded_by(stage_bound(self.acd.node(cycle), &duty)) {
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

/// The maximal accepting cycles that go together because they are safe, and the others.
fn sorted_roots(
    acd: &mut Acd,
    safe_cycles: SafeCycles,
    budget: &Budget,
) -> Result<(Vec<NodeId>, Vec<NodeId>)> {
    let (roots, mut safe, mut others) = (acd.accepting_roots(budget)?, Vec::new(), Vec::new());
    let apart = safe_cycles == SafeCycles::Apart;
    for root in roots {
        if !apart && acd.is_leaf(root, budget)? { safe.push(root) } else { others.push(root) }
    }
    Ok((safe, others))
}

/// The cycles of each part, for callers whose parts must each accept every accepting run in their cycles.
pub(crate) fn root_groups(
    acd: &mut Acd,
    safe_cycles: SafeCycles,
    budget: &Budget,
) -> Result<Vec<Vec<NodeId>>> {
    let (safe, others) = sorted_roots(acd, safe_cycles, budget)?;
    let mut groups = if !Cutoff::SeparateParts.is_exceeded_by(others.len()) {
        others.into_iter().map(|root| vec![root]).collect()
    } else {
        acd.disjoint_groups(&others, budget)?
    };
    groups.extend(acd.disjoint_groups(&safe, budget)?);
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
