//! Questions about the languages of automata, under any acceptance condition.

mod counterexample;
pub(crate) mod inclusion;
pub(crate) mod index;
pub(crate) mod membership;
