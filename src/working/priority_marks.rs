//! Priorities as the marks of a parity formula.

use super::ids::Priority;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::HashSet;
use crate::base::id::sorted_set;

/// A mark for each priority in use. Marks keep the order and the verdicts of the priorities without their
/// gaps, since a formula is as long as its highest mark.
pub(crate) struct PriorityMarks {
    /// In ascending order, each with its mark.
    marks: Vec<(Priority, u32)>,
}

impl PriorityMarks {
    pub(crate) fn new(priorities: impl Iterator<Item = Priority>) -> Self {
        let mut mark = Priority::ACCEPT;
        let with_mark = |priority: Priority| {
            mark = mark.raised_to(priority.accepts());
            (priority, mark.number())
        };
        Self { marks: sorted_set(HashSet::from_iter(priorities)).into_iter().map(with_mark).collect() }
    }

    /// The mark of one of the priorities.
    pub(crate) fn of(&self, priority: Priority) -> u32 {
        self.marks[self.marks.partition_point(|&(other, _)| other < priority)].1
    }

    /// One more than the highest mark.
    pub(crate) fn count(&self) -> u32 {
        self.marks.last().map_or(0, |&(_, mark)| mark + 1)
    }

    /// The formula that holds for the runs that accept.
    pub(crate) fn formula(&self) -> Acceptance {
        Acceptance::parity(Parity::MinEven, self.count())
    }
}
