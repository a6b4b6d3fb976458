//! A second determinization, for verification alone: Safra's trees for one generalized Rabin pair, with
//! marks on edges and nodes named by age. It is kept plain, and apart from all of `construct`.
//!
//! A node waits for one mark of the pair. Its runs that see the mark move to a new child; when the
//! children hold all its states, it takes them back, succeeds, and waits for the next mark.

use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec};
use crate::base::interner::Interner;
use crate::cycles::components::Components;
use crate::inclusion::part::OnDemand;
use crate::working::alphabet::Letters;
use crate::working::clauses::Clause;
use crate::working::context::Context;
use crate::working::ela::Ela;
use crate::working::graph::Edge;
use crate::working::ids::{MarkSet, Priority, State};

/// The node that holds every state, and follows every edge. It never dies or succeeds.
const TOP: usize = 0;

#[derive(Clone, Copy)]
struct Node {
    parent: usize,
    /// The place in [`HistoryTrees::awaited`] of the mark that it waits for.
    waiting: u32,
}

/// Accepts the words with a run that ends up in certain components and satisfies a clause there.
pub(super) struct HistoryTrees<'a> {
    ela: &'a Ela,
    /// For each edge, whether such a run can take it infinitely often.
    recurring: Vec<bool>,
    /// For each state, whether it leads to such an edge.
    hopeful: IdVec<State, bool>,
    /// The marks to visit, but for those that every recurring edge has.
    awaited: Vec<u32>,
    /// The number of states; each state in ascending order with its deepest node; then each node, oldest first.
    trees: Interner<u32>,
}

impl<'a> HistoryTrees<'a> {
    /// The components are those of the edges that the clause allows: all, or the one with the state `only`.
    pub(super) fn new(ela: &'a Ela, clause: &Clause, only: Option<State>, budget: &Budget) -> Result<Self> {
        let graph = &ela.graph;
        budget.spend(ela.marks.total_size() + graph.edges().len())?;
        let avoided = |mark: &u32| clause.avoided.binary_search(mark).is_ok();
        let allowed: IdVec<MarkSet, bool> =
            ela.marks.iter().map(|marks| !marks.iter().any(avoided)).collect();
        let components = Components::of_edges(graph, |edge| allowed[graph.edges()[edge].colour], budget)?;
        let recurs = |(source, edge): (State, &Edge<MarkSet>)| {
            allowed[edge.colour]
                && components.same(source, edge.target)
                && only.is_none_or(|state| components.same(state, source))
        };
        let recurring: Vec<bool> = graph.entries().map(recurs).collect();

        let mut in_use = vec![false; ela.marks.len()];
        graph
            .edges()
            .iter()
            .zip(&recurring)
            .for_each(|(edge, &recurs)| in_use[edge.colour.index()] |= recurs);
        let mut awaited = Vec::new();
        for mark in &clause.visited {
            budget.spend(in_use.len())?;
            let mut colours = ela.marks.iter().zip(&in_use);
            awaited.extend(
                colours.any(|(marks, &used)| used && marks.binary_search(mark).is_err()).then_some(mark),
            );
        }
        let has_recurring = |state| recurring[graph.edge_numbers(state)].contains(&true);
        let hopeful = Components::of_graph(graph, budget)?.reaching(graph, has_recurring, budget)?;

        let mut this = Self { ela, recurring, hopeful, awaited, trees: Interner::default() };
        let states: Vec<_> = ela.initial.iter().map(|&state| (state, TOP)).collect();
        this.number(&states, &[Node { parent: TOP, waiting: 0 }], budget)?;
        Ok(this)
    }

    fn number(&mut self, states: &[(State, usize)], nodes: &[Node], budget: &Budget) -> Result<State> {
        let mut tree = Vec::with_capacity(1 + 2 * (states.len() + nodes.len()));
        tree.push(u32::new(states.len()));
        tree.extend(states.iter().flat_map(|&(state, node)| [state.number(), u32::new(node)]));
        tree.extend(nodes.iter().flat_map(|node| [u32::new(node.parent), node.waiting]));
        budget.reserve(self.trees.growth(1))?;
        let number = self.trees.intern(&tree);
        budget.check_states(self.trees.len())?;
        Ok(State::from_number(number))
    }

    /// The states and the nodes of a tree, as pairs of numbers.
    fn halves(&self, tree: State) -> (&[[u32; 2]], &[[u32; 2]]) {
        let tree = &self.trees[tree];
        tree[1..].as_chunks().0.split_at(tree[0].index())
    }

    /// The node that a run in `node` is in after an edge. The new child of a node comes `old` places after it.
    fn follow(&self, edge: usize, node: usize, nodes: &[Node], old: usize) -> usize {
        let marks = &self.ela.marks[self.ela.graph.edges()[edge].colour];
        let descends = match self.awaited.get(nodes[node].waiting.index()) {
            Some(mark) => node == TOP || marks.binary_search(mark).is_ok(),
            // With no mark to wait for, a node succeeds whenever it lives, so one at a time is enough.
            None => node != TOP || old == 1,
        };
        if self.recurring[edge] { node + old * usize::from(descends) } else { TOP }
    }

