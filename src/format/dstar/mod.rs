//! ltl2dstar's format (`v2 explicit`) for deterministic Rabin and Streett automata.
//!
//! A pair has the sets L, written `+`, and U, written `-`. A Rabin run must, for some pair, visit L
//! infinitely often and U finitely often. A Streett run must do so for none.

mod pairs;
pub(super) mod read;
pub(crate) mod write;

/// Each state lists a successor for each letter.
const MOST_PROPOSITIONS: u32 = 20;
