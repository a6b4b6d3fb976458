//! The subset automaton under every construction: which letters a set of states can tell apart,
//! and which edges each class of letters enables.

use std::ops::Range;

use super::place_set::PlaceSet;
use crate::base::NONE;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::interner::Interner;
use crate::base::numbering::Numbering;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::graph::Graph;
use crate::working::ids::{Class, MarkSet, State};
use crate::working::letter_classes::LetterClasses;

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
    pub(crate) from: &'a [State],
    /// The sorted states after it.
    pub(crate) to: &'a [State],
    /// The number of the set `to`.
    pub(crate) target: Class,
    bounds: &'a [u32],
    hops: &'a [Hop],
}

impl<'a> Move<'a> {
    /// The enabled edges of the state `from[place]`.
    #[inline]
    pub(crate) fn hops(&self, place: usize) -> &'a [Hop] {
        &self.hops[self.bounds[place].index()..self.bounds[place + 1].index()]
    }

    /// The number of enabled edges of all states.
    #[inline]
    pub(crate) fn hop_count(&self) -> usize {
        (self.bounds[self.from.len()] - self.bounds[0]).index()
    }
}

#[derive(Clone, Copy, Debug)]
struct StoredMove {
    letters: Letters,
    target: Class,
    first_bound: usize,
}

/// Numbers the sets of states, and works out their moves on demand.
#[derive(Debug)]
pub(crate) struct Subsets<'a> {
    graph: &'a Graph<MarkSet>,
    /// Letters that have a move even if they enable no edge. It leads to the empty set.
    always: Letters,
    /// If set, no other letters have moves.
    only: Option<Letters>,
    sets: Interner<State>,
    /// For each set, its places in `moves` if they are known.
    known: IdVec<Class, Option<Range<u32>>>,
    prepared: Vec<Class>,
    moves: Vec<StoredMove>,
    bounds: Vec<u32>,
    hops: Vec<Hop>,
    label_lists: Interner<Letters>,
    partitions: Vec<LetterClasses>,
    /// For each state, its place in the set being built, else [`NONE`].
    places: IdVec<State, u32>,
    scratch: Scratch,
}

/// An edge that leaves the set at hand.
#[derive(Clone, Copy, Debug)]
struct Leaving {
    /// Of its source, in the set.
    place: u32,
    edge: u32,
    /// The number of its letters among the distinct ones.
    label: u32,
}

#[derive(Debug, Default)]
struct Scratch {
    labels: Numbering<u32, Letters>,
    leaving: Vec<Leaving>,
    /// For each class and each place, where its next hop goes.
    cursors: Vec<u32>,
    reached: Vec<State>,
}

impl<'a> Subsets<'a> {
    /// Those of the letters `always` that enable no edge lead to the empty set; others lead nowhere.
    pub(crate) fn new(graph: &'a Graph<MarkSet>, always: Letters) -> Self {
        Self {
            graph,
            always,
            only: None,
            sets: Interner::default(),
            known: IdVec::default(),
            prepared: Vec::new(),
            moves: Vec::new(),
            bounds: Vec::new(),
            hops: Vec::new(),
            label_lists: Interner::default(),
            partitions: Vec::new(),
            places: vec![NONE; graph.len()].into(),
            scratch: Scratch::default(),
        }
    }

    /// Subsets that each have one move: that on a single `letter`.
    pub(crate) fn on_letter(graph: &'a Graph<MarkSet>, letter: Letters) -> Self {
        Self { only: Some(letter), ..Self::new(graph, letter) }
    }

    /// The number of a sorted set of states. Macrostates over one set have one language, so it is their class.
    pub(crate) fn number(&mut self, states: &[State]) -> Class {
        debug_assert!(states.is_sorted_by(|a, b| a < b));
        Class::from_number(self.sets.intern(states))
    }

    pub(crate) fn len(&self) -> usize {
        self.sets.len()
    }

    pub(crate) fn states(&self, set: Class) -> &[State] {
        &self.sets[set]
    }

