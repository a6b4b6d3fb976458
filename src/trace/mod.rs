//! Shows the trees that a construction goes through on one word.

mod dot;
mod follow;
mod json;
mod record;
mod svg;
mod text;
mod trees;

use std::io;

use crate::automaton::Automaton;
use crate::automaton::word::Word;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::options::Options;

/// The formats that [`trace()`] writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TraceFormat {
    /// Indented trees, for people: the wording may change between releases.
    #[default]
    Text,
    /// One line with a JSON object for each letter. The last one has the verdict.
    Json,
    /// A graph for Graphviz.
    Dot,
    /// A picture, if the trees are few and small.
    Svg,
}

/// Writes the tree after each letter of `word` until the run of the construction closes its loop, and
/// says whether the construction accepts.
///
/// Of the `options`, only the algorithm and the limits count. The trees are those over the automaton as
/// it is given: [`Algorithm::Auto`](crate::Algorithm::Auto) shows its hope trees without any reduction.
/// Propositions are matched by name, and those that the word leaves open count as false.
///
/// ```
/// use omegadet::{Algorithm, Limits, Options, TraceFormat, michel, trace};
///
/// let (automaton, word) = (michel(1, &Limits::new())?, "cycle{p0}".parse()?);
/// let mut text = Vec::new();
/// let options = Options::new().algorithm(Algorithm::Piterman);
/// assert!(trace(&automaton, &word, &options, TraceFormat::Text, &mut text)?);
/// assert!(text.ends_with(b"accepted\n"));
/// # Ok::<(), omegadet::Error>(())
/// ```
///
/// # Errors
/// If the algorithm does not apply to the automaton, a picture would be too large, or a limit is hit
/// (each letter counts as a state); then nothing has been written. If `output` fails.
pub fn trace(
    automaton: &Automaton,
    word: &Word,
    options: &Options,
    format: TraceFormat,
    mut output: impl io::Write,
) -> Result<bool> {
    let budget = &Budget::new(&options.limits);
    let record = follow::follow(automaton, word, options.algorithm, budget)?;
    let text = match format {
        TraceFormat::Text => text::render(&record, budget)?,
        TraceFormat::Json => json::render(&record, budget)?,
        TraceFormat::Dot => dot::render(&record, budget)?,
        TraceFormat::Svg => svg::render(&record, budget)?,
    };
    output.write_all(text.as_bytes())?;
    Ok(record.ending.accepts())
}
