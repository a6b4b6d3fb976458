//! The Rust side of `bench/python_calls.py`. For each line of standard input, which holds a count and an
//! automaton, it prints the seconds that so many calls of `determinize` take.

use std::hint::black_box;
use std::time::Instant;

use omegadet::{Automaton, Options, determinize};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for line in std::io::stdin().lines() {
        let line = line?;
        let (count, text) = line.split_once(' ').ok_or("expected a count and an automaton")?;
        let (count, automaton): (u32, Automaton) = (count.parse()?, text.parse()?);
        let started = Instant::now();
        for _ in 0..count {
            black_box(determinize(black_box(&automaton), &Options::new())?);
        }
        println!("{}", started.elapsed().as_secs_f64());
    }
    Ok(())
}
