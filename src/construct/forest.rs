//! One step of the hope trees: moves a forest of processes over a letter.
//!
//! A tree lists its processes in preorder, siblings by slot and then by age. Each is written as
//! depth, slot, name and number of groups; a group is a stage and the places that are at it.
//! The numbered steps in the comments are those of `docs/construction.md`.

use std::ops::Range;

use super::bytes::{read_four, read_number, write_four, write_number};
use super::guide::Guide;
use super::hope_table::{HopeTable, TOP};
use super::place_set::PlaceSet;
use super::subsets::Move;
use crate::base::NONE;
use crate::base::budget::Budget;
use crate::base::error::Result;

/// The priority of a step in which no process dies or succeeds: odd, and above all others.
pub(crate) const UNEVENTFUL: u32 = (1 << 30) + 1;

/// What a step did to a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It went because an ancestor died or succeeded.
    Dropped,
    Died,
    Lived,
    Succeeded,
}

impl Fate {
    #[inline]
    pub(crate) fn survives(self) -> bool {
        matches!(self, Self::Lived | Self::Succeeded)
    }
}

#[inline]
pub(super) fn read_group<S: PlaceSet>(tree: &mut &[u8], places: usize) -> (u32, S) {
    let stage = read_number(tree);
    let (set, rest) = tree.split_at(places.div_ceil(8));
    *tree = rest;
    (stage, S::read(set))
}

#[derive(Clone, Debug)]
struct Process {
    depth: u32,
    slot: u32,
    /// Its name before the step, or [`NONE`] if it is new.
    name: u32,
    groups: Range<u32>,
}

/// A process of the new forest whose children are still being placed, slot by slot.
#[derive(Clone, Debug)]
struct Parent<S> {
    hope: u32,
    groups: Range<u32>,
    slot: u32,
    /// The places that the children in `slot` may hold and that none has taken yet.
    free: S,
    occupied: bool,
}

/// The forest under construction. All of it is scratch space, kept to save allocations.
#[derive(Clone, Debug, Default)]
pub(super) struct Forest<S> {
    processes: Vec<Process>,
    /// Stage and places, for each process from its highest stage down.
    groups: Vec<(u32, S)>,
    /// The macrostate itself, then the ancestors of the next process.
    parents: Vec<Parent<S>>,
    /// For each stage, the places reached at it. Empty between uses.
    arrivals: Vec<S>,
    ranks: Vec<u32>,
}

impl<S: PlaceSet> Forest<S> {
    pub(super) fn step<G: Guide>(
        &mut self,
        mut tree: &[u8],
        letter: &Move,
        last_spared: u32,
        hopes: &mut HopeTable<G>,
        fates: &mut Vec<Fate>,
        budget: &Budget,
    ) -> Result<u32> {
        let (count, mut priority) = (read_number(&mut tree), UNEVENTFUL);
        fates.clear();
        fates.resize(count as usize, Fate::Dropped);
        self.begin(letter.to, hopes);
        // Processes deeper than this hang from one that has died or succeeded.
        let mut deepest = 0;
        // Whether the parent of the deepest ones has no states to offer them.
        let mut barren = false;
        for _ in 0..count {
            let [depth, slot, name, groups] = read_four(&mut tree);
            if depth + u32::from(barren) > deepest {
                if depth == deepest {
                    fates[name as usize] = Fate::Died;
                    priority = priority.min(2 * name + 1);
                }
                (0..groups).for_each(|_| drop(read_group::<S>(&mut tree, letter.from.len())));
                continue;
            }
            self.advance(depth as usize, slot, letter.to, hopes, budget)?;
            let hope = hopes.get(self.parents[depth as usize].hope).slots[slot as usize].hope;
            hopes.describe(hope, budget)?;
            let (table, first) = (hopes.get(hope), self.groups.len());

            // 1. Follow the edges of the hope set. Where runs merge, the greater progress wins.
            if self.arrivals.len() <= table.stages as usize {
                self.arrivals.resize(table.stages as usize + 1, S::default());
            }
            let mut lowest = table.stages;
            for _ in 0..groups {
                let (passed, places) = read_group::<S>(&mut tree, letter.from.len());
                lowest = passed;
                places.for_each(|place| {
                    for hop in letter.hops(place) {
                        if let Some(now) = table.progress(hop.edge, passed) {
                            self.arrivals[now as usize].insert(hop.to);
                        }
                    }
                });
            }
            let parent = &mut self.parents[depth as usize];
            for stage in (lowest..table.stages + 1).rev() {
                let mut places = std::mem::take(&mut self.arrivals[stage as usize]);
                places.retain(&parent.free);
                if !places.is_empty() {
                    parent.free.remove(&places);
                    self.groups.push((stage, places));
                }
            }

            let restarts = name > last_spared && self.groups.len() > first;
            if restarts {
                let mut offered = std::mem::take(&mut parent.free);
                self.groups
                    .drain(first..)
                    .for_each(|(_, places)| places.for_each(|place| offered.insert(place as u32)));
                self.groups.push((0, offered));
            }

            let fate = match &mut self.groups[first..] {
                // 2. A process with no state left dies.
                [] => Fate::Died,
                // 3. One whose states have passed every stage succeeds, and starts again.
                [(stage, _)] if *stage == table.stages => {
                    *stage = 0;
                    Fate::Succeeded
                }
                _ => Fate::Lived,
            };
            fates[name as usize] = fate;
            deepest = depth + u32::from(fate == Fate::Lived && !restarts);
            if fate != Fate::Lived {
                priority = priority.min(2 * name + 1 + u32::from(fate == Fate::Succeeded));
            }
            barren = false;
            if fate != Fate::Died {
                parent.occupied = true;
                let process = Process { depth, slot, name, groups: first as u32..self.groups.len() as u32 };
                barren = !self.add(process, hope, letter.to, hopes) && deepest > depth;
            }
        }
        self.advance(0, NONE, letter.to, hopes, budget)?;
        Ok(priority)
    }

