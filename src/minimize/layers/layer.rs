//! The layers of a parity automaton: for each priority, the edges from it up, minimized.

use super::dominance::Dominance;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::rows::Rows;
use crate::cycles::components::{Component, Components};
use crate::minimize::partition::blocks::Block;
use crate::minimize::partition::refiner::refine;
use crate::minimize::priorities::Normalized;
use crate::working::context::Context;
use crate::working::dpa::ClassAutomaton;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{Priority, State};

/// Layer 0 has a node for each class. In layer *x* above it, a node stands for the states that share a node
/// of the layer below, its *parent*, and can read the same words on edges of priority *x* or more.
pub(super) struct Layer {
    /// Deterministic, and the parents of an edge's ends have an edge on the same letters. Above layer 0,
    /// no edge leaves its component. All edges have the layer's priority.
    pub(super) graph: Graph<Priority>,
    pub(super) parents: IdVec<State, State>,
    pub(super) components: Components,
    /// For each node of the layer below, the children worth following, sorted by component: whatever
    /// another child can read, one of these can.
    pub(super) entries: Rows<State>,
    pub(super) dominance: Dominance,
}

/// The states of the automaton that matter to a layer, with their edges there and their nodes.
struct Members {
    graph: Graph<Priority>,
    nodes: IdVec<State, State>,
}

/// The layers of an automaton that has states. The first node of layer 0 is initial.
pub(super) struct Layers {
    pub(super) layers: Vec<Layer>,
    /// The nodes that can be entered and have no children that can. No rebuilt automaton has fewer states.
    pub(super) leaves: usize,
}

impl Layers {
    /// Comparing nodes may take `allowance` steps in each layer.
    pub(super) fn new(dpa: &Normalized, allowance: usize, cx: Context) -> Result<Self> {
        let ClassAutomaton { graph, nodes, .. } = dpa.class_automaton(cx)?;
        let mut needed = IdVec::filled(true, graph.len(), cx.budget)?;
        let dominance = Dominance::new(&Graph::default(), 0, cx)?;
        let bottom = Layer {
            graph,
            parents: IdVec::default(),
            components: Components::default(),
            entries: Rows::default(),
            dominance,
        };
        let (mut layers, mut leaves) = (vec![bottom], 0);
        let mut members = Members::above(dpa.graph(), &nodes, &needed, Priority::REJECT, cx)?;
        while !members.graph.is_empty() {
            let priority = Priority::new(layers.len());
            let mut layer = Layer::minimized(&mut members, priority, allowance, cx)?;
            let kept = layer.choose_entries(needed.len(), cx)?;
            leaves += needed
                .entries()
                .filter(|&(node, &is_needed)| is_needed && layer.entries[node].is_empty())
                .count();
            needed = layer.graph.states().map(|node| kept[layer.components.of(node)]).collect();
            members = Members::above(&members.graph, &members.nodes, &needed, priority.after(1), cx)?;
            layers.push(layer);
        }
        Ok(Self { layers, leaves: leaves + needed.iter().filter(|&&is_needed| is_needed).count() })
    }
}

impl Members {
    /// The states of `graph` whose node is `needed` and that have an edge from `floor` up. With the lowest
    /// priorities, each such edge lies on a cycle of them, so it leads to another member.
    fn above(
        graph: &Graph<Priority>,
        nodes: &IdVec<State, State>,
        needed: &IdVec<State, bool>,
        floor: Priority,
        cx: Context,
    ) -> Result<Self> {
        let is_member =
            |&state: &State| needed[nodes[state]] && graph[state].iter().any(|edge| edge.colour >= floor);
        let states: Vec<State> = graph.states().filter(is_member).collect();
        let (graph, origins) =
            graph.rebuild(&states, |_, edge| (edge.colour >= floor).then_some(edge), cx)?;
        debug_assert_eq!(origins.len(), states.len());
        Ok(Self { graph, nodes: origins.iter().map(|&state| nodes[state]).collect() })
    }
}

impl Layer {
    /// Takes members with their nodes in the layer below, and gives them those in the new one.
    fn minimized(members: &mut Members, priority: Priority, allowance: usize, cx: Context) -> Result<Self> {
        let blocks = members.nodes.iter().map(|node| Block::new(node.index())).collect();
        let partition = refine(&members.graph, blocks, priority, cx)?;
        let mut node_of_block = IdVec::filled(State::NONE, partition.len(), cx.budget)?;
        let (mut examples, mut parents) = (Vec::new(), IdVec::default());
        for (state, &block) in partition.blocks().entries() {
            if node_of_block[block] == State::NONE {
                node_of_block[block] = parents.push(members.nodes[state]);
                examples.push(state);
            }
            members.nodes[state] = node_of_block[block];
        }
        let (mut graph, mut row) = (Graph::default(), Vec::new());
        for example in examples {
            let edges = members.graph[example].iter();
            row.extend(edges.map(|edge| Edge {
                letters: edge.letters,
                target: members.nodes[edge.target],
                colour: priority,
            }));
            graph.push_row(&mut row, cx)?;
        }
        let components = Components::of_graph(&graph, cx.budget)?;
        let dominance = Dominance::new(&graph, allowance, cx)?;
        Ok(Self { graph, parents, components, entries: Rows::default(), dominance })
    }

    /// Fills in the entries for so many nodes below, and says which components are still entered.
    fn choose_entries(&mut self, below: usize, cx: Context) -> Result<IdVec<Component, bool>> {
        let Self { graph, parents, components, dominance, .. } = self;
        let children =
            Rows::grouped(below, components.states_from_last().into_iter().map(|node| (parents[node], node)));
        let (mut entries, mut strongest) = (Rows::default(), Vec::new());
        for siblings in children.iter() {
            for in_one_component in siblings.chunk_by(|&a, &b| components.same(a, b)) {
                for &node in in_one_component {
                    dominance.insert(graph, &mut strongest, node, cx)?;
                }
                strongest.drain(..).for_each(|node| entries.push(node));
            }
            entries.end_row();
        }

        // If one node of a component is dominated from another, then so are all that it leads to, which are
        // all. So one node is enough to try: the one with the fewest rivals.
        let mut samples = components.table(State::NONE);
        for &node in entries.items() {
            let sample = &mut samples[components.of(node)];
            if *sample == State::NONE || entries[parents[node]].len() < entries[parents[*sample]].len() {
                *sample = node;
            }
        }
        let mut kept = components.table(true);
        for (component, &sample) in samples.entries() {
            for &rival in entries[parents[sample]].iter().rev() {
                if dominance.is_exhausted() {
                    break;
                }
                cx.budget.tick(1)?;
                dominance.charge(1);
                let is_other = components.of(rival) != component && kept[components.of(rival)];
                if is_other && dominance.holds(graph, sample, rival, cx)? {
                    kept[component] = false;
                    break;
                }
            }
        }
        let still_entered = entries.entries().filter(|&(_, &node)| kept[components.of(node)]);
        self.entries = Rows::grouped(below, still_entered.map(|(parent, &node)| (parent, node)));
        Ok(kept)
    }
}
