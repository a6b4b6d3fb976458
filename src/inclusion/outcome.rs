//! The answers to an inclusion. Whether there can be none is in the type, so that it cannot pass for "yes".

use std::convert::Infallible;

use crate::base::budget::Budget;
use crate::working::alphabet::Letters;
use crate::working::lasso::Lasso;

/// How long a search may go on.
pub(crate) trait Patience {
    /// Proof that it was given up.
    type GaveUp;

    fn gives_up(&self, budget: &Budget) -> Option<Self::GaveUp>;
}

/// The search ends only with an answer, or with an error at a limit.
pub(crate) struct ToTheEnd;

impl Patience for ToTheEnd {
    type GaveUp = Infallible;

    fn gives_up(&self, _: &Budget) -> Option<Infallible> {
        None
    }
}

/// The search is given up once the count of work has passed a mark.
pub(crate) struct Until(u64);

impl Until {
    pub(crate) fn after(steps: usize, budget: &Budget) -> Self {
        Self(budget.work().saturating_add(steps as u64))
    }
}

impl Patience for Until {
    type GaveUp = ();

    fn gives_up(&self, budget: &Budget) -> Option<()> {
        (budget.work() > self.0).then_some(())
    }
}

#[must_use]
pub(crate) enum Outcome<GaveUp> {
    Included,
    /// A word of single letters that the left accepts and the right rejects.
    Counterexample(Lasso<Letters>),
    Undecided(GaveUp),
}

impl Outcome<Infallible> {
    /// `None` means that the inclusion holds.
    pub(crate) fn counterexample(self) -> Option<Lasso<Letters>> {
        match self {
            Self::Included => None,
            Self::Counterexample(word) => Some(word),
        }
    }
}
