//! The ACD transform (Casares, Colcombet and Fijalkow): the smallest parity automaton that can be
//! made from a deterministic automaton by copying states.
//!
//! A copy of a state remembers a branch of the cycle decomposition. An edge emits the depth of the
//! deepest cycle on the branch that holds it, and moves on to that cycle's next child.

use std::collections::hash_map::Entry;

use crate::analysis::alphabet::Letters;
use crate::analysis::decomposition::{Decomposition, digest};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::rows::Rows;
use crate::base::{HashMap, NONE};

/// From this many edges between two states on, the copies of the source share the work on them.
const MANY_PARALLEL_EDGES: usize = 16;

/// A parity automaton for a deterministic `nfa`. Its classes are the states that were copied.
pub(crate) fn paritize(nfa: &Nfa, cx: Context) -> Result<Dpa> {
    let Some(&initial) = nfa.initial.first() else { return Ok(Dpa::default()) };
    let mut branches = Branches::new(nfa, cx.budget)?;
    let mut copies = Copies {
        first: cx.budget.filled((NONE, NONE), nfa.len())?,
        others: HashMap::default(),
        list: Vec::new(),
    };
    let (root, place) = branches.roots[initial as usize];
    copies.number(initial, branches.descend(root, place, 0, cx.budget)?);
    let (mut graph, mut row, mut path) = (Graph::default(), Vec::new(), Vec::new());
    let (mut levels, mut sorter) = (Vec::new(), Sorter::new(nfa));
    while let Some(&(state, branch)) = copies.list.get(graph.len()) {
        branches.path(branch, &mut path);
        for edges in nfa.graph[state].chunk_by(|a, b| a.target == b.target) {
            let target = edges[0].target;
            let first_priority = branches.shared_levels(&path, target, &mut levels);
            sorter.sort(state, edges, &mut levels, &branches.decomposition, cx)?;
            for (depth, &Level { branch, place, letters, .. }) in levels.iter().enumerate() {
                if letters.is_empty() {
                    continue;
                }
                let rank = path
                    .get(depth + 1)
                    .filter(|_| path[depth] == branch)
                    .map_or(0, |&child| branches.branches[child as usize].rank + 1);
                let target = copies.number(target, branches.descend(branch, place, rank, cx.budget)?);
                row.push(Edge { letters, target, colour: first_priority + depth as u32 });
            }
        }
        cx.budget.check_states(copies.list.len())?;
        cx.append_row(&mut graph, &mut row)?;
    }
    Ok(Dpa { graph, classes: copies.list.iter().map(|&(state, _)| state).collect() })
}

/// Finds the deepest cycle of a branch that holds each edge.
struct Sorter<'a> {
    marks: &'a Rows<u32>,
    digests: Vec<u64>,
    /// For a source, a target and a node: the letters of the edges between the two that the node holds.
    held: HashMap<[u32; 3], Letters>,
}

impl<'a> Sorter<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        Self { marks: &nfa.marks, digests: nfa.marks.iter().map(digest).collect(), held: HashMap::default() }
    }

    /// Shares out among the `levels` the letters of `edges`, which are all from `source` to one target.
    #[inline]
    fn sort(
        &mut self,
        source: u32,
        edges: &[Edge],
        levels: &mut [Level],
        decomposition: &Decomposition,
        cx: Context,
    ) -> Result<()> {
        let Self { marks, digests, held } = self;
        let holds = |node: u32, edge: &Edge| {
            decomposition.node(node).allows_digested(&marks[edge.colour], digests[edge.colour as usize])
        };
        if edges.len() < MANY_PARALLEL_EDGES {
            cx.budget.spend(edges.len() * levels.len())?;
            for edge in edges {
                let depth = levels[1..].iter().take_while(|level| holds(level.node, edge)).count();
                let letters = &mut levels[depth].letters;
                *letters = cx.alphabet.or(*letters, edge.letters, cx.budget)?;
            }
            return Ok(());
        }
        let mut deeper = Letters::NONE;
        for level in levels.iter_mut().rev() {
            let inside = match held.entry([source, edges[0].target, level.node]) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(entry) => {
                    cx.budget.spend(edges.len())?;
                    let inside = edges.iter().filter(|edge| level.node == NONE || holds(level.node, edge));
                    *entry.insert(cx.alphabet.union(inside.map(|edge| edge.letters), cx.budget)?)
                }
            };
            level.letters = cx.alphabet.and_not(inside, deeper, cx.budget)?;
            deeper = inside;
        }
        cx.budget.spend(levels.len())
    }
}

/// Numbers pairs of a state and a branch.
struct Copies {
    /// The branch and number of each state's first copy; many states have no other.
    first: Vec<(u32, u32)>,
    others: HashMap<(u32, u32), u32>,
    list: Vec<(u32, u32)>,
}

impl Copies {
    #[inline]
    fn number(&mut self, state: u32, branch: u32) -> u32 {
        let (fresh, first) = (self.list.len() as u32, &mut self.first[state as usize]);
        if first.1 == NONE {
            *first = (branch, fresh);
        }
        let number =
            if first.0 == branch { first.1 } else { *self.others.entry((state, branch)).or_insert(fresh) };
        if number == fresh {
            self.list.push((state, branch));
        }
        number
    }
}

