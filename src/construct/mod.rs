//! The constructions that make an automaton deterministic, and the driver that they share.

pub(crate) mod bytes;
pub(crate) mod cycle_guide;
pub(crate) mod explore;
pub(crate) mod forest;
pub(crate) mod guide;
pub(crate) mod hope_table;
pub(crate) mod hope_trees;
pub(crate) mod paritize;
pub(crate) mod place_set;
pub(crate) mod state_based;
pub(crate) mod state_guide;
pub(crate) mod state_marked;
pub(crate) mod subsets;
pub(crate) mod textbook;
pub(crate) mod union;
