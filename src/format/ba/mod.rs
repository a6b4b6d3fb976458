//! RABIT's BA format: an initial state, lines like `a,[0]->[1]`, then the accepting states.

mod read;
mod spelling;
pub(crate) mod write;

pub(super) use read::{COMMENT, is_transition, read};
