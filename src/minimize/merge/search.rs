//! Searches for merges of states with the same language that leave the whole language unchanged.

use super::checker::Checker;
use super::dense_component::DenseComponent;
use crate::base::budget::Budget;
use crate::base::cutoff::Cutoff;
use crate::base::error::{Error, Result};
use crate::base::id::{Id, IdVec};
use crate::base::{HashMap, NONE};
use crate::cycles::cycle::{Cutter, Cycle};
use crate::cycles::digraph::Digraph;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::{Edge, Graph};
use crate::working::ids::{Class, Priority, State};

/// In a large class, a state is compared with this many before it in each of several orders.
const NEIGHBOURS: usize = 3;

/// A component is given up when this much work has gone by without a merge.
const PATIENCE: u64 = 1 << 20;

/// Spends about `allowance` units of work. If `recolour`, merges that need new priorities are tried
/// when no others are left. All states of a class must lie in one component.
pub(crate) fn search(dpa: &mut Dpa, allowance: usize, recolour: bool, cx: Context) -> Result<()> {
    let sizes = dpa.class_sizes();
    if sizes.iter().all(|&size| size < 2) || dpa.graph().edges().len() > allowance {
        return Ok(());
    }
    let end = cx.budget.work() + allowance as u64;
    let mut cycles = Cutter::default().cycles(dpa.graph(), cx.budget)?;
    cycles.retain(|cycle| cycle.originals().any(|state| sizes[dpa.classes()[state]] > 1));
    cycles.sort_by_key(Cycle::len);
    let mut shrunk = Vec::new();
    for cycle in cycles {
        let left = end.saturating_sub(cx.budget.work()) as usize;
        if let Some(mut table) = DenseComponent::new(dpa, &cycle, left, cx)? {
            shrink(&mut table, end, recolour, cx.budget)?;
            if table.alive.len() < cycle.len() {
                shrunk.push((cycle, table));
            }
        }
    }
    if !shrunk.is_empty() {
        write_back(dpa, &shrunk, cx)?;
    }
    Ok(())
}

fn shrink(table: &mut DenseComponent, end: u64, may_recolour: bool, budget: &Budget) -> Result<()> {
    let mut by_class = table.alive.clone();
    by_class.sort_by_key(|&state| table.classes[state]);
    let classes: Vec<&[State]> = by_class.chunk_by(|&a, &b| table.classes[a] == table.classes[b]).collect();
    if classes.iter().map(|members| members.len().pow(2)).sum::<usize>() as u64 / 4
        > end.saturating_sub(budget.work())
    {
        return Ok(());
    }
    let (mut trials, mut recolour) = (Checker::new(&classes, by_class.len(), budget)?, false);
    while table.alive.len() > classes.len() {
        let before = table.alive.len();
        let (pairs, mut last_success) = (candidates(table, &classes, budget)?, budget.work());
        for (gone, kept) in pairs.into_iter().flat_map(|(_, a, b)| [(a, b), (b, a)]) {
            if budget.work() > end.min(last_success + PATIENCE) {
                return Ok(());
            }
            if table.is_alive(gone)
                && table.is_alive(kept)
                && trials.merge(table, gone, kept, recolour, budget)?
            {
                last_success = budget.work();
            }
        }
        if table.alive.len() == before {
            if recolour == may_recolour {
                break;
            }
            recolour = true;
        }
    }
    Ok(())
}

/// Pairs of states of one class, each after the number of differences between their rows, fewest first.
fn candidates(
    table: &DenseComponent,
    classes: &[&[State]],
    budget: &Budget,
) -> Result<Vec<(u32, State, State)>> {
    let mut pairs = Vec::new();
    for members in classes {
        let mut members: Vec<State> =
            members.iter().copied().filter(|&state| table.is_alive(state)).collect();
        let mut add = |members: &[State], reach: usize| {
            for (index, &a) in members.iter().enumerate() {
                let near = &members[index.saturating_sub(reach)..index];
                budget.spend(near.len() * (2 + table.columns.len() / 8))?;
                pairs.extend(near.iter().map(|&b| {
                    let cells = table.row(a).iter().zip(table.row(b));
                    let differences = cells
                        .map(|(a, b)| u32::from(a.target != b.target) + u32::from(a.priority != b.priority));
                    (differences.sum(), a.max(b), a.min(b))
                }));
            }
            Ok::<(), Error>(())
        };
        let width = table.columns.len();
        if !Cutoff::SmallClass.is_exceeded_by(members.len().saturating_sub(2 * NEIGHBOURS * width)) {
            add(&members, members.len())?;
            continue;
        }
        for first in 0..width {
            let key = |state: State| {
                table.row(state)[first..].iter().chain(&table.row(state)[..first]).map(|cell| cell.target)
            };
            budget.spend(4 * members.len())?;
            members.sort_by(|&a, &b| key(a).cmp(key(b)));
            add(&members, NEIGHBOURS)?;
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    Ok(pairs)
}

fn write_back(dpa: &mut Dpa, shrunk: &[(Cycle<Priority>, DenseComponent)], cx: Context) -> Result<()> {
    let (mut homes, mut stand_ins) =
        (IdVec::from(vec![(NONE, State::NONE); dpa.len()]), IdVec::from_iter(dpa.graph().states()));
    for (index, (cycle, table)) in (0..).zip(shrunk) {
        let survivors: HashMap<Class, State> =
            table.alive.iter().map(|&place| (table.classes[place], cycle.original_state(place))).collect();
        for (place, state) in State::below(cycle.len()).zip(cycle.originals()) {
            homes[state] = (index, place);
            if !table.is_alive(place) {
                stand_ins[state] = survivors[&table.classes[place]];
            }
        }
    }
    let (mut graph, mut row) = (Graph::default(), Vec::new());
    for (edges, &(home, place)) in dpa.graph().rows().zip(homes.iter()) {
        row.extend(edges.iter().filter(|edge| home == NONE || homes[edge.target].0 != home));
        if let Some((cycle, table)) = shrunk.get(home as usize) {
            let inner =
                table.columns.iter().zip(table.row(place)).filter(|(_, cell)| cell.target != State::NONE);
            row.extend(inner.map(|(&letters, cell)| Edge {
                letters,
                target: cycle.original_state(cell.target),
                colour: cell.priority,
            }));
        }
        graph.push_row(&mut row, cx)?;
    }
    *dpa.graph_mut() = graph;
    dpa.redirect(|state| stand_ins[state], cx)?;
    Ok(())
}
