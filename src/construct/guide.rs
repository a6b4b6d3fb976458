//! The seam between the hope trees and what they hope for.

use crate::base::budget::Budget;
use crate::base::error::Result;

/// Supplies hope sets, which it numbers from 0 as it meets them. Every hope set is accepting: a run that stays
/// in it and passes all its stages again and again accepts.
///
/// The order of every list must follow from the hope set alone, not from earlier calls.
pub(crate) trait Guide: Clone + Send {
    /// Hope sets such that every accepting run ends up in one.
    fn roots(&mut self, budget: &Budget) -> Result<Vec<u32>>;

    /// The states of a hope set.
    fn states(&self, hope: u32) -> Vec<u32>;

    /// The edges and the stages of a hope set.
    fn describe(&mut self, hope: u32, budget: &Budget) -> Result<Description>;
}

#[derive(Clone, Debug)]
pub(crate) struct Description {
    /// The numbers of the edges that a process with this hope follows.
    pub(crate) edges: Vec<usize>,
    pub(crate) stages: Vec<Stage>,
}

/// A run passes a stage by taking an edge outside it.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    /// The numbers of its edges, all of them edges of the hope set.
    pub(crate) inside: Vec<usize>,
    /// Smaller hope sets such that every accepting run that never passes ends up in one.
    pub(crate) hopes: Vec<u32>,
}
