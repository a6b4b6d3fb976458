//! Which reductions run, and how much work each may take.

use crate::options::Effort;

/// The steps that a pass may take each time that it runs: never time, so that results are reproducible.
/// It grows with the automaton, so that a pass does not switch off just where it has most to gain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Allowance {
    pub(crate) base: usize,
    pub(crate) per_edge: usize,
}

impl Allowance {
    /// The pass does not run.
    pub(crate) const NONE: Self = Self { base: 0, per_edge: 0 };

    fn times(self, base: usize, per_edge: usize) -> Self {
        Self { base: self.base.saturating_mul(base), per_edge: self.per_edge.saturating_mul(per_edge) }
    }

    pub(crate) fn for_edges(self, edges: usize) -> usize {
        self.base.saturating_add(self.per_edge.saturating_mul(edges))
    }
}

/// All efforts build the same automaton first, and a higher one then goes further. So it never gives more states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    /// For merging and pruning the input by simulation.
    pub(crate) simulation: usize,
    /// Whether each root hope set gets an automaton of its own.
    pub(crate) split: bool,
    /// For finding that one of those automata adds no word to another.
    pub(crate) redundancy: Allowance,
    /// Whether restrained trees are tried where the full ones are many.
    pub(crate) restraints: bool,
    /// Whether the labelled SCC filter is tried where the layers do poorly.
    pub(crate) thresholds: bool,
    /// Whether weak automata are minimized.
    pub(crate) weak: bool,
    /// For comparing the nodes of each layer.
    pub(crate) layers: Allowance,
    /// Whether states that emit the same priorities are merged.
    pub(crate) moore: bool,
    /// For finding all states with the same language.
    pub(crate) residuals: Allowance,
    /// For trying out merges in the finished automaton.
    pub(crate) search: Allowance,
    /// Whether there is a [second go](Self::second_go), and for small automata a second route.
    pub(crate) thorough: bool,
}

impl Plan {
    /// Only what every result gets: trimming, and the lowest priorities.
    pub(crate) const NOTHING: Self = Self {
        simulation: 0,
        split: false,
        redundancy: Allowance::NONE,
        restraints: false,
        thresholds: false,
        weak: false,
        layers: Allowance::NONE,
        moore: false,
        residuals: Allowance::NONE,
        search: Allowance::NONE,
        thorough: false,
    };

    pub(crate) fn new(effort: Effort) -> Self {
        let low = Self {
            simulation: 1 << 20,
            split: true,
            redundancy: Allowance { base: 1 << 16, per_edge: 16 },
            restraints: true,
            thresholds: true,
            weak: true,
            layers: Allowance { base: 1 << 18, per_edge: 16 },
            moore: true,
            residuals: Allowance { base: 1 << 18, per_edge: 64 },
            ..Self::NOTHING
        };
        let medium = Self { search: Allowance { base: 1 << 16, per_edge: 8 }, ..low };
        match effort {
            Effort::Low => low,
            Effort::Medium => medium,
            Effort::High => Self { thorough: true, ..medium },
        }
    }

    /// What a thorough plan does once it has the result of the medium effort.
    pub(crate) fn second_go(&self) -> Self {
        Self {
            simulation: self.simulation.saturating_mul(32),
            layers: self.layers.times(32, 16),
            residuals: self.residuals.times(32, 4),
            search: self.search.times(128, 64),
            thorough: false,
            ..*self
        }
    }
}
