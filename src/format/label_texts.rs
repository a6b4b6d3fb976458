//! The labels of an automaton as texts that are rendered once and copied often.

use std::ops::Range;

use super::cover::{Covers, Notation};
use crate::automaton::Automaton;
use crate::automaton::label::{LabelId, Labels};
use crate::base::budget::Budget;
use crate::base::error::Result;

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
