//! Finds the states that no sequence of letters and priorities tells apart.

pub(super) mod blocks;
mod fingerprint;
pub(super) mod refiner;
