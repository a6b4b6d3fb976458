//! Finds the states of a parity automaton that have the same language: the same *residual*.
//!
//! Sample words tell most classes apart at little cost. Only those that they cannot are compared exactly.

pub(crate) mod classify;
mod comparison;
mod samples;
