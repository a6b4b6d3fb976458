//! The alternating cycle decomposition (Casares, Colcombet and Fijalkow), worked out on demand.

use super::components::Cycle;
use super::condition::Condition;
use super::cycles::{CycleSearch, MarkedCycle};
use super::graph::Graph;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::rows::Rows;

/// A cycle in the decomposition. Its children are its maximal subcycles with the other verdict.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) accepting: bool,
    /// Sorted.
    pub(crate) states: Vec<u32>,
    /// Sorted. The cycle holds exactly the edges between its states that have no other marks.
    pub(crate) marks: Vec<u32>,
    digest: u64,
    /// Dropped once the children are known, since the edges of all nodes can far outweigh the graph.
    unexpanded: Option<Cycle>,
    children: Vec<u32>,
    /// Whether it is known to have children before they are found.
    has_children: bool,
}

/// A bit for each mark below 63, and one for all the others.
pub(crate) fn digest(marks: &[u32]) -> u64 {
    marks.iter().fold(0, |bits, &mark| bits | 1 << mark.min(63))
}

impl Node {
    /// Whether a cycle of the same graph, from any decomposition, lies inside this one.
    pub(crate) fn contains(&self, other: &Self) -> bool {
        self.states.binary_search(&other.states[0]).is_ok()
            && self.allows_digested(&other.marks, other.digest)
    }

    /// Whether an edge with `marks` between two of the node's states belongs to it.
    pub(crate) fn allows(&self, marks: &[u32]) -> bool {
        self.allows_digested(marks, digest(marks))
    }

    /// Like [`allows`](Self::allows), for callers that keep the [`digest`] of the marks.
    #[inline]
    pub(crate) fn allows_digested(&self, marks: &[u32], digest: u64) -> bool {
        digest & !self.digest == 0
            && (digest >> 63 == 0 || marks.iter().all(|mark| self.marks.binary_search(mark).is_ok()))
    }
}

/// The nodes found so far. A cycle that lies under several parents is one node.
#[derive(Clone, Debug)]
pub(crate) struct Decomposition<'a> {
    search: CycleSearch<'a>,
    nodes: Vec<Node>,
    /// Each node's marks, then its first state.
    keys: Interner<u32>,
    /// The maximal cycles of the graph.
    pub(crate) roots: Vec<u32>,
}

impl<'a> Decomposition<'a> {
    pub(crate) fn new(
        graph: &Graph,
        marks: &'a Rows<u32>,
        condition: &'a Condition,
        budget: &Budget,
    ) -> Result<Self> {
        let search = CycleSearch::new(marks, condition);
        let mut this = Self { search, nodes: Vec::new(), keys: Interner::default(), roots: Vec::new() };
        for cycle in this.search.cutter.cut_graph(graph, budget)? {
            let cycle = this.search.marked(cycle);
            let accepting = this.search.accepts(&cycle, budget)?;
            let root = this.add(cycle, accepting);
            this.roots.push(root);
        }
        Ok(this)
    }

    #[inline]
    pub(crate) fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    /// The children of a node, largest first.
    pub(crate) fn children(&mut self, node: u32, budget: &Budget) -> Result<&[u32]> {
        let parent = &mut self.nodes[node as usize];
        if let Some(cycle) = parent.unexpanded.take() {
            let (within, accepting) = (MarkedCycle { cycle, marks: parent.marks.clone() }, !parent.accepting);
            let found = self.search.maximal(within, accepting, budget)?;
            self.nodes[node as usize].children =
                found.into_iter().map(|child| self.add(child, accepting)).collect();
        }
        Ok(&self.nodes[node as usize].children)
    }

    /// Whether all subcycles of a node have its verdict. That is quicker to tell than its children.
    pub(crate) fn is_leaf(&mut self, node: u32, budget: &Budget) -> Result<bool> {
        let node = &mut self.nodes[node as usize];
        let Some(cycle) = &node.unexpanded else { return Ok(node.children.is_empty()) };
        if !node.has_children {
            budget.reserve(size_of_val(&cycle.arcs[..]))?;
            let within = MarkedCycle { cycle: cycle.clone(), marks: node.marks.clone() };
            node.has_children = self.search.any(within, !node.accepting, budget)?.is_some();
            node.unexpanded.take_if(|_| !node.has_children);
        }
        Ok(!node.has_children)
    }

    /// The maximal accepting cycles of the graph.
    pub(crate) fn accepting_roots(&mut self, budget: &Budget) -> Result<Vec<u32>> {
        let mut found = Vec::new();
        for root in self.roots.clone() {
            if self.node(root).accepting {
                found.push(root);
            } else {
                found.extend(self.children(root, budget)?);
            }
        }
        Ok(found)
    }

    /// The numbers of a node's edges in `graph`, which must be the one decomposed.
    pub(crate) fn edges<'b>(
        &'b self,
        node: u32,
        graph: &'b Graph,
        marks: &'b Rows<u32>,
    ) -> impl Iterator<Item = usize> + 'b {
        let node = self.node(node);
        node.states.iter().flat_map(|&state| graph.range(state)).filter(move |&number| {
            let edge = graph.items()[number];
            node.states.binary_search(&edge.target).is_ok() && node.allows(&marks[edge.colour])
        })
    }

    /// Packs nodes into few groups, each of cycles that share no state.
    pub(crate) fn disjoint_groups(&self, nodes: &[u32], budget: &Budget) -> Result<Vec<Vec<u32>>> {
        if let [only] = nodes {
            return Ok(vec![vec![*only]]);
        }
        let (mut groups, mut taken) = (Vec::<Vec<u32>>::new(), crate::base::HashSet::default());
        for &node in nodes {
            let states = &self.node(node).states;
            budget.spend(states.len() + groups.len())?;
            let fits = |&group: &usize| states.iter().all(|&state| !taken.contains(&(group, state)));
            let group = (0..groups.len()).find(fits).unwrap_or(groups.len());
            groups.resize(groups.len().max(group + 1), Vec::new());
            groups[group].push(node);
            taken.extend(states.iter().map(|&state| (group, state)));
        }
        Ok(groups)
    }

    fn add(&mut self, MarkedCycle { cycle, mut marks }: MarkedCycle, accepting: bool) -> u32 {
        marks.push(cycle.state(0));
        let node = self.keys.intern(&marks);
        marks.pop();
        if node as usize == self.nodes.len() {
            let states = cycle.states().collect();
            self.nodes.push(Node {
                accepting,
                states,
                digest: digest(&marks),
                marks,
                unexpanded: Some(cycle),
                children: Vec::new(),
                has_children: false,
            });
        }
        node
    }
}
