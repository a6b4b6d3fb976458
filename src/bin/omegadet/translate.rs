//! The command `translate`: an automaton for each LTL formula.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::Args;
use omegadet::Formula;

use crate::diagnostics::{describe_caution, describe_error, describe_error_in_line, refuse, warn};
use crate::input::{self, Reading, Source};
use crate::lines::Lines;
use crate::output::Output;
use crate::print::PrintArgs;
use crate::result::ResultArgs;
use crate::run::Run;
use crate::status::Status;
use crate::stream::process;

pub const EXAMPLES: &str = "\
Examples:
  omegadet translate 'GFa -> GFb'
  omegadet translate -p='max even' -C --outs=grant 'G(request -> F grant)'    for a synthesis solver
  omegadet translate --lbt-input --acceptance rabin -S -C 'G F p0'            for PRISM and Storm
  omegadet translate -F formulas.ltl --timeout 60 --stats='%s states: %m'";

/// What messages call the formulas of the command line, which they number like the lines of a file.
const COMMAND_LINE: &str = "formula";

#[derive(Args)]
#[command(args_override_self = true)]
pub struct TranslateArgs {
    /// Formulas in the syntax of Spot or Spin; with none and no -F, one a line from standard input
    #[arg(value_name = "FORMULA")]
    formulas: Vec<String>,
    /// A formula, as in ltl2tgba
    #[arg(short = 'f', long = "formula", value_name = "FORMULA")]
    named_formulas: Vec<String>,
    /// A file with one formula a line, or - for standard input
    #[arg(short = 'F', long = "file", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Read the prefix syntax of LBT, which PRISM and Storm write
    #[arg(long)]
    lbt_input: bool,
    /// The propositions that the controller sets, for controllable-AP:
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    outs: Option<Vec<String>>,
    #[command(flatten)]
    result: ResultArgs,
    #[command(flatten)]
    print: PrintArgs,
}

impl TranslateArgs {
    pub fn run(&self) -> Status {
        if let Some(letter) = self.print.letter_about_input() {
            return refuse(format!("%{letter} asks about an input automaton; %m prints the formula"));
        }
        let given: Vec<&String> = self.formulas.iter().chain(&self.named_formulas).collect();
        let paths =
            if given.is_empty() || !self.files.is_empty() { input::paths(&self.files) } else { Vec::new() };
        if given.is_empty() && self.files.is_empty() && io::stdin().is_terminal() {
            warn("no formula was given, so formulas are read from the terminal; Ctrl-D ends the input");
        }
        let output = match Output::open(self.print.output.as_deref(), &paths) {
            Ok(output) => output,
            Err(status) => return status,
        };
        let readings =
            (given.into_iter().zip(1..).map(|(text, number)| self.parse(text, COMMAND_LINE.into(), number)))
                .chain(paths.into_iter().flat_map(|path| self.read(path)));
        let options = self.result.options();
        process(readings.map(|reading| (reading, ())), output, &Run::new(&self.print.run), |task, (), out| {
            let options = options.clone().threads(task.threads).limits(task.limits());
            self.print.print(task, &omegadet::translate(&task.source.input, &options)?, out)?;
            Ok(Status::Done)
        })
    }

    fn read(&self, path: &Path) -> impl Iterator<Item = Reading<Formula>> + Send {
        let file: Arc<str> = path.to_string_lossy().into();
        Lines::open(path).map(move |line| match line {
            Ok((number, text)) => self.parse(&text, Arc::clone(&file), number),
            Err(error) => {
                Reading { source: Err(Status::Bad), messages: describe_error(&error.into(), &file, None) }
            }
        })
    }

    fn parse(&self, text: &str, file: Arc<str>, line: u64) -> Reading<Formula> {
        let started = Instant::now();
        let mut formula = match if self.lbt_input { Formula::parse_lbt(text) } else { Formula::parse(text) } {
            Ok(formula) => formula,
            Err(error) => {
                return Reading {
                    source: Err(Status::Bad),
                    messages: describe_error_in_line(&error, &file, line),
                };
            }
        };
        let mut messages = String::new();
        if let Some(outs) = &self.outs {
            let mentioned = formula.propositions().len();
            formula =
                formula.controllable(outs.iter().map(|name| name.trim()).filter(|name| !name.is_empty()));
            // A misspelt output would silently leave the real one to the environment.
            for name in &formula.propositions()[mentioned..] {
                messages +=
                    &describe_caution(format!("the output {name:?} is not in the formula"), &file, line);
            }
        }
        Reading { source: Ok(Source { input: formula, file, line, spent: started.elapsed() }), messages }
    }
}
