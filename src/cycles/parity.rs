//! Cycles under parity conditions, where the least priority alone decides.

use crate::working::ids::Priority;

/// The least even and the least odd priority of some edges, or [`Priority::NONE`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Least([Priority; 2]);

impl Least {
    pub(crate) const OF_NOTHING: Self = Self([Priority::NONE; 2]);

    #[inline]
    pub(crate) fn of(priorities: impl Iterator<Item = Priority>) -> Self {
        let mut least = Self::OF_NOTHING;
        priorities.for_each(|priority| least.add(priority));
        least
    }

    #[inline]
    pub(crate) fn add(&mut self, priority: Priority) {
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
