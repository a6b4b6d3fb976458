//! The kinds of numbers that working automata are made of.

use crate::base::id::id_type;

id_type! {
    /// A state of a working automaton.
    State
}

id_type! {
    /// The set of marks on an edge, as a row of [`MarkSets`](super::marks::MarkSets).
    MarkSet
}

id_type! {
    /// States of a [`Dpa`](super::dpa::Dpa) that are known to have the same language.
    Class
}

id_type! {
    /// A run accepts if the least priority that it sees infinitely often is even.
    /// [`NONE`](Self::NONE) is odd.
    Priority
}

impl Priority {
    /// The two most important priorities.
    pub(crate) const ACCEPT: Self = Self(0);
    pub(crate) const REJECT: Self = Self(1);

    /// Whether a run accepts for which this priority is the least one that recurs.
    #[inline]
    pub(crate) fn accepts(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The least priority from this one up that has the given verdict.
    #[inline]
    pub(crate) fn raised_to(self, accepting: bool) -> Self {
        Self(self.0 + u32::from(self.accepts() != accepting))
    }
}
