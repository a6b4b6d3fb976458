//! What is done to a nondeterministic automaton before it is determinized.

pub(crate) mod all_words;
pub(crate) mod containment;
pub(crate) mod restrict;
pub(crate) mod simplify;
pub(crate) mod simulation;
pub(crate) mod split;
pub(crate) mod trim;
