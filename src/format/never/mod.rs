//! Reads never claims: the part of Promela that only watches, as Spin gives it its steps.

mod claim;
mod flow;
mod guard;
mod punctuation;

pub(super) use claim::read;
