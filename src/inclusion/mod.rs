//! Looks for a word of one automaton that another rejects, determinizing no more of the other than it must.
//!
//! The right-hand automaton is stood in for by a union of deterministic *parts*, at first of none. A
//! word of the left that escapes the union is run on the right. Either it is rejected there too, or
//! its accepting run shows which part to add. The caller decides what the parts are.

mod antichain;
mod escape;
pub(crate) mod hope_parts;
mod lazy_union;
pub(crate) mod outcome;
pub(crate) mod part;
pub(crate) mod refinement;
pub(crate) mod shorten;
pub(crate) mod simulated;
