//! Finds a short accepting run, under any formula.

use std::cmp::min_by_key;

use super::components::{Cutter, Cycle};
use super::cycles::{CycleSearch, MarkedCycle};
use super::graph::{Context, Edge};
use super::lasso::Lasso;
use super::nfa::Nfa;
use super::product::formula_of;
use crate::automaton::acceptance::Term;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::{HashSet, NONE};

/// How a breadth-first search from the initial states came to a state.
#[derive(Clone, Copy)]
struct Arrival {
    /// [`NONE`] if it never did.
    distance: u32,
    source: u32,
    edge: u32,
}

fn arrivals(nfa: &Nfa, budget: &Budget) -> Result<Vec<Arrival>> {
    let mut arrivals = budget.filled(Arrival { distance: NONE, source: NONE, edge: NONE }, nfa.len())?;
    let (mut queue, mut next) = (nfa.initial.clone(), 0);
    queue.iter().for_each(|&state| arrivals[state as usize].distance = 0);
    while let Some(&source) = queue.get(next) {
        budget.spend(1 + nfa.graph[source].len())?;
        let distance = arrivals[source as usize].distance + 1;
        for (edge, &Edge { target, .. }) in nfa.graph.range(source).zip(&nfa.graph[source]) {
            if arrivals[target as usize].distance == NONE {
                arrivals[target as usize] = Arrival { distance, source, edge: edge as u32 };
                queue.push(target);
            }
        }
        next += 1;
    }
    Ok(arrivals)
}

/// An accepting cycle in the nearest component that has one.
fn nearest_cycle(nfa: &Nfa, arrivals: &[Arrival], budget: &Budget) -> Result<Option<MarkedCycle>> {
    let distance = |cycle: &Cycle| cycle.states().map(|state| arrivals[state as usize].distance).min();
    let mut search = CycleSearch::new(&nfa.marks, &nfa.condition);
    let mut cycles = search.cutter.cut_graph(&nfa.graph, budget)?;
    cycles.retain(|cycle| arrivals[cycle.state(0) as usize].distance != NONE);
    cycles.sort_by_cached_key(distance);
    for cycle in cycles {
        let cycle = search.marked(cycle);
        if let Some(found) = search.any(cycle, true, budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// An accepting cycle that can be reached.
pub(crate) fn accepting_cycle(nfa: &Nfa, budget: &Budget) -> Result<Option<MarkedCycle>> {
    nearest_cycle(nfa, &arrivals(nfa, budget)?, budget)
}

/// The edges of an accepting run. It is pieced together from shortest paths, but the shortest run is
/// NP-hard to find.
pub(crate) fn accepting_run(nfa: &Nfa, budget: &Budget) -> Result<Option<Lasso<Edge>>> {
    let arrivals = arrivals(nfa, budget)?;
    let Some(MarkedCycle { cycle, marks }) = nearest_cycle(nfa, &arrivals, budget)? else { return Ok(None) };
    let distance = |place: u32| arrivals[cycle.state(place) as usize].distance;
    let entry = (0..cycle.len() as u32).min_by_key(|&place| distance(place)).unwrap_or(0);
    let wanted = Clause::met_by(formula_of(nfa)?.terms(), &marks).visited;
    let mut tour = tour(nfa, &cycle, entry, wanted.into_iter().collect(), budget)?;

    let last = (0..tour.len()).min_by_key(|&step| distance(cycle.arcs[tour[step]].to)).unwrap_or(0);
    let mut arrival = arrivals[cycle.state(cycle.arcs[tour[last]].to) as usize];
    tour.rotate_left(last + 1);
    let (edge, mut prefix) = (|number: u32| nfa.graph.items()[number as usize], Vec::new());
    while arrival.distance > 0 {
        prefix.push(edge(arrival.edge));
        arrival = arrivals[arrival.source as usize];
    }
    prefix.reverse();
    Ok(Some(Lasso { prefix, cycle: tour.into_iter().map(|arc| edge(cycle.arcs[arc].edge)).collect() }))
}

/// The arcs of a closed walk in `cycle`, near the place `entry`, that sees the `missing` marks.
fn tour(
    nfa: &Nfa,
    cycle: &Cycle,
    entry: u32,
    mut missing: HashSet<u32>,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let mut paths = Paths { cycle, seen: budget.filled(false, cycle.len())?, budget };
    let marks = |arc: usize| &nfa.marks[cycle.arcs[arc].colour];
    let (mut tour, mut start, mut here) = (Vec::new(), entry, entry);
    while !missing.is_empty() {
        let mut path = paths.shortest(here, |arc| marks(arc).iter().any(|mark| missing.contains(mark)))?;
        if tour.is_empty() {
            // The way to the first mark need not be gone again and again.
            start = path.drain(..path.len() - 1).next_back().map_or(entry, |arc| cycle.arcs[arc].to);
        }
        for arc in path {
            budget.spend(marks(arc).len())?;
            marks(arc).iter().for_each(|mark| _ = missing.remove(mark));
            here = cycle.arcs[arc].to;
            tour.push(arc);
        }
    }
    if tour.is_empty() || here != start {
        tour.extend(paths.shortest(here, |arc| cycle.arcs[arc].to == start)?);
    }
    Ok(tour)
}

/// Searches a cycle breadth first, each time at the cost of the part that it sees.
struct Paths<'a> {
    cycle: &'a Cycle,
    seen: Vec<bool>,
    budget: &'a Budget,
}

impl Paths<'_> {
    /// A shortest path from a place that ends with a `wanted` arc. There must be such an arc.
    fn shortest(&mut self, from: u32, wanted: impl Fn(usize) -> bool) -> Result<Vec<usize>> {
        // Each place, the entry of the queue that it was found from, and the arc between them.
        let (mut queue, mut next) = (vec![(from, 0, 0)], 0);
        self.seen[from as usize] = true;
        let last = loop {
            let row = self.cycle.row(queue[next].0);
            self.budget.spend(row.len())?;
            if let Some(arc) = row.clone().find(|&arc| wanted(arc)) {
                break arc;
            }
            for arc in row {
                let to = self.cycle.arcs[arc].to;
                if !std::mem::replace(&mut self.seen[to as usize], true) {
                    queue.push((to, next, arc));
                }
            }
            next += 1;
        };
        queue.iter().for_each(|&(place, ..)| self.seen[place as usize] = false);
        let mut path = vec![last];
        while next != 0 {
            path.push(queue[next].2);
            next = queue[next].1;
        }
        path.reverse();
        Ok(path)
    }
}

/// One way to satisfy a formula: see some marks infinitely often, and others finitely often.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clause {
    pub(crate) visited: Vec<u32>,
    pub(crate) avoided: Vec<u32>,
}