    /// The moves of a set that has been [prepared](Self::prepare).
    #[inline]
    pub(crate) fn moves(&self, set: Class) -> impl Iterator<Item = Move<'_>> {
        let (from, range) = (&self.sets[set], self.known[set].clone().unwrap_or_default());
        self.moves[range.start.index()..range.end.index()].iter().map(move |stored| Move {
            letters: stored.letters,
            from,
            to: &self.sets[stored.target],
            target: stored.target,
            bounds: &self.bounds[stored.first_bound..=stored.first_bound + from.len()],
            hops: &self.hops,
        })
    }

    pub(crate) fn is_full(&self) -> bool {
        Cutoff::CachedMoves.is_exceeded_by(self.hops.len() + self.bounds.len())
    }

    /// Forgets all prepared moves if they take too much room.
    pub(crate) fn make_room(&mut self) {
        if self.is_full() {
            self.prepared.drain(..).for_each(|set| self.known[set] = None);
            self.moves.clear();
            self.bounds.clear();
            self.hops.clear();
        }
    }

    #[inline]
    pub(crate) fn prepare(&mut self, set: Class, cx: Context) -> Result<()> {
        if self.known.get(set).is_some_and(Option::is_some) { Ok(()) } else { self.work_out(set, cx) }
    }

    fn work_out(&mut self, set: Class, cx: Context) -> Result<()> {
        let mut scratch = std::mem::take(&mut self.scratch);
        let partition = self.partition(set, &mut scratch, cx)?;
        let (stride, first_bound) = (self.sets[set].len() + 1, self.bounds.len());
        self.sort_hops(partition, stride, &mut scratch, cx)?;

        let first_move = u32::new(self.moves.len());
        for (&letters, first_bound) in
            self.partitions[partition].classes.iter().zip((first_bound..).step_by(stride))
        {
            let hops = self.bounds[first_bound].index()..self.bounds[first_bound + stride - 1].index();
            cx.budget.spend(hops.len() + stride)?;
            place_targets(&mut self.hops[hops], &mut scratch.reached, &mut self.places);
            let target = Class::from_number(self.sets.intern(&scratch.reached));
            self.moves.push(StoredMove { letters, target, first_bound });
        }
        self.known.grow(None, self.sets.len());
        self.known[set] = Some(first_move..u32::new(self.moves.len()));
        self.prepared.push(set);
        self.scratch = scratch;
        Ok(())
    }

    /// Lists the edges that leave a set, and gives the place in `partitions` of the classes of their letters.
    fn partition(&mut self, set: Class, scratch: &mut Scratch, cx: Context) -> Result<usize> {
        let Scratch { labels, leaving, .. } = scratch;
        labels.clear();
        leaving.clear();
        for (place, &state) in (0..).zip(&self.sets[set]) {
            cx.budget.spend(self.graph[state].len())?;
            for (number, edge) in self.graph.numbered_row(state) {
                let letters = self.only.map_or(Ok(edge.letters), |only| cx.and(edge.letters, only))?;
                leaving.push(Leaving { place, edge: u32::new(number), label: labels.number(letters) });
            }
        }
        let partition = self.label_lists.intern(labels.values()).index();
        if partition == self.partitions.len() {
            self.partitions.push(LetterClasses::new(labels.values(), self.always, cx)?);
        }
        Ok(partition)
    }

    /// Appends a hop for each leaving edge and each class of its letters, by a counting sort on the class and
    /// then the source. Each class gets `stride` bounds. The hops still lead to states, not places.
    fn sort_hops(
        &mut self,
        partition: usize,
        stride: usize,
        scratch: &mut Scratch,
        cx: Context,
    ) -> Result<()> {
        let (LetterClasses { classes, inside }, Scratch { leaving, cursors, .. }) =
            (&self.partitions[partition], scratch);
        let cell = |class: u32, place: u32| class.index() * stride + place.index();
        cx.budget.reserve(classes.len() * stride * size_of::<[u32; 2]>())?;
        cursors.clear();
        cursors.resize(classes.len() * stride, 0);
        for &Leaving { place, label, .. } in &*leaving {
            cx.budget.spend(inside[label].len())?;
            inside[label].iter().for_each(|&class| cursors[cell(class, place)] += 1);
        }
        let mut end = self.hops.len();
        for cursor in cursors.iter_mut() {
            // Too many hops wrap around here, and are refused just below.
            end += std::mem::replace(cursor, end as u32).index();
        }
        cx.budget.check_edges(end)?;
        cx.budget.reserve((end - self.hops.len()) * size_of::<Hop>())?;
        self.bounds.extend_from_slice(cursors);
        self.hops.resize(end, Hop::default());
        for &Leaving { place, edge, label } in &*leaving {
            cx.budget.tick(inside[label].len())?;
            let hop = Hop { edge, to: self.graph.edges()[edge.index()].target.number() };
            for &class in &inside[label] {
                let cursor = &mut cursors[cell(class, place)];
                self.hops[cursor.index()] = hop;
                *cursor += 1;
            }
        }
        Ok(())
    }
}

/// Takes hops that lead to states, fills `reached` with these in order, and makes the hops lead to their
/// places there. `places` is scratch space that holds [`NONE`] for each state.
#[inline]
fn place_targets(hops: &mut [Hop], reached: &mut Vec<State>, places: &mut IdVec<State, u32>) {
    let target = |hop: &Hop| State::from_number(hop.to);
    reached.clear();
    if Cutoff::NarrowStates.is_exceeded_by(places.len()) {
        reached.extend(
            hops.iter().map(target).filter(|&state| std::mem::replace(&mut places[state], 0) == NONE),
        );
        reached.sort_unstable();
    } else {
        let set = hops.iter().fold(0u64, |set, hop| set | 1 << hop.to);
        PlaceSet::for_each(&set, |state| reached.push(State::new(state)));
    }
    (0..).zip(&*reached).for_each(|(place, &state)| places[state] = place);
    hops.iter_mut().for_each(|hop| hop.to = places[target(hop)]);
    reached.iter().for_each(|&state| places[state] = NONE);
}
