//! The subset automaton under every construction: which letters a set of states can tell apart,
//! and which edges each class of letters enables.

use std::ops::Range;

use super::place_set::PlaceSet;
use crate::analysis::alphabet::Letters;
use crate::analysis::graph::{Context, Graph};
use crate::analysis::letter_classes::LetterClasses;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::{HashMap, NONE};

/// The moves of all sets are forgotten when they hold this many entries. Where nearly every
/// macrostate has a set of its own, they would otherwise outweigh the automaton.
const CACHED_ENTRIES: usize = 1 << 20;

/// An edge that a class of letters enables.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hop {
    /// Its number in the input's graph.
    pub(crate) edge: u32,
    /// The place of its target in [`Move::to`].
    pub(crate) to: u32,
}

/// What one class of letters does to a set of states.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move<'a> {
    pub(crate) letters: Letters,
    /// The sorted states before the move.
    pub(crate) from: &'a [u32],
    /// The sorted states after it.
    pub(crate) to: &'a [u32],
    /// The number of the set `to`.
    pub(crate) target: u32,
    bounds: &'a [u32],
    hops: &'a [Hop],
}

impl<'a> Move<'a> {
    /// The enabled edges of the state `from[place]`.
    #[inline]
    pub(crate) fn hops(&self, place: usize) -> &'a [Hop] {
        &self.hops[self.bounds[place] as usize..self.bounds[place + 1] as usize]
    }
}

#[derive(Clone, Copy, Debug)]
struct StoredMove {
    letters: Letters,
    target: u32,
    first_bound: usize,
}

/// Numbers the sets of states, and works out their moves on demand.
#[derive(Debug)]
pub(crate) struct Subsets<'a> {
    graph: &'a Graph,
    follows_dead_runs: bool,
    sets: Interner<u32>,
    /// For each set, its places in `moves` if they are known.
    known: Vec<Option<Range<u32>>>,
    prepared: Vec<u32>,
    moves: Vec<StoredMove>,
    bounds: Vec<u32>,
    hops: Vec<Hop>,
    label_lists: Interner<Letters>,
    partitions: Vec<LetterClasses>,
    /// For each state, its place in the set being built, else [`NONE`].
    places: Vec<u32>,
    scratch: Scratch,
}

#[derive(Debug, Default)]
struct Scratch {
    label_numbers: HashMap<Letters, u32>,
    labels: Vec<Letters>,
    /// The source's place, the number and the label's number of each edge that leaves the set.
    leaving: Vec<(u32, u32, u32)>,
    /// For each class and each place, where its next hop goes.
    cursors: Vec<u32>,
    reached: Vec<u32>,
}

impl<'a> Subsets<'a> {
    /// If `follows_dead_runs`, letters that enable no edge lead to the empty set instead of nowhere.
    pub(crate) fn new(graph: &'a Graph, follows_dead_runs: bool) -> Self {
        Self {
            graph,
            follows_dead_runs,
            sets: Interner::default(),
            known: Vec::new(),
            prepared: Vec::new(),
            moves: Vec::new(),
            bounds: Vec::new(),
            hops: Vec::new(),
            label_lists: Interner::default(),
            partitions: Vec::new(),
            places: vec![NONE; graph.len()],
            scratch: Scratch::default(),
        }
    }

    /// The number of a sorted set of states.
    pub(crate) fn number(&mut self, states: &[u32]) -> u32 {
        self.sets.intern(states)
    }

    pub(crate) fn states(&self, set: u32) -> &[u32] {
        &self.sets[set]
    }

