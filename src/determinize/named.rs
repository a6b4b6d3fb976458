//! The constructions that are chosen by name.

use crate::analysis::dpa::Dpa;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::base::error::{Error, Result};
use crate::options::Options;

pub(super) fn construct(_: &Automaton, _: Nfa, options: &Options, _: Context) -> Result<Dpa> {
    Err(Error::invalid(format!("{:?} is not available", options.algorithm)))
}
