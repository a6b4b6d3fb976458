//! The Rabin condition of Safra's construction: some name is in use for ever, and a leaf's again and again.

use super::{Textbook, tree};
use crate::analysis::condition::Condition;
use crate::analysis::dpa::completed;
use crate::analysis::graph::Context;
use crate::analysis::nfa::Nfa;
use crate::automaton::acceptance::Acceptance;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::construct::explore::Explorer;
use crate::construct::state_marked::StateMarked;

/// A deterministic Rabin automaton with a pair for each name, whose initial state is 0.
pub(crate) struct Rabin {
    pub(crate) nfa: Nfa,
    /// The colour of each state, which its edges have too.
    pub(crate) colours: Vec<u32>,
    pub(crate) pairs: u32,
}

/// Safra's automaton. If it is to be `complete`, the empty tree takes the missing edges.
pub(crate) fn safra(input: &StateMarked, complete: bool, cx: Context) -> Result<Rabin> {
    let mut explorer = Explorer::new(&input.nfa, Textbook::safra(input, cx.budget)?, cx.budget)?;
    let mut graph = explorer.explore(cx)?.graph;
    if complete && let Some(full) = completed(&graph, 0, cx)? {
        graph = full;
    }
    let nodes = |state: u32| {
        let known = (state < explorer.len() as u32).then(|| explorer.macrostate(state));
        let (states, tree) = known.unwrap_or_default();
        tree::nodes(tree, states.len())
    };
    let mut pairs = 0;
    for state in 0..graph.len() as u32 {
        pairs = nodes(state).map(|node| node.name).fold(pairs, u32::max);
        cx.budget.spend(pairs as usize)?;
    }
    let (mut mark_sets, mut colours) = (Interner::default(), Vec::new());
    for state in 0..graph.len() as u32 {
        cx.budget.spend(pairs as usize + graph[state].len())?;
        let mut marks: Vec<Option<u32>> = (0..pairs).map(|pair| Some(2 * pair)).collect();
        nodes(state).for_each(|node| marks[node.name as usize - 1] = node.leaf.then_some(2 * node.name - 1));
        let colour = mark_sets.intern(&Vec::from_iter(marks.into_iter().flatten()));
        graph[state].iter_mut().for_each(|edge| edge.colour = colour);
        colours.push(colour);
    }
    cx.budget.reserve(size_of_val(mark_sets.slices().items()))?;
    let (marks, condition) = (mark_sets.slices().clone(), Condition::Formula(Acceptance::rabin(pairs)));
    Ok(Rabin { nfa: Nfa { initial: vec![0], graph, marks, condition }, colours, pairs })
}
