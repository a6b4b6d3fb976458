//! `SafraNextRecursive` and `GeneralizedNextRecursive`. The numbered steps are the paper's, which are
//! the same in both.
//!
//! A tree can be as deep as there are pairs, so the recursion keeps its own stack. States that a
//! node loses are taken from its descendants only at the end, since no step looks at them before.

use smallvec::SmallVec;

use super::encoding::{self, Node};
use super::rules::Rules;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::construct::place_set::{PlaceSet, WideSet};
use crate::construct::state_marked::StateMarked;
use crate::construct::subsets::Move;
use crate::working::ids::State;

/// A node of the new tree, with what the step did to it.
#[derive(Clone, Debug)]
pub(crate) struct Survivor {
    pub(crate) node: Node,
    /// `None` if the step made it.
    pub(crate) former_name: Option<u32>,
    pub(crate) reset: bool,
    /// Whether its reset counts towards acceptance.
    pub(crate) succeeded: bool,
}

#[derive(Clone, Debug)]
struct Draft {
    name: u32,
    annotation: u32,
    places: WideSet,
    children: SmallVec<[u32; 4]>,
    reset: bool,
}

/// The indices that the current node hopes for, as a ring through 0. An index that is taken out keeps
/// its links, so putting indices back in the reverse order takes constant time.
#[derive(Clone, Debug, Default)]
struct HopeSet {
    /// The next lower and the next higher index.
    links: Vec<(u32, u32)>,
}

impl HopeSet {
    fn new(indices: u32) -> Self {
        let ring = |index: u32| ((index + indices) % (indices + 1), (index + 1) % (indices + 1));
        Self { links: (0..=indices).map(ring).collect() }
    }

    /// The next index below one in the set, or 0 if there is none. Below 0 comes the highest.
    fn below(&self, index: u32) -> u32 {
        self.links[index as usize].0
    }

    fn contains(&self, index: u32) -> bool {
        // The neighbour may have been taken out later, but then it too has forgotten `index`.
        self.links[self.below(index) as usize].1 == index
    }

    fn set(&mut self, index: u32, present: bool) {
        if index != 0 {
            let (lower, higher) = self.links[index as usize];
            self.links[lower as usize].1 = if present { index } else { higher };
            self.links[higher as usize].0 = if present { index } else { lower };
        }
    }
}

/// The tree in the course of a step.
#[derive(Clone, Debug, Default)]
pub(super) struct Workshop {
    /// The old nodes in preorder, then the new ones in the order of their creation. A new node is
    /// named after its place here, which makes its name the smallest above all compact names so far.
    drafts: Vec<Draft>,
    old: usize,
    hope: HopeSet,
}

impl Workshop {
    pub(super) fn new(indices: u32) -> Self {
        Self { hope: HopeSet::new(indices), ..Self::default() }
    }

    /// The number of nodes that the last step took over or made.
    pub(super) fn nodes_made(&self) -> usize {
        self.drafts.len()
    }

    pub(super) fn old_names(&self) -> impl Iterator<Item = u32> {
        self.drafts[..self.old].iter().map(|draft| draft.name)
    }

    /// Reads a tree and replaces each node's states by their successors.
    pub(super) fn load(&mut self, tree: &[u8], letter: &Move, budget: &Budget) -> Result<()> {
        self.drafts.clear();
        let mut path: Vec<u32> = Vec::new();
        for node in encoding::nodes(tree, letter.from.len()) {
            let (number, mut places, mut hops) = (self.drafts.len() as u32, WideSet::default(), 1);
            node.places.for_each(|place| {
                hops += letter.hops(place).len();
                letter.hops(place).iter().for_each(|hop| places.insert(hop.to));
            });
            budget.spend(hops)?;
            path.truncate(node.depth as usize);
            if let Some(&parent) = path.last() {
                self.drafts[parent as usize].children.push(number);
            }
            path.push(number);
            let Node { name, annotation, .. } = node;
            self.drafts.push(Draft { name, annotation, places, children: SmallVec::new(), reset: false });
        }
        self.old = self.drafts.len();
        for parent in (0..self.old).rev() {
            budget.spend(letter.to.len())?;
            let mut places = std::mem::take(&mut self.drafts[parent].places);
            for &child in &self.drafts[parent].children {
                self.drafts[child as usize].places.for_each(|place| places.insert(place as u32));
            }
            self.drafts[parent].places = places;
        }
        Ok(())
    }

