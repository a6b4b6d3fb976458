//! The commands that turn each automaton into another: `determinize`, `complement` and `convert`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use omegadet::{Algorithm, Automaton, Effort, Format, Options, Parity, Result};

use crate::diagnostics::warn;
use crate::run::{Run, RunArgs};
use crate::stats::{self, Stats};
use crate::status::Status;
use crate::stream::{Task, for_each};

pub const DETERMINIZE_EXAMPLES: &str = "\
Examples:
  omegadet determinize spec.hoa
  omegadet determinize -S -C spec.hoa -o spec-dpa.hoa      for PRISM and Storm
  omegadet determinize -p='max even' -C spec.hoa           for a synthesis solver
  omegadet determinize --high --timeout 60 --stats='%F: %S -> %s' *.hoa";

pub const COMPLEMENT_EXAMPLES: &str = "\
Examples:
  omegadet complement spec.hoa
  spin -f '[]<>a' | omegadet complement --verify";

pub const CONVERT_EXAMPLES: &str = "\
Examples:
  spin -f '[]<>a' | omegadet convert
  omegadet convert --to svg spec.hoa -o spec.svg";

#[derive(Clone, Copy, ValueEnum)]
pub enum AlgorithmName {
    /// Hope trees guided by the cycle decomposition
    Auto,
    /// Compact generalized Safra trees, repaired
    Cgs,
    /// The same as published; its result may have another language
    CgsPublished,
    /// Piterman's compact trees, for Streett conditions
    Piterman,
    /// Safra's construction for Streett conditions, to a Rabin automaton
    Safra,
}

impl AlgorithmName {
    /// The library's name for it, after a warning if it cannot be trusted.
    pub fn chosen(self) -> Algorithm {
        match self {
            Self::Auto => Algorithm::Auto,
            Self::Cgs => Algorithm::Cgs,
            Self::CgsPublished => {
                warn(
                    "cgs-published keeps the faults of the published algorithm: its result may have another language than its input",
                );
                Algorithm::CgsPublished
            }
            Self::Piterman => Algorithm::Piterman,
            Self::Safra => Algorithm::Safra,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    /// HOA v1
    Hoa,
    /// HOA v1, one line per automaton
    HoaLine,
    /// The format of ltl2dstar, for deterministic automata
    Dstar,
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
            FormatName::Dot => Self::Dot,
            FormatName::Svg => Self::Svg,
        }
    }
}

/// The files to read, and how to print automata.
#[derive(Args)]
pub struct ConvertArgs {
    /// Files of automata in any format that is read; none, or -, for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The format to print
    #[arg(long, value_name = "FORMAT", default_value = "hoa", help_heading = "Output")]
    to: FormatName,
    /// Write to this file, which appears whole or not at all
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    #[arg(long, value_name = "FORMAT", value_parser = Stats::parse, help = stats::HELP, conflicts_with = "to", help_heading = "Output")]
    stats: Option<Stats>,
    #[command(flatten)]
    run: RunArgs,
}

impl ConvertArgs {
    pub fn run(&self) -> Status {
        self.for_each(|task, out| self.print(task, &task.source.automaton, out))
    }

    fn for_each(&self, job: impl Fn(&Task, &mut dyn Write) -> Result<()> + Sync) -> Status {
        for_each(&self.files, self.output.as_deref(), &Run::new(&self.run), |task, out| {
            job(task, out).map(|()| Status::Done)
        })
    }

    fn print(&self, task: &Task, result: &Automaton, out: &mut dyn Write) -> Result<()> {
        match &self.stats {
            Some(stats) => stats.write(task, result, out),
            None => omegadet::write(result, self.to.into(), out, &task.limits()),
        }
    }
}

#[derive(Args)]
#[command(args_override_self = true)]
pub struct DeterminizeArgs {
    /// The construction; those other than auto are reduced only if an effort is given
    #[arg(long, value_name = "NAME", default_value = "auto")]
    algorithm: AlgorithmName,
    /// Spend little effort on a small result
    #[arg(long, overrides_with_all = ["medium", "high"])]
    low: bool,
    /// Spend some effort on a small result (the default)
    #[arg(long, overrides_with_all = ["low", "high"])]
    medium: bool,
    /// Spend much effort on a small result
    #[arg(long, overrides_with_all = ["low", "medium"])]
    high: bool,
    /// The kind of parity condition: 'min even' (the default), 'min odd', 'max even' or 'max odd'
    #[arg(short = 'P', long, value_name = "KIND", value_parser = parse_parity, num_args = 0..=1, require_equals = true)]
    parity: Option<Option<Parity>>,
    /// The same, with exactly one colour on each edge
    #[arg(short = 'p', long, value_name = "KIND", value_parser = parse_parity, num_args = 0..=1, require_equals = true)]
    colored_parity: Option<Option<Parity>>,
    /// Give each state an edge for every letter, adding a rejecting sink if need be
    #[arg(short = 'C', long)]
    complete: bool,
    /// Put the marks on states instead of edges
    #[arg(short = 'S', long, alias = "sbacc")]
    state_based_acceptance: bool,
    /// Accepted as in autfilt; every result is deterministic
    #[arg(short = 'D', long)]
    deterministic: bool,
    /// Check each result against its input before printing it
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    io: ConvertArgs,
}

impl DeterminizeArgs {
    pub fn run(&self, operation: fn(&Automaton, &Options) -> Result<Automaton>) -> Status {
        let options = self.options();
        self.io.for_each(|task, out| {
            let result = operation(
                &task.source.automaton,
                &options.clone().threads(task.threads).limits(task.limits()),
            )?;
            self.io.print(task, &result, out)
        })
    }

    fn options(&self) -> Options {
        let mut options = (Options::new().algorithm(self.algorithm.chosen()))
            .colored(self.colored_parity.is_some())
            .complete(self.complete)
            .state_based(self.state_based_acceptance)
            .verify(self.verify);
        let efforts = [(self.low, Effort::Low), (self.medium, Effort::Medium), (self.high, Effort::High)];
        if let Some(&(_, effort)) = efforts.iter().find(|(chosen, _)| *chosen) {
            options = options.effort(effort);
        }
        if self.parity.or(self.colored_parity).is_some() {
            options =
                options.parity(self.colored_parity.flatten().or(self.parity.flatten()).unwrap_or_default());
        }
        options
    }
}

/// The words come in any order. What they leave open is `min` and `even`.
fn parse_parity(text: &str) -> Result<Parity, &'static str> {
    let mut words: Vec<&str> = text.split([' ', '-', '_', ',']).filter(|word| !word.is_empty()).collect();
    words.sort_by_key(|word| !matches!(*word, "min" | "max"));
    match words[..] {
        ["any" | "min" | "even"] | ["min", "even"] => Ok(Parity::MinEven),
        ["odd"] | ["min", "odd"] => Ok(Parity::MinOdd),
        ["max"] | ["max", "even"] => Ok(Parity::MaxEven),
        ["max", "odd"] => Ok(Parity::MaxOdd),
        _ => Err(
            "expected 'min even', 'min odd', 'max even' or 'max odd'; in a bundle of flags, -P or -p comes last",
        ),
    }
}