    #[inline]
    pub(super) fn begin<G: Guide>(&mut self, states: &[u32], hopes: &HopeTable<G>) {
        self.processes.clear();
        self.groups.clear();
        self.parents.clear();
        self.groups.push((0, S::below(states.len())));
        self.parents.push(Parent { hope: TOP, groups: 0..1, slot: 0, free: S::default(), occupied: false });
        self.open_slot(states, hopes);
    }

    /// Says whether the process may have children, and makes it the last parent if so.
    #[inline(always)]
    fn add<G: Guide>(&mut self, process: Process, hope: u32, states: &[u32], hopes: &HopeTable<G>) -> bool {
        let (table, groups) = (hopes.get(hope), process.groups.start as usize..process.groups.end as usize);
        let fertile = self.groups[groups].iter().any(|&(stage, _)| table.may_have_slots(stage));
        if fertile {
            self.parents.push(Parent {
                hope,
                groups: process.groups.clone(),
                slot: 0,
                free: S::default(),
                occupied: false,
            });
            self.open_slot(states, hopes);
        }
        self.processes.push(process);
        fertile
    }

    /// Finds the places on offer in the current slot of the last parent; past its last slot, drops the parent.
    #[inline]
    fn open_slot<G: Guide>(&mut self, states: &[u32], hopes: &HopeTable<G>) {
        let Some(parent) = self.parents.last_mut() else { return };
        let Some(slot) = hopes.get(parent.hope).slots.get(parent.slot as usize) else {
            self.parents.pop();
            return;
        };
        parent.occupied = false;
        let groups = &self.groups[parent.groups.start as usize..parent.groups.end as usize];
        let Some((_, places)) = groups.iter().find(|(stage, _)| *stage == slot.stage) else { return };
        if slot.hope == parent.hope {
            parent.free = places.clone();
        } else {
            let inner = hopes.get(slot.hope);
            places.for_each(|place| {
                if inner.has_state(states[place]) {
                    parent.free.insert(place as u32);
                }
            });
        }
    }

    /// Finishes all slots that come before `slot` of the parent at `depth`.
    ///
    /// 4. States that no child in a slot holds start a new one. A hope set without stages succeeds
    ///    at every step, so its slot gets a new child only when it has none.
    #[inline(always)]
    pub(super) fn advance<G: Guide>(
        &mut self,
        depth: usize,
        slot: u32,
        states: &[u32],
        hopes: &mut HopeTable<G>,
        budget: &Budget,
    ) -> Result<()> {
        while let Some(top) = self.parents.len().checked_sub(1) {
            let parent = &mut self.parents[top];
            if top == depth && parent.slot == slot {
                break;
            }
            let free = std::mem::take(&mut parent.free);
            if !free.is_empty() {
                let hope = hopes.get(parent.hope).slots[parent.slot as usize].hope;
                hopes.describe(hope, budget)?;
                if hopes.get(hope).stages > 0 || !parent.occupied {
                    budget.spend(1)?;
                    let group = self.groups.len() as u32;
                    self.groups.push((0, free));
                    let process = Process {
                        depth: top as u32,
                        slot: parent.slot,
                        name: NONE,
                        groups: group..group + 1,
                    };
                    self.add(process, hope, states, hopes);
                    continue;
                }
            }
            parent.slot += 1;
            self.open_slot(states, hopes);
        }
        Ok(())
    }

    /// 5. Names close up, and new processes are the youngest.
    #[inline]
    pub(super) fn write(&mut self, fates: &[Fate], places: usize, out: &mut Vec<u8>) {
        let mut next = 0;
        self.ranks.clear();
        self.ranks.extend(fates.iter().map(|fate| {
            let rank = next;
            next += u32::from(fate.survives());
            rank
        }));
        write_number(out, self.processes.len() as u32);
        for Process { depth, slot, name, groups } in &self.processes {
            let name = self.ranks.get(*name as usize).copied().unwrap_or_else(|| {
                next += 1;
                next - 1
            });
            write_four(out, [*depth, *slot, name, groups.len() as u32]);
            for (stage, set) in &self.groups[groups.start as usize..groups.end as usize] {
                write_number(out, *stage);
                set.write(places.div_ceil(8), out);
            }
        }
    }
}
