//! A part together with what is known of it, and the way back to a reduced parity automaton.

use std::rc::Rc;

use super::part::Part;
use crate::base::error::Result;
use crate::construct::acd_transform::acd_transform;
use crate::minimize::priorities::Normalized;
use crate::pipeline::plan::Plan;
use crate::pipeline::reduce::reduce;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::ids::State;

#[derive(Clone)]
enum Origin {
    Reduced(Rc<Normalized>),
    /// The negation or the delay of a reduced automaton, which is about as small.
    NearlyReduced,
    Product,
}

#[derive(Clone)]
pub(super) struct Piece {
    pub(super) part: Rc<Part>,
    origin: Origin,
    /// Whether it is a Boolean combination of safety languages. Reducing it then gives the minimal automaton.
    pub(super) is_weak: bool,
}

impl Piece {
    pub(super) fn of_reduced(dpa: Normalized, is_weak: bool, relevant: Letters, cx: Context) -> Result<Self> {
        Ok(Self {
            part: Rc::new(Part::new(&dpa, relevant, cx)?),
            origin: Origin::Reduced(Rc::new(dpa)),
            is_weak,
        })
    }

    fn is_product(&self) -> bool {
        matches!(self.origin, Origin::Product)
    }

    pub(super) fn and(&self, other: &Self, cx: Context) -> Result<Self> {
        Ok(self.joined(other, self.part.and(&other.part, cx)?, cx))
    }

    pub(super) fn iff(&self, other: &Self, relevant: Letters, cx: Context) -> Result<Self> {
        Ok(self.joined(other, self.part.iff(&other.part, relevant, cx)?, cx))
    }

    fn joined(&self, other: &Self, part: Part, cx: Context) -> Self {
        cx.budget.report("join two parts", self.part.len() + other.part.len(), part.len());
        Self { part: Rc::new(part), origin: Origin::Product, is_weak: self.is_weak && other.is_weak }
    }

    pub(super) fn negated(&self, relevant: Letters, cx: Context) -> Result<Self> {
        Ok(self.changed(self.part.negated(relevant, cx)?))
    }

    pub(super) fn delayed(&self, steps: u32, relevant: Letters, cx: Context) -> Result<Self> {
        Ok(self.changed(self.part.delayed(steps as usize, relevant, cx)?))
    }

    fn changed(&self, part: Part) -> Self {
        let origin = if self.is_product() { Origin::Product } else { Origin::NearlyReduced };
        Self { part: Rc::new(part), origin, is_weak: self.is_weak }
    }

    /// The same language, with a product made a parity automaton and reduced.
    pub(super) fn settled(self, relevant: Letters, plan: &Plan, cx: Context) -> Result<Self> {
        if !self.is_product() {
            return Ok(self);
        }
        let is_weak = self.is_weak;
        Self::of_reduced(self.into_dpa(plan, cx)?, is_weak, relevant, cx)
    }

    /// A reduced parity automaton.
    pub(super) fn into_dpa(self, plan: &Plan, cx: Context) -> Result<Normalized> {
        if let Origin::Reduced(dpa) = self.origin {
            return Ok(Rc::unwrap_or_clone(dpa));
        }
        let (ela, classes) = Rc::unwrap_or_clone(self.part).into_ela();
        let mut dpa = acd_transform(&ela, cx)?;
        dpa.rename_classes(|copied| classes[State::from_number(copied.number())]);
        cx.budget.report("paritize", ela.len(), dpa.len());
        reduce(dpa, plan, cx)
    }
}
