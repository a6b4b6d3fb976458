//! Compares the languages of states exactly, in the product of an automaton with itself.

use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::numbering::Numbering;
use crate::base::rows::Rows;
use crate::cycles::cycle::Cutter;
use crate::cycles::digraph::Link;
use crate::cycles::parity::sides_disagree;
use crate::working::context::Context;
use crate::working::graph::Graph;
use crate::working::ids::{Priority, State};
use crate::working::product::for_each_meeting;

/// What is learnt about some pairs of states, and about those that words lead them to.
pub(super) struct Comparison {
    /// The pairs asked about come first.
    pub(super) pairs: IdVec<State, (State, State)>,
    /// Whether each pair is shown to have one language. If not, it has two, unless the allowance ran out.
    pub(super) equal: IdVec<State, bool>,
}

/// Compares distinct `pairs`, which must be able to read the same finite words, until the count of work has
/// passed `until`. `known_equal` tells pairs that need no comparison.
pub(super) fn compare(
    graph: &Graph<Priority>,
    pairs: impl Iterator<Item = (State, State)>,
    known_equal: impl Fn(State, State) -> bool,
    until: u64,
    cx: Context,
) -> Result<Comparison> {
    let (mut numbers, mut links) = (Numbering::<State, _>::default(), Rows::default());
    pairs.for_each(|pair| _ = numbers.number(pair));
    while let Some(&(left, right)) =
        numbers.values().get(State::new(links.len())).filter(|_| cx.budget.work() <= until)
    {
        for_each_meeting(&graph[left], &graph[right], cx, |a, b| {
            if !known_equal(a.target, b.target) {
                links.push(Link {
                    target: numbers.number((a.target, b.target)),
                    colour: [a.colour, b.colour],
                });
            }
            Ok(())
        })?;
        links.end_row();
        cx.budget.reserve(numbers.growth())?;
    }
    let mut in_doubt: IdVec<State, bool> = (0..numbers.len()).map(|pair| pair >= links.len()).collect();
    (links.len()..numbers.len()).for_each(|_| links.end_row());

    let mut cutter = Cutter::default();
    let (cycles, components) = (cutter.cycles(&links, cx.budget)?, cutter.take_components());
    for cycle in cycles {
        let pair = cycle.first();
        in_doubt[pair] = sides_disagree(cycle, &mut cutter, cx.budget)?;
    }
    let differ = components.reaching(&links, |pair| in_doubt[pair], cx.budget)?;
    Ok(Comparison { pairs: numbers.into_values(), equal: differ.iter().map(|differs| !differs).collect() })
}
