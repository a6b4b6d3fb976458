//! Cycles under parity conditions, where the least priority alone decides.

use super::cycle::{Cutter, Cycle};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::working::ids::Priority;

/// The least even and the least odd priority of some edges, or [`Priority::NONE`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Least([Priority; 2]);

impl Least {
    const OF_NOTHING: Self = Self([Priority::NONE; 2]);

    #[inline]
    pub(crate) fn of(priorities: impl Iterator<Item = Priority>) -> Self {
        let mut least = Self::OF_NOTHING;
        priorities.for_each(|priority| least.add(priority));
        least
    }

    #[inline]
    fn add(&mut self, priority: Priority) {
        let least = &mut self.0[usize::from(priority.accepts())];
        *least = priority.min(*least);
    }

    /// Whether a run accepts that takes exactly these edges infinitely often.
    pub(crate) fn accepts(self) -> bool {
        self.0[1] < self.0[0]
    }

    /// A cycle among these edges that has the given verdict has no lower priority. `None` if there can be none.
    pub(crate) fn floor(self, accepting: bool) -> Option<Priority> {
        Some(self.0[usize::from(accepting)]).filter(|&floor| floor != Priority::NONE)
    }
}

/// Whether, in a cycle of the product of two parity automata, some subcycle is accepted by just one of them.
pub(crate) fn sides_disagree(
    cycle: Cycle<[Priority; 2]>,
    cutter: &mut Cutter,
    budget: &Budget,
) -> Result<bool> {
    // With each cycle, the verdict of the left side in the disagreements that are still to be looked for in it.
    let mut pending: Vec<(Cycle<_>, &[bool])> = vec![(cycle, &[true, false])];
    while let Some((cycle, verdicts)) = pending.pop() {
        budget.spend(cycle.arcs().len())?;
        let (mut left, mut right, mut differ) = (Least::OF_NOTHING, Least::OF_NOTHING, false);
        for [a, b] in cycle.colours() {
            left.add(a);
            right.add(b);
            differ |= a != b;
        }
        if left.accepts() != right.accepts() {
            return Ok(true);
        }
        for verdict in verdicts.chunks(1).filter(|_| differ) {
            if let (Some(left), Some(right)) = (left.floor(verdict[0]), right.floor(!verdict[0])) {
                let inner = cutter.cut(&cycle, |[a, b]| a >= left && b >= right, budget)?;
                pending.extend(inner.into_iter().map(|inner| (inner, verdict)));
            }
        }
    }
    Ok(false)
}
