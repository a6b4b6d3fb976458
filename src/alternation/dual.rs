//! Complements an alternating automaton by swapping "and" with "or", and accepting with rejecting.

use super::conjunction::{Conjunction, Offer};
use super::form::{Alternating, Choice, Fork};
use crate::base::error::Result;
use crate::base::id::{IdVec, sorted_set};
use crate::base::numbering::Numbering;
use crate::cycles::components::Components;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::ids::{MarkSet, State};

/// An automaton with the same states for the words that `automaton` rejects. None of its edges or starts
/// may be without states, as in one that is fresh from [`Alternating::new`].
pub(super) fn dual(automaton: &Alternating, cx: Context) -> Result<Alternating> {
    let components = Components::of_graph(&automaton.skeleton(cx.budget)?, cx.budget)?;
    let (mut refuter, mut choices) = (Refuter::default(), IdVec::default());
    for (state, edges) in automaton.choices.entries() {
        // Marks between components do not count, and would only tell equal forks apart.
        let plain = |&(target, colour): &Fork| {
            (target, if components.same(state, target) { colour } else { MarkSet::FIRST })
        };
        let edges = edges.iter().map(|edge| (edge.letters, edge.forks.iter().map(plain)));
        choices.push(refuter.refutations(edges, cx)?);
    }
    let (letters, as_fork) = (cx.alphabet.all(), |&state: &State| (state, MarkSet::FIRST));
    let starts = automaton.starts.iter().map(|start| (letters, start.iter().map(as_fork)));
    let starts = refuter.refutations(starts, cx)?.into_iter();
    Ok(Alternating {
        starts: starts.map(|start| start.forks.iter().map(|&(state, _)| state).collect()).collect(),
        choices,
        letters,
        marks: automaton.marks.clone(),
        condition: automaton.condition.clone().dual(),
    })
}

#[derive(Default)]
struct Refuter {
    conjunction: Conjunction,
    forks: Numbering<u32, Fork>,
}

impl Refuter {
    /// The ways to pick a fork of each edge that can read the letter.
    fn refutations(
        &mut self,
        edges: impl Iterator<Item = (Letters, impl Iterator<Item = Fork>)>,
        cx: Context,
    ) -> Result<Vec<Choice>> {
        let Self { conjunction, forks } = self;
        conjunction.start(cx.alphabet.all(), cx)?;
        for (letters, edge) in edges {
            let mut offers: Vec<Offer> = edge.map(|fork| (letters, vec![forks.number(fork)])).collect();
            debug_assert!(!offers.is_empty(), "the letters that no edge has would be lost");
            offers.push((cx.and_not(cx.alphabet.all(), letters)?, Vec::new()));
            conjunction.and(&offers, cx)?;
        }
        let named = |picked: &[u32]| sorted_set(picked.iter().map(|&fork| forks.values()[fork]));
        Ok(conjunction.ways().map(|(letters, picked)| Choice { letters, forks: named(picked) }).collect())
    }
}
