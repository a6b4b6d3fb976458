//! Turns an ω-automaton with any acceptance condition into a deterministic parity automaton.

mod base;

mod automaton;

mod format;

mod analysis;

mod construct;

mod reduce;

mod determinize;
mod options;

mod generate;

mod trace;

#[cfg(test)]
extern crate self as omegadet;
#[cfg(test)]
pub mod testing;

pub use automaton::acceptance::{Acceptance, Parity};
pub use automaton::builder::Builder;
pub use automaton::label::Label;
pub use automaton::state_conditions::StateCondition;
pub use automaton::word::Word;
pub use automaton::{Automaton, Edge};
pub use base::error::{Error, ErrorKind, Location, Result};
pub use base::limits::{Cancel, Event, Limits};
pub use determinize::{complement, determinize, determinize_with};
pub use format::reader::Reader;
pub use format::warning::Warning;
pub use format::writer::{Format, write};
pub use generate::families::{many_pairs, michel, rabin_index};
pub use generate::random::{AcceptanceKind, RandomOptions, random_automaton};
pub use options::{Algorithm, Effort, Options};
pub use trace::{TraceFormat, trace};
