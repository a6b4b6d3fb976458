//! A second determinization, for verification alone: Safra's trees for one generalized Rabin pair, with
//! marks on edges and nodes named by age. It is kept plain, and apart from all of `construct`.
//!
//! A node waits for one mark of the pair. Its runs that see the mark move to a new child; when the
//! children hold all its states, it takes them back, succeeds, and waits for the next mark.

use crate::analysis::alphabet::Letters;
use crate::analysis::components::Components;
use crate::analysis::emptiness::Clause;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::inclusion::Part;
use crate::analysis::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::base::{HashSet, NONE};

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
    nfa: &'a Nfa,
    /// For each edge, whether such a run can take it infinitely often.
    recurring: Vec<bool>,
    /// For each state, whether it leads to such an edge.
    hopeful: Vec<bool>,
    /// The marks to visit, but for those that every recurring edge has.
    awaited: Vec<u32>,
    /// The number of states; each state in ascending order with its deepest node; then each node, oldest first.
    trees: Interner<u32>,
}

impl<'a> HistoryTrees<'a> {
    /// The components are those of the edges that the clause allows: all, or the one with the state `only`.
    pub(super) fn new(nfa: &'a Nfa, clause: &Clause, only: Option<u32>, budget: &Budget) -> Result<Self> {
        let (graph, mut components) = (&nfa.graph, Components::default());
        budget.spend(nfa.marks.items().len() + graph.items().len())?;
        let avoided = |mark: &u32| clause.avoided.binary_search(mark).is_ok();
        let allowed: Vec<bool> = nfa.marks.iter().map(|marks| !marks.iter().any(avoided)).collect();
        let target = |edge: &Edge| allowed[edge.colour as usize].then_some(edge.target);
        components.find(
            nfa.len(),
            |state| graph.range(state),
            |edge| target(&graph.items()[edge]),
            budget,
        )?;
        let component = |state: u32| components.of[state as usize];
        let recurs = |(source, edge): (u32, &Edge)| {
            target(edge).map(component) == Some(component(source))
                && only.is_none_or(|state| component(state) == component(source))
        };
        let recurring: Vec<bool> = graph.entries().map(recurs).collect();

        let mut in_use = vec![false; nfa.marks.len()];
        graph
            .items()
            .iter()
            .zip(&recurring)
            .for_each(|(edge, &recurs)| in_use[edge.colour as usize] |= recurs);
        let mut awaited = Vec::new();
        for mark in &clause.visited {
            budget.spend(in_use.len())?;
            let mut colours = nfa.marks.iter().zip(&in_use);
            awaited.extend(
                colours.any(|(marks, &used)| used && marks.binary_search(mark).is_err()).then_some(mark),
            );
        }
        let whole = Components::of_graph(graph, budget)?;
        let reaching =
            whole.reaching(graph, |state| recurring[graph.range(state)].contains(&true), budget)?;
        let hopeful: Vec<bool> = whole.of.iter().map(|&component| reaching[component as usize]).collect();

        let mut this = Self { nfa, recurring, hopeful, awaited, trees: Interner::default() };
        let states: Vec<_> = nfa.initial.iter().map(|&state| (state, TOP)).collect();
        this.number(&states, &[Node { parent: TOP, waiting: 0 }], budget)?;
        Ok(this)
    }

    fn number(&mut self, states: &[(u32, usize)], nodes: &[Node], budget: &Budget) -> Result<u32> {
        let mut tree = Vec::with_capacity(1 + 2 * (states.len() + nodes.len()));
        tree.push(states.len() as u32);
        tree.extend(states.iter().flat_map(|&(state, node)| [state, node as u32]));
        tree.extend(nodes.iter().flat_map(|node| [node.parent as u32, node.waiting]));
        budget.reserve(self.trees.growth(1))?;
        let number = self.trees.intern(&tree);
        budget.check_states(self.trees.len())?;
        Ok(number)
    }

