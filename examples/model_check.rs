//! Checks two processes that share a lock against an LTL formula, and prints a counterexample.
//!
//!     cargo run --example model_check -- 'G(waiting0 -> F critical0)'
//!
//! The propositions are `idle`, `waiting` and `critical`, each followed by 0 or 1 for the process.

use std::collections::HashMap;
use std::error::Error;
use std::process::ExitCode;

use omegadet::{
    Acceptance, Automaton, Builder, Formula, Letter, Limits, Options, Word, accepted_word, intersect,
    translate,
};

const PHASES: [&str; 3] = ["idle", "waiting", "critical"];
const CRITICAL: usize = 2;

/// The phase of each process.
type State = [usize; 2];

/// One process moves on to its next phase, unless that takes the lock from the other.
fn successors(state: State) -> impl Iterator<Item = State> {
    let moved = move |process: usize| {
        let mut next = state;
        next[process] = (state[process] + 1) % PHASES.len();
        next
    };
    (0..2).map(moved).filter(|&next| next != [CRITICAL; 2])
}

/// An automaton for the runs of the system. Each edge reads what is true in the state that it leaves.
fn system() -> omegadet::Result<Automaton> {
    let names = (0..2).flat_map(|process| PHASES.map(|phase| format!("{phase}{process}")));
    let mut builder = Builder::new(names);
    let (start, first) = ([0, 0], builder.add_state());
    builder.add_initial(first);
    let (mut numbers, mut pending) = (HashMap::from([(start, first)]), vec![start]);
    while let Some(state) = pending.pop() {
        let is_true = |proposition: usize| state[proposition / PHASES.len()] == proposition % PHASES.len();
        let label = builder.cube((0..2 * PHASES.len()).map(|number| (number as u32, is_true(number))));
        for next in successors(state) {
            let target = *numbers.entry(next).or_insert_with(|| {
                pending.push(next);
                builder.add_state()
            });
            builder.add_edge(numbers[&state], label, target, &[]);
        }
    }
    builder.build(Acceptance::constant(true))
}

/// A run of the system that violates the formula, if there is one.
fn counterexample(formula: &str) -> Result<Option<Word>, Box<dyn Error>> {
    let (system, formula, limits) = (system()?, Formula::parse(formula)?, Limits::new());
    if let Some(name) = formula.propositions().iter().find(|name| !system.propositions().contains(name)) {
        return Err(format!("the system has no proposition {name:?}").into());
    }
    let violations = translate(&!formula, &Options::new())?;
    Ok(accepted_word(&intersect(&system, &violations, &limits)?, &limits)?)
}

fn shown(run: &Word) -> String {
    let line = |letter: Letter| format!("  {}\n", letter.true_names().join(" "));
    let (prefix, cycle): (String, String) =
        (run.prefix().map(line).collect(), run.cycle().map(line).collect());
    format!("violated by this run:\n{prefix}and for ever:\n{cycle}")
}

fn main() -> ExitCode {
    match std::env::args().nth(1).map(|formula| counterexample(&formula)) {
        Some(Ok(run)) => {
            print!("{}", run.as_ref().map_or("holds\n".into(), shown));
            return ExitCode::from(u8::from(run.is_some()));
        }
        Some(Err(error)) => eprintln!("error: {error}"),
        None => eprintln!("usage: model_check FORMULA"),
    }
    ExitCode::from(2)
}

#[test]
fn the_lock_excludes_and_never_blocks_both() {
    for formula in ["G!(critical0 & critical1)", "GF(critical0 | critical1)", "G(idle0 -> !X critical0)"] {
        assert_eq!(counterexample(formula).unwrap(), None, "{formula}");
    }
    assert!(counterexample("G busy").unwrap_err().to_string().contains("no proposition \"busy\""));
}

#[test]
fn a_process_can_starve_and_the_run_shows_how() {
    let run = counterexample("G(waiting0 -> F critical0)").unwrap().unwrap();
    let state = |letter: Letter| -> State {
        [0, 1].map(|process| {
            PHASES.iter().position(|phase| letter.true_names()[process].starts_with(phase)).unwrap()
        })
    };
    let states = Vec::from_iter(run.prefix().chain(run.cycle()).chain(run.cycle().take(1)).map(state));
    assert_eq!(states[0], [0, 0]);
    assert!(states.windows(2).all(|step| successors(step[0]).any(|next| next == step[1])), "{states:?}");
    let text = shown(&run);
    assert!(
        text.split_once("for ever:\n").unwrap().1.lines().all(|line| line.starts_with("  waiting0 ")),
        "{text}"
    );
}
