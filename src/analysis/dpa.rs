//! A deterministic parity automaton in the form that the algorithms work on.

use super::graph::{Context, Edge, Graph};
use crate::base::NONE;
use crate::base::error::Result;

/// State 0 is initial, and all states can be reached; with no states, the language is empty.
/// Colours are priorities: a run accepts if the least one that it sees infinitely often is even.
/// A missing edge rejects.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dpa {
    pub(crate) graph: Graph,
    /// A number for each state. States with the same number are known to have the same language.
    pub(crate) classes: Vec<u32>,
}

impl Dpa {
    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.graph.len()
    }

    /// One more than the highest class.
    pub(crate) fn class_bound(&self) -> usize {
        self.classes.iter().max().map_or(0, |&highest| highest as usize + 1)
    }

    /// Where the classes are exact, this means that no automaton for the language is smaller.
    pub(crate) fn has_one_state_per_class(&self) -> bool {
        let mut seen = vec![false; self.class_bound()];
        self.classes.iter().all(|&class| !std::mem::replace(&mut seen[class as usize], true))
    }

    /// What is reached when each state is replaced by `stand_in` of it, or removed if that is [`NONE`].
    /// Also gives the old number of each new state.
    pub(crate) fn redirected(&self, stand_in: impl Fn(u32) -> u32, cx: Context) -> Result<(Self, Vec<u32>)> {
        if self.len() == 0 || stand_in(0) == NONE {
            return Ok(Default::default());
        }
        let change = |_, edge: Edge| {
            Some(Edge { target: stand_in(edge.target), ..edge }).filter(|edge| edge.target != NONE)
        };
        let (graph, origin) = cx.rebuild(&self.graph, &[stand_in(0)], change)?;
        let classes = origin.iter().map(|&state| self.classes[state as usize]).collect();
        Ok((Self { graph, classes }, origin))
    }

    /// Sends all missing edges to a new rejecting sink, if any are missing.
    pub(crate) fn complete(&mut self, cx: Context) -> Result<()> {
        let Some(graph) = completed(&self.graph, 1, cx)? else { return Ok(()) };
        self.graph = graph;
        self.classes.push(self.class_bound() as u32);
        Ok(())
    }

    /// Makes the automaton accept exactly the words that it rejected.
    pub(crate) fn complement(&mut self, cx: Context) -> Result<()> {
        self.complete(cx)?;
        self.graph.items_mut().iter_mut().for_each(|edge| edge.colour += 1);
        Ok(())
    }
}

/// A deterministic graph with a last state added that takes all missing edges, its own among them,
/// with `colour`. `None` if the graph has states and misses no edge.
pub(crate) fn completed(graph: &Graph, colour: u32, cx: Context) -> Result<Option<Graph>> {
    let (sink, mut full, mut needed) = (graph.len() as u32, Graph::default(), graph.len() == 0);
    for row in graph.iter().chain([&[][..]]) {
        cx.budget.spend(row.len() + 1)?;
        row.iter().for_each(|&edge| full.push(edge));
        let letters = cx.alphabet.and_not(cx.alphabet.all(), cx.domain(row)?, cx.budget)?;
        if !letters.is_empty() {
            needed |= full.len() < graph.len();
            full.push(Edge { letters, target: sink, colour });
        }
        full.end_row();
    }
    if needed {
        cx.budget.check_states(full.len())?;
    }
    Ok(needed.then_some(full))
}
