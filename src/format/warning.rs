//! Remarks on input that was read all the same.

use std::fmt;

use crate::base::error::Location;

/// A remark on input that was read all the same, such as a hint that is not true.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    message: String,
    location: Location,
}

impl Warning {
    /// The remark, for people: its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the input that it is about.
    pub fn location(&self) -> Option<&Location> {
        Some(&self.location)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.location.line, self.location.column, self.message)
    }
}

/// The warnings that nobody has taken yet. Few are kept, so that memory stays flat if nobody does.
#[derive(Debug, Default)]
pub(super) struct Warnings(pub(super) Vec<Warning>);

impl Warnings {
    const MOST: usize = 100;

    pub(super) fn add(&mut self, location: Location, message: String) {
        if self.0.len() < Self::MOST {
            self.0.push(Warning { message, location });
        }
    }
}
