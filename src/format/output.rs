//! What the writers share: a bounded buffer, and texts that are rendered once and copied often.

use std::io::Write;
use std::ops::Range;

use super::cover::{Covers, Notation};
use crate::automaton::Automaton;
use crate::automaton::label::{LabelId, Labels};
use crate::base::budget::Budget;
use crate::base::error::Result;

const BUFFER: usize = 1 << 16;

#[inline]
pub(super) fn push_number(text: &mut Vec<u8>, number: impl itoa::Integer) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Appends a string in double quotes, as HOA and ltl2dstar read it.
pub(super) fn push_quoted(text: &mut Vec<u8>, name: &str) {
    text.push(b'"');
    for byte in name.bytes() {
        // Escaping a carriage return keeps it from being read as a line end.
        text.extend(matches!(byte, b'"' | b'\\' | b'\r').then_some(b'\\'));
        text.push(byte);
    }
    text.push(b'"');
}

/// Collects text and passes it on in large pieces.
pub(super) struct Output<'a> {
    pub(super) text: Vec<u8>,
    sink: &'a mut dyn Write,
    budget: &'a Budget,
    /// Whether the sink has been given anything.
    pub(super) begun: bool,
}

impl<'a> Output<'a> {
    pub(super) fn new(sink: &'a mut dyn Write, budget: &'a Budget) -> Self {
        Self { text: Vec::new(), sink, budget, begun: false }
    }

    #[inline]
    pub(super) fn push(&mut self, text: &str) {
        self.text.extend_from_slice(text.as_bytes());
    }

    /// To be called between tokens, often enough to keep the buffer small.
    #[inline]
    pub(super) fn pass_on(&mut self) -> Result<()> {
        if self.text.len() < BUFFER {
            return Ok(());
        }
        self.budget.spend(self.text.len())?;
        self.finish()
    }

    pub(super) fn finish(&mut self) -> Result<()> {
        self.begun = true;
        self.sink.write_all(&self.text)?;
        self.text.clear();
        Ok(())
    }
}

/// A copy of an automaton's labels to compute in, where no one operation can run away.
pub(super) fn scratch_labels(automaton: &Automaton, budget: &Budget) -> Result<Labels> {
    const BYTES_PER_NODE: usize = 40;
    budget.reserve(automaton.labels.len() * BYTES_PER_NODE)?;
    let mut labels = automaton.labels.clone();
    labels.limit_steps((1 << 19) + 16 * labels.len());
    Ok(labels)
}

/// The text of each label that is on an edge.
pub(super) struct LabelTexts {
    places: Vec<Range<usize>>,
    text: Vec<u8>,
}

impl LabelTexts {
    /// Calls `render` once for each label.
    pub(super) fn new(
        automaton: &Automaton,
        budget: &Budget,
        mut render: impl FnMut(LabelId, &mut Vec<u8>) -> Result<()>,
    ) -> Result<Self> {
        let (mut places, mut text) = (budget.filled(0..0, automaton.labels.len())?, Vec::new());
        for edge in automaton.edges.items() {
            let place = &mut places[edge.label.0 as usize];
            if place.end == 0 {
                let start = text.len();
                render(edge.label, &mut text)?;
                *place = start..text.len();
            }
        }
        budget.spend(automaton.edge_count())?;
        Ok(Self { places, text })
    }

    /// In disjunctive normal form.
    pub(super) fn covers(
        automaton: &Automaton,
        labels: &mut Labels,
        notation: Notation,
        budget: &Budget,
    ) -> Result<Self> {
        let mut covers = Covers::new(notation);
        Self::new(automaton, budget, |label, text| covers.write(labels, label, text, budget))
    }

    #[inline]
    pub(super) fn get(&self, label: LabelId) -> &[u8] {
        &self.text[self.places[label.0 as usize].clone()]
    }
}
