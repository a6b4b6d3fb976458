//! Strongly connected components, without recursion.

use std::ops::Range;

use smallvec::SmallVec;

use super::graph::Graph;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// The components of a graph, numbered so that no edge leads to a higher number.
#[derive(Clone, Debug, Default)]
pub(crate) struct Components {
    /// The component of each state.
    pub(crate) of: Vec<u32>,
    pub(crate) count: usize,
}

#[derive(Clone, Debug)]
struct Visit {
    state: u32,
    index: u32,
    lowest: u32,
    edges: Range<u32>,
}

impl Components {
    pub(crate) fn of_graph(graph: &Graph, budget: &Budget) -> Result<Self> {
        let mut components = Self::default();
        components.find(
            graph.len(),
            |state| graph.range(state),
            |edge| Some(graph.items()[edge].target),
            budget,
        )?;
        Ok(components)
    }

    /// Finds the components of the graph in which `edges(state)` numbers the edges of a state and
    /// `target(edge)` says where one leads, if it counts.
    ///
    /// This is Pearce's form of Tarjan's algorithm: one array holds first the visiting order, which
    /// counts up from 1, and then the components, which count down from the top.
    pub(crate) fn find(
        &mut self,
        states: usize,
        edges: impl Fn(u32) -> Range<usize>,
        target: impl Fn(usize) -> Option<u32>,
        budget: &Budget,
    ) -> Result<()> {
        budget.reserve(states * size_of::<u32>())?;
        let Self { of, count } = self;
        let (mut path, mut waiting) = (SmallVec::<[Visit; 32]>::new(), SmallVec::<[u32; 32]>::new());
        of.clear();
        of.resize(states, 0);
        let (mut next_index, mut next_component) = (1, NONE);
        let enter = |state: u32, of: &mut [u32], next_index: &mut u32| {
            let (index, edges) = (*next_index, edges(state));
            of[state as usize] = index;
            *next_index += 1;
            Visit { state, index, lowest: index, edges: edges.start as u32..edges.end as u32 }
        };
        for root in 0..states as u32 {
            if of[root as usize] != 0 {
                continue;
            }
            let mut visit = enter(root, of, &mut next_index);
            loop {
                if let Some(edge) = visit.edges.next() {
                    match target(edge as usize).map(|next| (next, of[next as usize])) {
                        Some((next, 0)) => {
                            let inner = enter(next, of, &mut next_index);
                            budget.spend(inner.edges.len())?;
                            path.push(std::mem::replace(&mut visit, inner));
                        }
                        Some((_, index)) => visit.lowest = visit.lowest.min(index),
                        None => {}
                    }
                    continue;
                }
                budget.spend(1)?;
                if visit.lowest == visit.index {
                    while let Some(&member) =
                        waiting.last().filter(|&&member| of[member as usize] >= visit.index)
                    {
                        waiting.pop();
                        of[member as usize] = next_component;
                    }
                    of[visit.state as usize] = next_component;
                    next_component -= 1;
                    next_index = visit.index;
                } else {
                    of[visit.state as usize] = visit.lowest;
                    waiting.push(visit.state);
                }
                let Some(outer) = path.pop() else { break };
                visit = Visit { lowest: outer.lowest.min(visit.lowest), ..outer };
            }
        }
        of.iter_mut().for_each(|component| *component = NONE - *component);
        *count = (NONE - next_component) as usize;
        Ok(())
    }

    /// Whether from each component one can reach a state for which `wanted` holds.
    pub(crate) fn reaching(
        &self,
        graph: &Graph,
        wanted: impl Fn(u32) -> bool,
        budget: &Budget,
    ) -> Result<Vec<bool>> {
        let mut reaches = vec![false; self.count];
        for state in self.states_from_last() {
            let (component, row) = (self.of[state as usize] as usize, &graph[state]);
            budget.spend(1 + row.len())?;
            reaches[component] = reaches[component]
                || wanted(state)
                || row.iter().any(|edge| reaches[self.of[edge.target as usize] as usize]);
        }
        Ok(reaches)
    }

    /// All states, component by component, each component after those that it can reach.
    pub(crate) fn states_from_last(&self) -> Vec<u32> {
        let mut starts = vec![0; self.count + 1];
        self.of.iter().for_each(|&component| starts[component as usize + 1] += 1);
        (1..starts.len()).for_each(|component| starts[component] += starts[component - 1]);
        let mut states = vec![0; self.of.len()];
        for (state, &component) in (0..).zip(&self.of) {
            states[starts[component as usize]] = state;
            starts[component as usize] += 1;
        }
        states
    }
}

/// An edge within a [`Cycle`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    /// The target's place among the cycle's states.
    pub(crate) to: u32,
    pub(crate) colour: u32,
    /// The edge's number in the whole graph.
    pub(crate) edge: u32,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    state: u32,
    first_arc: u32,
}