/// A path from a root of the decomposition down to `node`.
#[derive(Clone, Copy, Debug)]
struct Branch {
    node: u32,
    parent: u32,
    /// Which child of its parent `node` is.
    rank: u32,
    /// Where the branches that are one node longer start, once there are any.
    first_child: u32,
}

/// A beginning of a branch whose cycle holds the target of some edges.
#[derive(Clone, Copy)]
struct Level {
    branch: u32,
    node: u32,
    /// The target's place among the states of the cycle.
    place: u32,
    /// The letters of the edges for which this is the deepest cycle that holds them.
    letters: Letters,
}

struct Branches<'a> {
    decomposition: Decomposition<'a>,
    branches: Vec<Branch>,
    /// For each state, the branch of its root and its place among the root's states, if it has a root.
    roots: Vec<(u32, u32)>,
    /// For each node and each place in it: the children that hold that state, and its place in them.
    holders: Vec<Option<Rows<(u32, u32)>>>,
    places: Vec<u32>,
}

impl<'a> Branches<'a> {
    fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self> {
        let decomposition = nfa.decomposition(budget)?;
        let (mut branches, mut roots) = (Vec::new(), budget.filled((NONE, NONE), nfa.len())?);
        for (branch, &node) in (0..).zip(&decomposition.roots) {
            branches.push(Branch { node, parent: NONE, rank: 0, first_child: NONE });
            (0..)
                .zip(&decomposition.node(node).states)
                .for_each(|(place, &state)| roots[state as usize] = (branch, place));
        }
        Ok(Self { decomposition, branches, roots, holders: Vec::new(), places: budget.filled(0, nfa.len())? })
    }

    /// The beginnings of `branch`, shortest first.
    fn path(&self, mut branch: u32, path: &mut Vec<u32>) {
        path.clear();
        while branch != NONE {
            path.push(branch);
            branch = self.branches[branch as usize].parent;
        }
        path.reverse();
    }

    /// Lists the beginnings of `path` whose cycles hold `target`, and gives the priority of the first.
    /// If the target lies outside them all, lists its own root instead.
    #[inline]
    fn shared_levels(&self, path: &[u32], target: u32, levels: &mut Vec<Level>) -> u32 {
        let (mut branch, mut place) = self.roots[target as usize];
        levels.clear();
        levels.push(Level { branch, node: NONE, place, letters: Letters::NONE });
        if path.first() != Some(&branch) {
            return 0;
        }
        for &longer in &path[1..] {
            let Branch { node, rank, .. } = self.branches[longer as usize];
            let Some(&(_, inner)) = self.holders(branch, place).iter().find(|&&(holder, _)| holder == rank)
            else {
                break;
            };
            (branch, place) = (longer, inner);
            levels.push(Level { branch, node, place, letters: Letters::NONE });
        }
        u32::from(!self.decomposition.node(self.branches[path[0] as usize].node).accepting)
    }

    #[inline]
    fn holders(&self, branch: u32, place: u32) -> &[(u32, u32)] {
        self.holders[self.branches[branch as usize].node as usize]
            .as_ref()
            .map_or(&[], |holders| &holders[place])
    }

    /// Lengthens a branch as far as the state at `place` allows: first by its next child from
    /// `rank` on, going round, and then by first children. A state on no cycle has the branch [`NONE`].
    #[inline]
    fn descend(&mut self, mut branch: u32, mut place: u32, mut rank: u32, budget: &Budget) -> Result<u32> {
        if branch == NONE {
            return Ok(NONE);
        }
        loop {
            if self.branches[branch as usize].first_child == NONE {
                self.expand(branch, budget)?;
            }
            let holders = self.holders(branch, place);
            let Some(&(child, inner)) =
                holders.iter().find(|&&(holder, _)| holder >= rank).or(holders.first())
            else {
                return Ok(branch);
            };
            (branch, place, rank) = (self.branches[branch as usize].first_child + child, inner, 0);
        }
    }

    fn expand(&mut self, branch: u32, budget: &Budget) -> Result<()> {
        let node = self.branches[branch as usize].node;
        let children = self.decomposition.children(node, budget)?.to_vec();
        budget.spend(children.len())?;
        self.branches[branch as usize].first_child = self.branches.len() as u32;
        self.branches.extend((0..).zip(&children).map(|(rank, &node)| Branch {
            node,
            parent: branch,
            rank,
            first_child: NONE,
        }));
        budget.check_edges(self.branches.len())?;
        self.holders.resize(self.holders.len().max(node as usize + 1), None);
        if self.holders[node as usize].is_none() && !children.is_empty() {
            let states = |node| &self.decomposition.node(node).states;
            (0..).zip(states(node)).for_each(|(place, &state)| self.places[state as usize] = place);
            let places = &self.places;
            let pairs = (0..).zip(&children).flat_map(|(rank, &child)| {
                (0..).zip(states(child)).map(move |(inner, &state)| (places[state as usize], (rank, inner)))
            });
            self.holders[node as usize] = Some(Rows::grouped(states(node).len(), pairs));
        }
        Ok(())
    }
}
