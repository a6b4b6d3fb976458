//! Which reductions run, and how much work each may take.

use crate::options::Effort;

/// An allowance of 0 switches its reduction off. Allowances count steps, never time, and hold for
/// each time that the reduction runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// For merging and pruning the input by simulation.
    pub(crate) simulation: usize,
    /// Whether each root hope set gets an automaton of its own.
    pub(crate) split: bool,
    /// An input is not split if one automaton for all of it has at most this many states.
    pub(crate) unsplit_states: usize,
    /// For finding that one of those automata adds no word to another.
    pub(crate) redundancy: usize,
    /// Whether states are merged by the labelled SCC filter.
    pub(crate) thresholds: bool,
    /// Whether states that emit the same priorities are merged.
    pub(crate) moore: bool,
    /// Whether weak automata are minimized.
    pub(crate) weak: bool,
    /// For finding all states with the same language.
    pub(crate) residuals: usize,
    /// For trying out merges.
    pub(crate) search: usize,
    /// Whether merges that need new priorities, and other ways to put the parts together, are tried too.
    pub(crate) thorough: bool,
}

impl Plan {
    /// Only what every result gets: trimming, and the lowest priorities.
    pub(crate) const NOTHING: Self = Self {
        simulation: 0,
        split: false,
        unsplit_states: 0,
        redundancy: 0,
        thresholds: false,
        moore: false,
        weak: false,
        residuals: 0,
        search: 0,
        thorough: false,
    };

    pub(crate) fn new(effort: Effort) -> Self {
        let always = Self { split: true, moore: true, weak: true, ..Self::NOTHING };
        match effort {
            Effort::Low => Self { unsplit_states: 64, ..always },
            Effort::Medium => Self {
                simulation: 1 << 20,
                redundancy: 1 << 16,
                thresholds: true,
                residuals: 1 << 16,
                search: 1 << 15,
                ..always
            },
            Effort::High => Self {
                simulation: 1 << 25,
                redundancy: 1 << 22,
                thresholds: true,
                residuals: 1 << 22,
                search: 1 << 22,
                thorough: true,
                ..always
            },
        }
    }
}
