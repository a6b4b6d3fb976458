//! Merges states with the same language by trial: it is done, and kept if the language has stayed.

mod candidates;
mod checker;
mod dense_component;
pub(crate) mod search;
