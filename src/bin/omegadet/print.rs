//! The options that say how automata are printed.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use omegadet::{Automaton, Format, Result};

use crate::input::Input;
use crate::run::RunArgs;
use crate::stats::{self, Stats};
use crate::stream::Task;

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    /// HOA v1
    Hoa,
    /// HOA v1, one line per automaton
    HoaLine,
    /// The format of ltl2dstar, for deterministic automata
    Dstar,
    /// The format of RABIT; the condition becomes a Büchi condition
    Ba,
    /// Graphviz
    Dot,
    /// A picture
    Svg,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Hoa => Self::Hoa,
            FormatName::HoaLine => Self::HoaLine,
            FormatName::Dstar => Self::Dstar,
            FormatName::Ba => Self::Ba,
            FormatName::Dot => Self::Dot,
            FormatName::Svg => Self::Svg,
        }
    }
}

#[derive(Args)]
pub struct PrintArgs {
    /// The format to print
    #[arg(long, value_name = "FORMAT", default_value = "hoa", help_heading = "Output")]
    to: FormatName,
    /// Write to this file, which appears whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    #[arg(long, value_name = "FORMAT", value_parser = Stats::parse, help = stats::HELP, conflicts_with = "to", help_heading = "Output")]
    stats: Option<Stats>,
    #[command(flatten)]
    pub run: RunArgs,
}

impl PrintArgs {
    /// The first letter of `--stats` that asks about the input automaton.
    pub fn letter_about_input(&self) -> Option<char> {
        self.stats.as_ref()?.letter_about_input()
    }

    pub fn print(&self, task: &Task<impl Input>, result: &Automaton, out: &mut dyn Write) -> Result<()> {
        match &self.stats {
            Some(stats) => stats.write(task, result, out),
            // Nothing in the format says where an automaton ends, so two would be read back as one.
            None if matches!(self.to, FormatName::Ba) && task.place > 0 => {
                Err(io::Error::other("a BA file holds one automaton, and this is not the first").into())
            }
            None => omegadet::write(result, self.to.into(), out, &task.limits()),
        }
    }
}