/// A strongly connected set of at least one edge. It numbers its states afresh, in their old
/// order, so that work on a small cycle of a large graph touches little memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cycle {
    members: Vec<Member>,
    /// By source, and so by number.
    pub(crate) arcs: Vec<Arc>,
}

impl Cycle {
    /// The number of states.
    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    /// The states, in ascending order.
    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.members.iter().map(|member| member.state)
    }

    pub(crate) fn state(&self, place: u32) -> u32 {
        self.members[place as usize].state
    }

    /// Where the arcs of the state at `place` lie in [`arcs`](Self::arcs).
    #[inline]
    pub(crate) fn row(&self, place: u32) -> Range<usize> {
        let end =
            self.members.get(place as usize + 1).map_or(self.arcs.len(), |next| next.first_arc as usize);
        self.members[place as usize].first_arc as usize..end
    }
}

/// Cuts graphs and cycles into their maximal cycles, in scratch space of its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cutter {
    /// Those of the last cut.
    pub(crate) components: Components,
    places: Vec<u32>,
    /// For each component, its number of states and its place among the cycles.
    tallies: Vec<(u32, u32)>,
}

impl Cutter {
    /// The maximal cycles of a graph.
    pub(crate) fn cut_graph(&mut self, graph: &Graph, budget: &Budget) -> Result<Vec<Cycle>> {
        let arc = |edge: usize| {
            let found = graph.items()[edge];
            Some(Arc { to: found.target, colour: found.colour, edge: edge as u32 })
        };
        self.cut_rows(graph.len(), |state| state, |state| graph.range(state), arc, budget)
    }

    /// The maximal cycles among the edges of `cycle` whose colour is to be kept.
    pub(crate) fn cut(
        &mut self,
        cycle: &Cycle,
        keep: impl Fn(u32) -> bool,
        budget: &Budget,
    ) -> Result<Vec<Cycle>> {
        let arc = |index: usize| Some(cycle.arcs[index]).filter(|arc| keep(arc.colour));
        self.cut_rows(cycle.len(), |place| cycle.state(place), |place| cycle.row(place), arc, budget)
    }

    fn cut_rows(
        &mut self,
        states: usize,
        state: impl Fn(u32) -> u32,
        row: impl Fn(u32) -> Range<usize>,
        arc: impl Fn(usize) -> Option<Arc>,
        budget: &Budget,
    ) -> Result<Vec<Cycle>> {
        self.components.find(states, &row, |index| arc(index).map(|arc| arc.to), budget)?;
        let Self { components, places, tallies } = self;
        tallies.clear();
        tallies.resize(components.count, (0, NONE));
        places.clear();
        places.extend(components.of.iter().map(|&component| {
            tallies[component as usize].0 += 1;
            tallies[component as usize].0 - 1
        }));
        let mut cycles: Vec<Cycle> = Vec::new();
        for (source, &component) in (0..).zip(&components.of) {
            let row = row(source);
            budget.spend(row.len())?;
            let mut inner =
                row.clone().filter_map(&arc).filter(|arc| components.of[arc.to as usize] == component);
            let Some(first) = inner.next() else { continue };
            let (size, slot) = &mut tallies[component as usize];
            if *slot == NONE {
                *slot = cycles.len() as u32;
                let size = *size as usize;
                cycles.push(Cycle {
                    members: Vec::with_capacity(size),
                    arcs: Vec::with_capacity(size * row.len().min(4)),
                });
            }
            let cycle = &mut cycles[*slot as usize];
            cycle.members.push(Member { state: state(source), first_arc: cycle.arcs.len() as u32 });
            let placed = |arc: Arc| Arc { to: places[arc.to as usize], ..arc };
            cycle.arcs.push(placed(first));
            inner.for_each(|arc| cycle.arcs.push(placed(arc)));
        }
        Ok(cycles)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_of_all_graphs_on_four_states_are_those_of_mutual_reachability() {
        let mut components = Components::default();
        for bits in 0..1u32 << 16 {
            let target = |edge: usize| (bits >> edge & 1 == 1).then_some(edge as u32 % 4);
            components
                .find(4, |state| 4 * state as usize..4 * state as usize + 4, target, &Budget::unlimited())
                .unwrap();
            let mut reach = [0, 1, 2, 3].map(|state| bits >> (4 * state) & 15 | 1 << state);
            for (via, from) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                reach[from] |= reach[via] * (reach[from] >> via & 1);
            }
            for (a, b) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                let (forth, back) = (reach[a] >> b & 1 == 1, reach[b] >> a & 1 == 1);
                assert_eq!(components.of[a] == components.of[b], forth && back);
                assert!(!forth || components.of[a] >= components.of[b]);
            }
        }
    }
}
