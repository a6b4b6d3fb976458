//! Formulas in the form that the translation works on: shared, simplified, and with negation for free.

mod implication;
pub(super) mod limits;
pub(super) mod lower;
mod rebuild;
mod rewrite;
mod store;

pub(super) use store::{Shape, Term, Terms};
