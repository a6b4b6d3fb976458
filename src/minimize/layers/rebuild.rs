//! Makes a deterministic automaton of layers.
//!
//! A state follows one node in each layer, each a child of the one below, and emits the highest layer
//! that can read the letter. In the layer above that it needs a new node. It must not miss for ever a
//! child that could go on for ever, so it enters the components in turn. Where a component has several
//! entries, it follows one and keeps the others in reserve until all have ended.

use super::layer::{Layer, Layers};
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::interner::Interner;
use crate::cycles::components::Component;
use crate::minimize::priorities::Normalized;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{Class, Priority, State};

/// Reserves can make a result larger than its input. It is given up at this many times the states,
/// which later merges do not make up for.
const MOST_GROWTH: usize = 2;

pub(crate) struct Rebuilt {
    /// `None` if it has grown too large or taken too long.
    pub(crate) dpa: Option<Dpa>,
    /// The states that it would have if it needed no reserves. At that size, a search for merges is futile.
    pub(crate) ideal_states: usize,
}

/// An automaton for the same language, usually with far fewer states. Comparing the nodes of a layer may
/// take `allowance` steps, and so may moving the reserves.
pub(crate) fn rebuild_from_layers(dpa: &Normalized, allowance: usize, cx: Context) -> Result<Rebuilt> {
    if dpa.is_empty() {
        return Ok(Rebuilt { dpa: None, ideal_states: 0 });
    }
    let Layers { layers, leaves } = Layers::new(dpa, allowance, cx)?;
    let mut builder = Builder {
        layers,
        states: Interner::default(),
        code: Vec::new(),
        reserve: Vec::new(),
        reserve_steps: 0,
    };
    builder.number(&mut Tower { nodes: vec![State::FIRST], reserves: Vec::new() }, None);
    let (mut graph, mut row, mut towers) = (Graph::default(), Vec::new(), <[Tower; 2]>::default());
    while graph.len() < builder.states.len() {
        if builder.states.len() > MOST_GROWTH * dpa.len() || builder.reserve_steps > allowance {
            return Ok(Rebuilt { dpa: None, ideal_states: leaves });
        }
        builder.successors(graph.next_state(), &mut towers, &mut row, cx)?;
        graph.push_row(&mut row, cx)?;
    }
    let classes: IdVec<State, Class> =
        builder.states.slices().iter().map(|code| Class::from_number(code[1])).collect();
    Ok(Rebuilt { dpa: Some(Dpa::new(graph, classes)), ideal_states: leaves })
}

/// A state of the result.
#[derive(Default)]
struct Tower {
    /// The node followed in each layer, from layer 0 up to a node without entries above it.
    nodes: Vec<State>,
    /// Siblings of those nodes, each after its layer, in ascending order.
    reserves: Vec<(u32, State)>,
}

impl Tower {
    /// The height, the nodes, then the reserves.
    fn write(&self, code: &mut Vec<u32>) {
        code.clear();
        code.push(u32::new(self.nodes.len()));
        code.extend(self.nodes.iter().map(|node| node.number()));
        code.extend(self.reserves.iter().flat_map(|&(layer, node)| [layer, node.number()]));
    }

    fn read(&mut self, code: &[u32]) {
        let (nodes, reserves) = code[1..].split_at(code[0].index());
        self.nodes.clear();
        self.nodes.extend(nodes.iter().copied().map(State::from_number));
        self.reserves.clear();
        self.reserves
            .extend(reserves.as_chunks().0.iter().map(|&[layer, node]| (layer, State::from_number(node))));
    }

    /// Follows the first of `candidates` in the next layer, and keeps the others in reserve.
    fn push(&mut self, candidates: &[State]) {
        let layer = u32::new(self.nodes.len());
        self.nodes.push(candidates[0]);
        self.reserves.extend(candidates[1..].iter().map(|&node| (layer, node)));
    }
}

struct Builder {
    layers: Vec<Layer>,
    states: Interner<u32>,
    reserve_steps: usize,
    /// Scratch space.
    code: Vec<u32>,
    reserve: Vec<State>,
}