impl Clause {
    /// A short clause that implies a formula and holds for the sorted `marks`, which satisfy the formula.
    pub(crate) fn met_by(terms: &[Term], marks: &[u32]) -> Self {
        let mut operands: Vec<Option<Self>> = Vec::new();
        for &term in terms {
            let clause = match term {
                Term::Constant(value) => value.then(Self::default),
                Term::Atom { set, infinitely, .. } if marks.binary_search(&set).is_ok() != infinitely => None,
                Term::Atom { set, infinitely: true, .. } => {
                    Some(Self { visited: vec![set], avoided: vec![] })
                }
                Term::Atom { set, .. } => Some(Self { visited: vec![], avoided: vec![set] }),
                Term::And(count) => (operands.drain(operands.len() - count as usize..))
                    .try_fold(Self::default(), |all, next| Some(all.and(next?))),
                Term::Or(count) => (operands.drain(operands.len() - count as usize..).flatten())
                    .reduce(|a, b| min_by_key(a, b, |clause| (clause.visited.len(), clause.avoided.len()))),
            };
            operands.push(clause);
        }
        let mut clause = operands.pop().flatten().unwrap_or_default();
        for marks in [&mut clause.visited, &mut clause.avoided] {
            marks.sort_unstable();
            marks.dedup();
        }
        clause
    }

    /// The shorter clause is the one copied, so that a deeply nested formula stays cheap.
    fn and(mut self, mut other: Self) -> Self {
        if self.visited.len() + self.avoided.len() < other.visited.len() + other.avoided.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.visited.append(&mut other.visited);
        self.avoided.append(&mut other.avoided);
        self
    }
}

/// The automaton without the states from which nothing is accepted. Its marks stay as they are.
pub(crate) fn useful_part(nfa: &Nfa, cx: Context) -> Result<Nfa> {
    let (mut search, mut cutter) = (CycleSearch::new(&nfa.marks, &nfa.condition), Cutter::default());
    let mut accepting = cx.budget.filled(false, nfa.len())?;
    for cycle in cutter.cut_graph(&nfa.graph, cx.budget)? {
        let (state, cycle) = (cycle.state(0), search.marked(cycle));
        accepting[state as usize] = search.any(cycle, true, cx.budget)?.is_some();
    }
    let reaching = cutter.components.reaching(&nfa.graph, |state| accepting[state as usize], cx.budget)?;
    reachable_part(nfa, |state| reaching[cutter.components.of[state as usize] as usize], cx)
}

/// What can be reached through the states to `keep`.
pub(crate) fn reachable_part(nfa: &Nfa, keep: impl Fn(u32) -> bool, cx: Context) -> Result<Nfa> {
    let initial: Vec<u32> = nfa.initial.iter().copied().filter(|&state| keep(state)).collect();
    let (graph, _) =
        cx.rebuild(&nfa.graph, &initial, |_, edge| Some(edge).filter(|edge| keep(edge.target)))?;
    let (marks, condition) = (nfa.marks.clone(), nfa.condition.clone());
    Ok(Nfa { initial: (0..initial.len() as u32).collect(), graph, marks, condition })
}
