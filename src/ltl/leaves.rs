//! Reduced parity automata for the terms that are not split any further.

use super::buchi::buchi;
use super::direct;
use super::successors::{Literals, Successors};
use super::terms::{Term, Terms};
use super::unfold::Unfolder;
use crate::automaton::label::LabelId;
use crate::base::error::{ErrorKind, Result};
use crate::minimize::priorities::Normalized;
use crate::pipeline::auto::determinize;
use crate::pipeline::plan::Plan;
use crate::pipeline::reduce::reduce;
use crate::working::alphabet::Letters;
use crate::working::context::Context;

/// What an attempt gives, unless one of its automata has more than `states` states.
pub(super) fn at_most<T>(
    states: usize,
    cx: Context,
    attempt: impl FnOnce(Context) -> Result<T>,
) -> Result<Option<T>> {
    match attempt(Context { budget: &cx.budget.capped(states), ..cx }) {
        Err(error) if error.kind() == ErrorKind::StateLimit => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Builds automata that have edges only on the `relevant` letters.
pub(super) struct Leaves<'a> {
    pub(super) terms: Terms<'a>,
    pub(super) plan: &'a Plan,
    literals: &'a Literals,
    successors: Successors<'a>,
}

impl<'a> Leaves<'a> {
    pub(super) fn new(terms: Terms<'a>, literals: &'a Literals, plan: &'a Plan) -> Self {
        Self { terms, plan, literals, successors: Successors::new(literals) }
    }

    pub(super) fn letters(&mut self, label: LabelId, cx: Context) -> Result<Letters> {
        self.successors.letters(label, &self.terms.labels, cx)
    }

    fn unfolding<T>(
        &mut self,
        roots: &[Term],
        relevant: LabelId,
        with_postponed: bool,
        build: impl FnOnce(&mut Unfolder, &mut Successors) -> Result<T>,
    ) -> Result<T> {
        let propositions = self.literals.propositions();
        build(
            &mut Unfolder::new(&mut self.terms, roots, propositions, relevant, with_postponed)?,
            &mut self.successors,
        )
    }

    /// For a safety or a co-safety term.
    pub(super) fn weak(&mut self, term: Term, relevant: LabelId, cx: Context) -> Result<Normalized> {
        let dpa = self.unfolding(&[term], relevant, false, |unfolder, successors| {
            direct::weak(term, unfolder, successors, cx)
        })?;
        cx.budget.report("build a weak part", 0, dpa.len());
        reduce(dpa, self.plan, cx)
    }

    /// For `G` of each of the `goals`, which are `F` of co-safety terms.
    pub(super) fn recurring(&mut self, goals: &[Term], relevant: LabelId, cx: Context) -> Result<Normalized> {
        let best = self.unfolding(goals, relevant, false, |unfolder, successors| {
            direct::in_turn(goals, unfolder, successors, cx)
        })?;
        let built = best.len();
        cx.budget.report("build a recurring part", 0, built);
        let best = reduce(best, self.plan, cx)?;
        if let [goal] = *goals
            && best.len() > 1
            && let Some(goal) = self.terms.under_eventually(goal)
            && let Some(other) = self.unfolding(&[goal], relevant, false, |unfolder, successors| {
                at_most(2 * built, cx, |cx| direct::overlapping(goal, unfolder, successors, cx))
            })?
        {
            cx.budget.report("build it with overlapping attempts", built, other.len());
            let other = reduce(other, self.plan, cx)?;
            return Ok(if other.len() <= best.len() { other } else { best });
        }
        Ok(best)
    }

    /// For any term, by way of a generalized Büchi automaton.
    pub(super) fn determinized(&mut self, term: Term, relevant: LabelId, cx: Context) -> Result<Normalized> {
        let ela = self.unfolding(&[term], relevant, true, |unfolder, successors| {
            buchi(term, unfolder, successors, cx)
        })?;
        cx.budget.report("build a Büchi part", 0, ela.len());
        determinize(&ela, self.plan, cx)
    }
}