    /// The moves of a set that has been [prepared](Self::prepare).
    #[inline]
    pub(crate) fn moves(&self, set: u32) -> impl Iterator<Item = Move<'_>> {
        let (from, range) = (&self.sets[set], self.known[set as usize].clone().unwrap_or_default());
        self.moves[range.start as usize..range.end as usize].iter().map(move |stored| Move {
            letters: stored.letters,
            from,
            to: &self.sets[stored.target],
            target: stored.target,
            bounds: &self.bounds[stored.first_bound..=stored.first_bound + from.len()],
            hops: &self.hops,
        })
    }

    pub(crate) fn is_full(&self) -> bool {
        self.hops.len() + self.bounds.len() > CACHED_ENTRIES
    }

    /// Forgets all prepared moves if they take too much room.
    pub(crate) fn make_room(&mut self) {
        if self.is_full() {
            self.prepared.drain(..).for_each(|set| self.known[set as usize] = None);
            self.moves.clear();
            self.bounds.clear();
            self.hops.clear();
        }
    }

    #[inline]
    pub(crate) fn prepare(&mut self, set: u32, cx: Context) -> Result<()> {
        if self.known.get(set as usize).is_some_and(Option::is_some) {
            Ok(())
        } else {
            self.work_out(set, cx)
        }
    }

    fn work_out(&mut self, set: u32, cx: Context) -> Result<()> {
        let mut scratch = std::mem::take(&mut self.scratch);
        let Scratch { label_numbers, labels, leaving, cursors, reached } = &mut scratch;
        label_numbers.clear();
        labels.clear();
        leaving.clear();
        let size = self.sets[set].len() as u32;
        for (place, &state) in (0..).zip(&self.sets[set]) {
            for (number, edge) in self.graph.range(state).zip(&self.graph[state]) {
                let label = *label_numbers.entry(edge.letters).or_insert_with(|| {
                    labels.push(edge.letters);
                    labels.len() as u32 - 1
                });
                leaving.push((place, number as u32, label));
            }
        }
        let partition = self.label_lists.intern(labels) as usize;
        if partition == self.partitions.len() {
            self.partitions.push(LetterClasses::new(labels, self.follows_dead_runs, cx)?);
        }
        let LetterClasses { classes, inside } = &self.partitions[partition];

        // A counting sort of the hops, by class and then by source.
        let (stride, first_bound) = (size as usize + 1, self.bounds.len());
        cx.budget.reserve(classes.len() * stride * size_of::<[u32; 2]>())?;
        cursors.clear();
        cursors.resize(classes.len() * stride, 0);
        for &(place, _, label) in &*leaving {
            cx.budget.spend(inside[label].len())?;
            inside[label].iter().for_each(|&class| cursors[class as usize * stride + place as usize] += 1);
        }
        let mut end = self.hops.len();
        for cursor in cursors.iter_mut() {
            end += std::mem::replace(cursor, end as u32) as usize;
        }
        cx.budget.check_edges(end)?;
        cx.budget.reserve((end - self.hops.len()) * size_of::<Hop>())?;
        self.bounds.extend_from_slice(cursors);
        self.hops.resize(end, Hop::default());
        for &(place, edge, label) in &*leaving {
            let hop = Hop { edge, to: self.graph.items()[edge as usize].target };
            for &class in &inside[label] {
                let cursor = &mut cursors[class as usize * stride + place as usize];
                self.hops[*cursor as usize] = hop;
                *cursor += 1;
            }
        }

        let first = self.moves.len() as u32;
        for (&letters, first_bound) in classes.iter().zip((first_bound..).step_by(stride)) {
            let hops = self.bounds[first_bound] as usize..self.bounds[first_bound + stride - 1] as usize;
            cx.budget.spend(hops.len() + size as usize)?;
            place_targets(&mut self.hops[hops], reached, &mut self.places);
            self.moves.push(StoredMove { letters, target: self.sets.intern(reached), first_bound });
        }
        self.known.resize(self.sets.len(), None);
        self.known[set as usize] = Some(first..self.moves.len() as u32);
        self.prepared.push(set);
        self.scratch = scratch;
        Ok(())
    }
}

/// Takes hops that lead to states, fills `reached` with these in order, and makes the hops lead to their
/// places there. `places` is scratch space that holds [`NONE`] for each state.
#[inline]
fn place_targets(hops: &mut [Hop], reached: &mut Vec<u32>, places: &mut [u32]) {
    reached.clear();
    if places.len() <= 64 {
        PlaceSet::for_each(&hops.iter().fold(0u64, |set, hop| set | 1 << hop.to), |state| {
            reached.push(state as u32)
        });
    } else {
        let is_new = |&state: &u32| std::mem::replace(&mut places[state as usize], 0) == NONE;
        reached.extend(hops.iter().map(|hop| hop.to).filter(is_new));
        reached.sort_unstable();
    }
    (0..).zip(&*reached).for_each(|(place, &state)| places[state as usize] = place);
    hops.iter_mut().for_each(|hop| hop.to = places[hop.to as usize]);
    reached.iter().for_each(|&state| places[state as usize] = NONE);
}
