//! Questions about the languages of automata, under any acceptance condition.

mod counterexample;
mod figures;
pub(crate) mod inclusion;
pub(crate) mod index;
pub(crate) mod membership;
