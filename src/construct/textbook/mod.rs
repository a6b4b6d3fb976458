//! The three tree constructions that Karmarkar and Chakraborty spell out in *Determinization of
//! ω-automata unified*: Safra's for Streett conditions in Schwoon's form, Piterman's, and their own.
//!
//! All three run the same recursion over a tree whose edges are annotated with *indices*: those of
//! Streett pairs, or of states. They differ in what a state does to the child that holds it, in the
//! names that nodes get, and in how acceptance is read off.

mod encoding;
pub(crate) mod rabin;
pub(crate) mod rules;
mod step;
mod streett;
pub(crate) mod trees;