    /// Runs the recursion from the root. `states` gives the state at each place.
    pub(super) fn transform(
        &mut self,
        rules: &Rules,
        input: &StateMarked,
        states: &[State],
        budget: &Budget,
    ) -> Result<()> {
        let mended = !matches!(rules, Rules::Published);
        // Erratum A: with no run left, step 6 would let the root succeed for ever.
        if mended && states.is_empty() {
            return Ok(());
        }
        // Each node on the way down, with the number of its children that have been visited.
        let mut calls = vec![(0, 0)];
        while let Some((node, visited)) = calls.pop() {
            budget.spend(8 + states.len())?;
            // 2. A leaf that hopes for something gets a child that waits for the highest index.
            if self.drafts[node].children.is_empty() && self.hope.below(0) != 0 {
                self.add_child(node, self.hope.below(0), self.drafts[node].places.clone());
            }
            // 3a. Recurse. Nothing that happens under a child without states could outlive step 5.
            if let Some(&child) = self.drafts[node].children.get(visited) {
                calls.push((node, visited + 1));
                if !self.drafts[child as usize].places.is_empty() {
                    self.hope.set(self.drafts[child as usize].annotation, false);
                    calls.push((child as usize, 0));
                }
                continue;
            }
            if visited == 0 {
                // 1. A leaf that hopes for nothing stays as it is. Erratum D: that is a success.
                self.drafts[node].reset = mended;
            } else {
                self.move_states(node, rules, input, states);
                self.settle(node, states.len(), budget)?;
            }
            self.hope.set(self.drafts[node].annotation, true);
        }
        Ok(())
    }

    fn add_child(&mut self, parent: usize, annotation: u32, places: WideSet) {
        let number = self.drafts.len() as u32;
        self.drafts[parent].children.push(number);
        self.drafts.push(Draft {
            name: number + 1,
            annotation,
            places,
            children: SmallVec::new(),
            reset: false,
        });
    }

    /// 3b. A state that a child waits for starts a new child that waits for the next index. One that
    /// dashes the child's hope is taken from it.
    fn move_states(&mut self, node: usize, rules: &Rules, input: &StateMarked, states: &[State]) {
        for rank in 0..self.drafts[node].children.len() {
            let child = self.drafts[node].children[rank] as usize;
            let (index, held) = (self.drafts[child].annotation, self.drafts[child].places.clone());
            held.for_each(|place| {
                let (state, mut alone) = (states[place], WideSet::default());
                alone.insert(place as u32);
                let awaited = match rules {
                    Rules::Safra(pairs) | Rules::Piterman(pairs) => {
                        let colour = input.colours[state];
                        if pairs.requests(index, colour) {
                            self.drafts[child].places.remove(&alone);
                            self.add_child(node, index, alone.clone());
                        }
                        pairs.grants(index, colour)
                    }
                    Rules::Published => {
                        if !self.hope.contains(state.number() + 1) {
                            self.drafts[child].places.remove(&alone);
                        }
                        state.number() + 1 == index
                    }
                };
                if awaited {
                    self.add_child(node, self.hope.below(index), alone);
                }
            });
        }
    }

    fn settle(&mut self, node: usize, reachable: usize, budget: &Budget) -> Result<()> {
        let mut children = std::mem::take(&mut self.drafts[node].children);
        budget.spend(children.len())?;
        // 4. A state stays with the child that has the lowest annotation, and among those the oldest.
        let (mut by_claim, mut free) = (children.clone(), WideSet::below(reachable));
        by_claim.sort_by_key(|&child| self.drafts[child as usize].annotation);
        for child in by_claim {
            self.drafts[child as usize].places.retain(&free);
            free.remove(&self.drafts[child as usize].places);
        }
        // 5. Children without states go.
        children.retain(|child| !self.drafts[*child as usize].places.is_empty());
        // 6. If all that are left have seen every index, the node is reset.
        if children.iter().all(|&child| self.drafts[child as usize].annotation == 0) {
            self.drafts[node].reset = true;
        } else {
            self.drafts[node].children = children;
        }
        Ok(())
    }

    /// Lists the root and the nodes that still have states, in preorder.
    pub(super) fn collect(&mut self, survivors: &mut Vec<Survivor>) {
        survivors.clear();
        let mut pending = vec![(0, 0)];
        while let Some((number, depth)) = pending.pop() {
            let places = std::mem::take(&mut self.drafts[number].places);
            let waiting = pending.len();
            for child in std::mem::take(&mut self.drafts[number].children).into_iter().rev() {
                self.drafts[child as usize].places.retain(&places);
                if !self.drafts[child as usize].places.is_empty() {
                    pending.push((child as usize, depth + 1));
                }
            }
            let Draft { name, annotation, reset, .. } = self.drafts[number];
            survivors.push(Survivor {
                node: Node { depth, annotation, name, leaf: pending.len() == waiting, places },
                former_name: (number < self.old).then_some(name),
                reset,
                succeeded: reset,
            });
        }
    }
}