    /// Finishes a step that has left each of `states` in one of `nodes`. Gives the next tree and the priority.
    fn settle(
        &mut self,
        states: &mut [(State, usize)],
        nodes: &[Node],
        budget: &Budget,
    ) -> Result<(State, Priority)> {
        let mut has_own = vec![false; nodes.len()];
        states.iter().for_each(|&(_, node)| has_own[node] = true);
        let mut lives = has_own.clone();
        (1..nodes.len()).rev().for_each(|node| lives[nodes[node].parent] |= lives[node]);

        // For each node, the new name of the one that gets its states, and whether that one has succeeded.
        let (mut heirs, mut kept, mut priority) =
            (vec![(TOP, false); nodes.len()], vec![nodes[TOP]], u32::MAX);
        for (name, node) in nodes.iter().enumerate().skip(1) {
            let (parent, absorbed) = heirs[node.parent];
            if !lives[name] {
                // A new child that stayed empty counts too: it is younger than every node that lasts.
                priority = priority.min(2 * u32::new(name) - 1);
            } else if absorbed {
                heirs[name] = (parent, true);
            } else if has_own[name] {
                heirs[name] = (kept.len(), false);
                kept.push(Node { parent, waiting: node.waiting });
            } else {
                priority = priority.min(2 * u32::new(name));
                heirs[name] = (kept.len(), true);
                kept.push(Node { parent, waiting: (node.waiting + 1) % self.awaited.len().max(1) as u32 });
            }
        }
        states.iter_mut().for_each(|(_, node)| *node = heirs[*node].0);
        Ok((self.number(states, &kept, budget)?, Priority::from_number(priority)))
    }
}

impl OnDemand for HistoryTrees<'_> {
    fn successors(&mut self, tree: State, row: &mut Vec<Edge<Priority>>, cx: Context) -> Result<()> {
        let ((states, nodes), graph) = (self.halves(tree), &self.ela.graph);
        let old = nodes.len();
        let old_nodes = nodes.iter().map(|&[parent, waiting]| Node { parent: parent.index(), waiting });
        let nodes: Vec<Node> = old_nodes.chain((0..old).map(|parent| Node { parent, waiting: 0 })).collect();
        let ranks = postorder(&nodes);

        // Each edge's target, the node that it leads to, and its letters. Where runs merge, the first wins.
        let mut moves = Vec::new();
        for &[state, node] in states {
            let state = State::from_number(state);
            cx.budget.spend(1 + graph[state].len())?;
            for (number, edge) in graph.numbered_row(state) {
                if self.hopeful[edge.target] {
                    moves.push((edge.target, self.follow(number, node.index(), &nodes, old), edge.letters));
                }
            }
        }
        moves.sort_unstable_by_key(|&(target, node, _)| (target, ranks[node]));
        let mut reached: Vec<(State, usize)> = Vec::new();
        for letters in split(moves.iter().map(|&(.., letters)| letters), cx)? {
            cx.budget.spend(moves.len() + nodes.len())?;
            reached.clear();
            for &(target, node, label) in &moves {
                if reached.last().is_none_or(|&(last, _)| last != target)
                    && cx.alphabet.meet(label, letters, cx.budget)?
                {
                    reached.push((target, node));
                }
            }
            if !reached.is_empty() {
                let (target, colour) = self.settle(&mut reached, &nodes, cx.budget)?;
                row.push(Edge { letters, target, colour });
            }
        }
        Ok(())
    }

    fn support(&self, tree: State, report: &mut dyn FnMut(State)) {
        self.halves(tree).0.iter().for_each(|&[state, _]| report(State::from_number(state)));
    }
}

/// The rank of each node when children come before their parent, and older siblings first.
fn postorder(nodes: &[Node]) -> Vec<usize> {
    let mut sizes = vec![1; nodes.len()];
    (1..nodes.len()).rev().for_each(|node| sizes[nodes[node].parent] += sizes[node]);
    // The first rank under each node that no child has taken yet; in the end, its own.
    let mut ranks = vec![0; nodes.len()];
    for (node, &Node { parent, .. }) in nodes.iter().enumerate().skip(1) {
        ranks[node] = ranks[parent];
        ranks[parent] += sizes[node];
    }
    ranks
}

/// Cuts all letters into sets that each label holds wholly or not at all.
fn split(labels: impl Iterator<Item = Letters>, cx: Context) -> Result<Vec<Letters>> {
    let (mut sets, mut seen) = (vec![cx.alphabet.all()], HashSet::default());
    for label in labels.filter(|&label| seen.insert(label)) {
        cx.budget.spend(sets.len())?;
        for place in 0..sets.len() {
            let inside = cx.alphabet.and(sets[place], label, cx.budget)?;
            if !inside.is_empty() && inside != sets[place] {
                sets.push(cx.alphabet.and_not(sets[place], label, cx.budget)?);
                sets[place] = inside;
            }
        }
    }
    Ok(sets)
}
