//! Families of automata from the literature, and random automata.

pub(crate) mod families;
pub(crate) mod random;
pub(crate) mod random_acceptance;

use crate::base::error::{Error, Result};

/// Refuses a parameter outside `least..=most` before any work is done for it.
fn check_range(what: &str, value: u32, least: u32, most: u32) -> Result<()> {
    if (least..=most).contains(&value) {
        return Ok(());
    }
    Err(Error::invalid(format!("{what} must be from {least} to {most}, not {value}")))
}