    /// The states and the nodes of a tree, as pairs of numbers.
    fn halves(&self, tree: u32) -> (&[[u32; 2]], &[[u32; 2]]) {
        let tree = &self.trees[tree];
        tree[1..].as_chunks().0.split_at(tree[0] as usize)
    }

    /// The node that a run in `node` is in after an edge. The new child of a node comes `old` places after it.
    fn follow(&self, edge: usize, node: usize, nodes: &[Node], old: usize) -> usize {
        let marks = &self.nfa.marks[self.nfa.graph.items()[edge].colour];
        let descends = match self.awaited.get(nodes[node].waiting as usize) {
            Some(mark) => node == TOP || marks.binary_search(mark).is_ok(),
            // With no mark to wait for, a node succeeds whenever it lives, so one at a time is enough.
            None => node != TOP || old == 1,
        };
        if self.recurring[edge] { node + old * usize::from(descends) } else { TOP }
    }

    /// Finishes a step that has left each of `states` in one of `nodes`. Gives the next tree and the priority.
    fn settle(&mut self, states: &mut [(u32, usize)], nodes: &[Node], budget: &Budget) -> Result<(u32, u32)> {
        let mut has_own = vec![false; nodes.len()];
        states.iter().for_each(|&(_, node)| has_own[node] = true);
        let mut lives = has_own.clone();
        (1..nodes.len()).rev().for_each(|node| lives[nodes[node].parent] |= lives[node]);

        // For each node, the new name of the one that gets its states, and whether that one has succeeded.
        let (mut heirs, mut kept, mut priority) = (vec![(TOP, false); nodes.len()], vec![nodes[TOP]], NONE);
        for (name, node) in nodes.iter().enumerate().skip(1) {
            let (parent, absorbed) = heirs[node.parent];
            if !lives[name] {
                // A new child that stayed empty counts too: it is younger than every node that lasts.
                priority = priority.min(2 * name as u32 - 1);
            } else if absorbed {
                heirs[name] = (parent, true);
            } else if has_own[name] {
                heirs[name] = (kept.len(), false);
                kept.push(Node { parent, waiting: node.waiting });
            } else {
                priority = priority.min(2 * name as u32);
                heirs[name] = (kept.len(), true);
                kept.push(Node { parent, waiting: (node.waiting + 1) % self.awaited.len().max(1) as u32 });
            }
        }
        states.iter_mut().for_each(|(_, node)| *node = heirs[*node].0);
        Ok((self.number(states, &kept, budget)?, priority))
    }
}

impl Part for HistoryTrees<'_> {
    fn successors(&mut self, tree: u32, row: &mut Vec<Edge>, cx: Context) -> Result<()> {
        let ((states, nodes), graph) = (self.halves(tree), &self.nfa.graph);
        let old = nodes.len();
        let old_nodes = nodes.iter().map(|&[parent, waiting]| Node { parent: parent as usize, waiting });
        let nodes: Vec<Node> = old_nodes.chain((0..old).map(|parent| Node { parent, waiting: 0 })).collect();
        let ranks = postorder(&nodes);

        // Each edge's target, the node that it leads to, and its letters. Where runs merge, the first wins.
        let mut moves = Vec::new();
        for &[state, node] in states {
            cx.budget.spend(1 + graph[state].len())?;
            for (number, edge) in graph.range(state).zip(&graph[state]) {
                if self.hopeful[edge.target as usize] {
                    moves.push((edge.target, self.follow(number, node as usize, &nodes, old), edge.letters));
                }
            }
        }
        moves.sort_unstable_by_key(|&(target, node, _)| (target, ranks[node]));
        let mut reached: Vec<(u32, usize)> = Vec::new();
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

    fn support(&self, tree: u32, report: &mut dyn FnMut(u32)) {
        self.halves(tree).0.iter().for_each(|&[state, _]| report(state));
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
