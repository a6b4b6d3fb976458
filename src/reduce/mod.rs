//! Makes automata smaller without changing their language.

mod alike;
mod fingerprint;
pub(crate) mod focus;
pub(crate) mod input;
pub(crate) mod layers;
pub(crate) mod parity;
pub(crate) mod plan;
pub(crate) mod priorities;
mod refine;
mod search;
pub(crate) mod split;
mod table;
mod threshold;
mod trial;
mod weak;