impl Builder {
    /// Builds a tower up to its full height, and numbers it. The first new node is from the next component
    /// after `ended`, going round, and the others from the first components.
    fn number(&mut self, tower: &mut Tower, mut ended: Option<Component>) -> State {
        while let Some(layer) = self.layers.get(tower.nodes.len()) {
            let entries = &layer.entries[tower.nodes[tower.nodes.len() - 1]];
            let next = entries.partition_point(|&node| Some(layer.components.of(node)) <= ended);
            let rest = if next < entries.len() { &entries[next..] } else { entries };
            let Some(candidates) = rest.chunk_by(|&a, &b| layer.components.same(a, b)).next() else { break };
            tower.push(candidates);
            ended = None;
        }
        tower.write(&mut self.code);
        State::from_number(self.states.intern(&self.code))
    }

    fn successors(
        &mut self,
        state: State,
        [old, new]: &mut [Tower; 2],
        row: &mut Vec<Edge<Priority>>,
        cx: Context,
    ) -> Result<()> {
        old.read(&self.states[state]);
        let (mut read_higher, mut moved) = (Letters::NONE, Vec::new());
        for (top, &node) in old.nodes.iter().enumerate().rev() {
            for number in self.layers[top].graph.edge_numbers(node) {
                let edge = self.layers[top].graph.edges()[number];
                let mut letters = cx.and_not(edge.letters, read_higher)?;
                read_higher = cx.or(read_higher, letters)?;
                cx.budget.spend(1)?;
                while !letters.is_empty() {
                    cx.budget.spend(old.nodes.len())?;
                    let alike = self.move_reserves(old, top + 1, letters, &mut moved, cx)?;
                    self.reserve_steps += moved.len().pow(2);
                    letters = cx.and_not(letters, alike)?;
                    let target = self.successor(old, (top, edge.target), &moved, new, cx)?;
                    row.push(Edge { letters: alike, target, colour: Priority::new(top) });
                }
            }
        }
        cx.budget.reserve(self.states.growth(row.len()))
    }

    /// Gives some of `letters` on which the reserves up to a layer move alike, and fills `moved` with where they go.
    fn move_reserves(
        &self,
        old: &Tower,
        last_layer: usize,
        mut letters: Letters,
        moved: &mut Vec<(u32, State)>,
        cx: Context,
    ) -> Result<Letters> {
        moved.clear();
        for &(layer, node) in old.reserves.iter().take_while(|(layer, _)| layer.index() <= last_layer) {
            let row = &self.layers[layer.index()].graph[node];
            cx.budget.spend(row.len())?;
            for edge in row {
                if cx.meet(letters, edge.letters)? {
                    letters = cx.and(letters, edge.letters)?;
                    moved.push((layer, edge.target));
                    break;
                }
            }
        }
        Ok(letters)
    }

    /// The state after a letter that takes the layer `top` to `target`, and no higher layer anywhere.
    fn successor(
        &mut self,
        old: &Tower,
        (top, target): (usize, State),
        moved: &[(u32, State)],
        new: &mut Tower,
        cx: Context,
    ) -> Result<State> {
        new.nodes.clear();
        new.nodes.resize(top + 1, target);
        (0..top)
            .rev()
            .for_each(|below| new.nodes[below] = self.layers[below + 1].parents[new.nodes[below + 1]]);
        new.reserves.clear();
        let mut ended = old.nodes.get(top + 1).map(|&node| self.layers[top + 1].components.of(node));
        for siblings in moved.chunk_by(|a, b| a.0 == b.0) {
            let height = siblings[0].0;
            let (Layer { graph, dominance, .. }, followed) =
                (&mut self.layers[height.index()], new.nodes.get(height.index()));
            self.reserve.clear();
            for &(_, node) in siblings {
                if !followed.map_or(Ok(false), |&followed| dominance.holds(graph, node, followed, cx))? {
                    dominance.insert(graph, &mut self.reserve, node, cx)?;
                }
            }
            self.reserve.sort_unstable();
            self.reserve.dedup();
            if followed.is_some() {
                new.reserves.extend(self.reserve.iter().map(|&node| (height, node)));
            } else {
                new.push(&self.reserve);
                ended = None;
            }
        }
        Ok(self.number(new, ended))
    }
}
