//! Searches for merges of states with the same language that leave the whole language unchanged.

use super::table::Table;
use super::trial::Trials;
use crate::analysis::components::{Cutter, Cycle};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::{HashMap, NONE};

/// In a large class, a state is compared with this many before it in each of several orders.
const NEIGHBOURS: usize = 3;

/// A component is given up when this much work has gone by without a merge.
const PATIENCE: u64 = 1 << 20;

/// Spends about `allowance` units of work. If `recolour`, merges that need new priorities are tried
/// when no others are left. All states of a class must lie in one component.
pub(crate) fn search(dpa: &mut Dpa, allowance: usize, recolour: bool, cx: Context) -> Result<()> {
    let mut sizes = vec![0; dpa.class_bound()];
    dpa.classes.iter().for_each(|&class| sizes[class as usize] += 1);
    if sizes.iter().all(|&size| size < 2) || dpa.graph.items().len() > allowance {
        return Ok(());
    }
    let end = cx.budget.work() + allowance as u64;
    let mut cycles = Cutter::default().cut_graph(&dpa.graph, cx.budget)?;
    cycles.retain(|cycle| cycle.states().any(|state| sizes[dpa.classes[state as usize] as usize] > 1));
    cycles.sort_by_key(Cycle::len);
    let mut shrunk = Vec::new();
    for cycle in cycles {
        let left = end.saturating_sub(cx.budget.work()) as usize;
        if let Some(mut table) = Table::new(dpa, &cycle, left, cx)? {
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

fn shrink(table: &mut Table, end: u64, may_recolour: bool, budget: &Budget) -> Result<()> {
    let mut by_class = table.alive.clone();
    by_class.sort_by_key(|&state| table.classes[state as usize]);
    let classes: Vec<&[u32]> =
        by_class.chunk_by(|&a, &b| table.classes[a as usize] == table.classes[b as usize]).collect();
    if classes.iter().map(|members| members.len().pow(2)).sum::<usize>() as u64 / 4
        > end.saturating_sub(budget.work())
    {
        return Ok(());
    }
    let (mut trials, mut recolour) = (Trials::new(&classes, by_class.len(), budget)?, false);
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
fn candidates(table: &Table, classes: &[&[u32]], budget: &Budget) -> Result<Vec<(u32, u32, u32)>> {
    let mut pairs = Vec::new();
    for members in classes {
        let mut members: Vec<u32> = members.iter().copied().filter(|&state| table.is_alive(state)).collect();
        let mut add = |members: &[u32], reach: usize| {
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
        if members.len() <= 32 + 2 * NEIGHBOURS * width {
            add(&members, members.len())?;
            continue;
        }
        for first in 0..width {
            let key = |state: u32| {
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

fn write_back(dpa: &mut Dpa, shrunk: &[(Cycle, Table)], cx: Context) -> Result<()> {
    let (mut homes, mut stand_ins) = (vec![(NONE, NONE); dpa.len()], Vec::from_iter(0..dpa.len() as u32));
    for (index, (cycle, table)) in (0..).zip(shrunk) {
        let survivors: HashMap<u32, u32> =
            table.alive.iter().map(|&place| (table.classes[place as usize], cycle.state(place))).collect();
        for (place, state) in (0..).zip(cycle.states()) {
            homes[state as usize] = (index, place);
            if !table.is_alive(place) {
                stand_ins[state as usize] = survivors[&table.classes[place as usize]];
            }
        }
    }
    let (mut graph, mut row) = (Graph::default(), Vec::new());
    for (edges, &(home, place)) in dpa.graph.iter().zip(&homes) {
        row.extend(edges.iter().filter(|edge| home == NONE || homes[edge.target as usize].0 != home));
        if let Some((cycle, table)) = shrunk.get(home as usize) {
            let inner = table.columns.iter().zip(table.row(place)).filter(|(_, cell)| cell.target != NONE);
            row.extend(inner.map(|(&letters, cell)| Edge {
                letters,
                target: cycle.state(cell.target),
                colour: cell.priority,
            }));
        }
        cx.append_row(&mut graph, &mut row)?;
    }
    dpa.graph = graph;
    *dpa = dpa.redirected(|state| stand_ins[state as usize], cx)?.0;
    Ok(())
}
