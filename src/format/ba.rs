//! Reads RABIT's BA format: an initial state, lines like `a,[0]->[1]`, then the accepting states.
//!
//! Each letter becomes a proposition of its name, and is read when that one alone is true.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use super::names::Names;
use super::text::encoding::decode;
use super::text::lexer::{END_OF_FILE, Tokens};
use super::text::recovery::LINE_STARTS;
use super::text::source::is_line_end;
use super::warning::Warnings;
use crate::automaton::Automaton;
use crate::automaton::acceptance::Acceptance;
use crate::automaton::builder::Builder;
use crate::automaton::label::LabelId;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{HashMap, HashSet};

/// The labels of `n` letters take `n²/2` nodes.
const MOST_LETTERS: u32 = 2048;

/// Starts a line that is skipped.
pub(super) const COMMENT: u8 = b'%';

/// The letter, source and target of a line.
fn transition(line: &str) -> Option<[&str; 3]> {
    let (letter, states) = line.split_once(',')?;
    let (source, target) = states.split_once("->")?;
    let parts = [letter, source, target].map(str::trim);
    parts.iter().all(|part| !part.is_empty() && !part.contains("->")).then_some(parts)
}

/// Stricter than reading is, so that a log line such as `done, 5 -> 3 states` is not taken for BA.
pub(super) fn is_transition(line: &str) -> bool {
    let is_name = |name: &str| !name.contains([' ', ':', '"']) || name.starts_with(['[', '(', '{', '<']);
    transition(line)
        .is_some_and(|[letter, source, target]| !letter.contains(':') && is_name(source) && is_name(target))
}

/// Reads to the end of the input.
pub(super) fn read(tokens: &mut Tokens, warnings: &mut Warnings) -> Result<Automaton> {
    let (mut states, mut letters) = (Names::default(), Names::default());
    let (mut edges, mut accepting, mut initial_place) = (Vec::new(), Vec::new(), None);
    while let Some(first) = tokens.skip_space()? {
        if first == COMMENT {
            tokens.skip_line()?;
            continue;
        }
        tokens.source.take_while(|byte| !is_line_end(byte) && byte != END_OF_FILE)?;
        let (line, known) = (decode(tokens.text()), states.len());
        if LINE_STARTS.iter().any(|start| tokens.text().starts_with(start)) {
            let error = tokens.source.error("another automaton starts here, after lines in BA format");
            return Err(error.with_help("if a tool logged those lines, remove them"));
        } else if let Some([letter, source, target]) = transition(&line) {
            let edge = (states.number(source), letters.number(letter), states.number(target));
            if !accepting.is_empty() && edges.is_empty() {
                let error = tokens
                    .source
                    .error("several states come before this transition, but a BA file has one initial state");
                return Err(error
                    .with_help("add a new initial state with the transitions of all of them, or write HOA"));
            } else if !accepting.is_empty() {
                let error = tokens.source.error("a transition follows the accepting states");
                return Err(
                    error.with_help("a BA file has one automaton, with one initial state on its first line")
                );
            } else if edge.1 >= MOST_LETTERS {
                return Err(tokens.source.error(format!("there are more than {MOST_LETTERS} letters")));
            }
            edges.push(edge);
        } else if line.contains("->") || (line.contains(',') && !states.contains(line.trim()) && known > 0) {
            return Err(tokens.source.error("expected a transition like `a,[0]->[1]`, or a state"));
        } else {
            let state = states.number(line.trim());
            if known == 0 {
                initial_place = Some(tokens.source.here());
            } else if state < known {
                accepting.push(state);
            } else {
                accepting.push(state);
                if !edges.is_empty() {
                    warnings.add(tokens.source.here(), "this accepting state occurs in no transition".into());
                }
            }
        }
        tokens.source.budget.check_states(states.len() as usize)?;
    }
    if let Some(place) = initial_place.filter(|_| edges.iter().all(|edge| edge.0 != 0)) {
        warnings.add(place, "no transition leaves this initial state, so the language is empty".into());
    }
    if accepting.is_empty() {
        if !edges.is_empty() {
            let message = "no accepting state is listed, so all states accept; is the file cut short?";
            warnings.add(tokens.source.here(), message.into());
        }
        accepting.extend(0..states.len());
    }
    let (mut builder, budget) = (Builder::new(letters.to_strings()), &tokens.source.budget);
    let mut labels: Vec<LabelId> = Vec::new();
    for letter in 0..letters.len() {
        budget.spend(letters.len() as usize)?;
        labels.push(
            builder.draft.labels.cube(&mut (0..letters.len()).map(|p| (p, p == letter)).collect::<Vec<_>>()),
        );
    }
    for name in states.to_strings() {
        budget.spend(name.len())?;
        let state = builder.add_state();
        builder.set_state_name(state, name);
    }
    builder.draft.named_letters = true;
    builder.add_initial(0);
    accepting.into_iter().for_each(|state| builder.mark_state(state, &[0]));
    for (source, letter, target) in edges {
        budget.spend(1)?;
        builder.add_edge_by_id(source, labels[letter as usize], target, &[]);
    }
    builder.build_within(Acceptance::inf(0), budget)
}

impl Automaton {
    /// The automaton to compare with others that have these propositions. Most automata do not care
    /// about a proposition that they lack, but one that was read from BA cannot read a letter that it lacks.
    pub(crate) fn among(&self, propositions: &[String], budget: &Budget) -> Result<Cow<'_, Self>> {
        if !self.named_letters {
            return Ok(Cow::Borrowed(self));
        }
        let (mut wider, mut known) = (self.clone(), self.propositions().iter().collect::<HashSet<_>>());
        wider.header.propositions.extend(propositions.iter().filter(|name| known.insert(name)).cloned());
        let foreign = self.propositions().len() as u32..wider.propositions().len() as u32;
        let none = wider.labels.cube(&mut foreign.map(|p| (p, false)).collect::<Vec<_>>());
        let mut narrowed = HashMap::default();
        for edge in wider.edges.items_mut() {
            budget.spend(1)?;
            edge.label = match narrowed.entry(edge.label) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => *new.insert(wider.labels.and(edge.label, none, budget)?),
            };
        }
        Ok(Cow::Owned(wider))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_letter_of_another_automaton_cannot_be_read() {
        let among = |text: &str| {
            let automaton: Automaton = text.parse().unwrap();
            automaton.among(&["b".into(), "a".into()], &Budget::unlimited()).unwrap().to_string()
        };
        assert!(among("a,q->q\nq").contains("[0&!1] 0"));
        assert!(among("1 0 0 1 -1 0 \"a\" -1").contains("[0] 0"));
    }
}
