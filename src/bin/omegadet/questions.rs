//! The commands that answer yes or no: `empty`, `accepts`, `included` and `equivalent`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use omegadet::{Automaton, Equivalence, Inclusion, Limits, Result};

use crate::diagnostics::{describe_refusal, refuse};
use crate::input::{Inputs, Reading, is_standard_input};
use crate::output::Output;
use crate::run::{Run, RunArgs};
use crate::status::Status;
use crate::stream::process;
use crate::word::WordArg;

/// The line to print: `Ok` for yes, `Err` for no.
type Answer = std::result::Result<&'static str, String>;

fn tell(answer: Answer, out: &mut dyn Write) -> Result<Status> {
    writeln!(out, "{}", answer.as_deref().unwrap_or_else(|no| no))?;
    Ok(if answer.is_ok() { Status::Done } else { Status::No })
}

#[derive(Args)]
pub struct EmptyArgs {
    /// Files of automata; none, or -, for standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    run: RunArgs,
}

impl EmptyArgs {
    pub fn run(&self) -> Status {
        self.ask(
            |reading| reading,
            |automaton, limits| {
                Ok(omegadet::accepted_word(automaton, limits)?
                    .map_or(Ok("empty"), |word| Err(format!("not empty: {word}"))))
            },
        )
    }

    fn ask(
        &self,
        check: impl Fn(Reading) -> Reading + Send,
        question: impl Fn(&Automaton, &Limits) -> Result<Answer> + Sync,
    ) -> Status {
        let run = Run::new(&self.run);
        let readings = Inputs::new(&self.files, run.limits(Duration::ZERO))
            .insisting()
            .map(move |reading| (check(reading), ()));
        process(readings, Output::standard(), &run, |task, (), out| {
            tell(question(&task.source.input, &task.limits())?, out)
        })
    }
}

#[derive(Args)]
pub struct AcceptsArgs {
    #[command(flatten)]
    word: WordArg,
    #[command(flatten)]
    automata: EmptyArgs,
}

impl AcceptsArgs {
    pub fn run(&self) -> Status {
        self.word.parse().map_or_else(
            |status| status,
            |word| {
                self.automata.ask(
                    |reading| self.word.check_against(reading),
                    |automaton, limits| {
                        Ok(if omegadet::accepts(automaton, &word, limits)? {
                            Ok("accepted")
                        } else {
                            Err("rejected".into())
                        })
                    },
                )
            },
        )
    }
}

#[derive(Args)]
pub struct PairArgs {
    /// A file of automata, or - for standard input
    #[arg(value_name = "A")]
    left: PathBuf,
    /// A file of as many automata; they are compared pair by pair
    #[arg(value_name = "B")]
    right: PathBuf,
    #[command(flatten)]
    run: RunArgs,
}

impl PairArgs {
    pub fn included(&self) -> Status {
        self.ask(|left, right, limits| {
            Ok(match omegadet::included(left, right, limits)? {
                Inclusion::Holds => Ok("included"),
                Inclusion::OnlyLeft(word) => Err(format!("not included: {word}")),
            })
        })
    }

    pub fn equivalent(&self) -> Status {
        self.ask(|left, right, limits| {
            Ok(match omegadet::equivalent(left, right, limits)? {
                Equivalence::Holds => Ok("equivalent"),
                Equivalence::OnlyLeft(word) => Err(format!("not equivalent, only the first accepts: {word}")),
                Equivalence::OnlyRight(word) => {
                    Err(format!("not equivalent, only the second accepts: {word}"))
                }
            })
        })
    }

    fn ask(&self, question: impl Fn(&Automaton, &Automaton, &Limits) -> Result<Answer> + Sync) -> Status {
        if is_standard_input(&self.left) && is_standard_input(&self.right) {
            return refuse("only one of the two files can be standard input");
        }
        let run = Run::new(&self.run);
        let [mut lefts, mut rights] = [&self.left, &self.right]
            .map(|file| Inputs::new(std::slice::from_ref(file), run.limits(Duration::ZERO)).insisting());
        let mut ended = false;
        let pairs = std::iter::from_fn(|| {
            let (left, right) = match (!ended).then(|| (lefts.next(), rights.next()))? {
                (None, None) => return None,
                (Some(left), Some(right)) => (left, right),
                (left, _) => {
                    ended = true;
                    let shorter = if left.is_none() { &self.left } else { &self.right };
                    let messages = describe_refusal(format!(
                        "{} holds fewer automata than the other file",
                        shorter.display()
                    ));
                    return Some((Reading { source: Err(Status::Bad), messages }, None));
                }
            };
            let messages = left.messages + &right.messages;
            Some(match (left.source, right.source) {
                (Ok(mut left), Ok(right)) => {
                    left.spent += right.spent;
                    (Reading { source: Ok(left), messages }, Some(right.input))
                }
                (left, right) => (
                    Reading { source: Err(left.err().max(right.err()).unwrap_or(Status::Bad)), messages },
                    None,
                ),
            })
        });
        process(pairs, Output::standard(), &run, |task, right, out| match right {
            Some(right) => tell(question(&task.source.input, right, &task.limits())?, out),
            None => Ok(Status::Bad),
        })
    }
}
