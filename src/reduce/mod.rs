//! Makes automata smaller without changing their language.

pub(crate) mod priorities;
pub(crate) mod refine;
