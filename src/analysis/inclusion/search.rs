//! Explores the product of an automaton and a union of parts, for a cycle that only the former accepts.
//!
//! The search is depth first and finds components as it goes (Gabow's algorithm). Once one is finished,
//! each of its nodes is taken as proof that its support accepts all that its left-hand state does. Nodes
//! with the same state and that support or a larger one are then skipped, or abandoned if they are open.
//! That spares most of the trees over each set of states.
//!
//! Those proofs are taken on credit: cycles are looked for only when the graph has grown by a factor,
//! and at the end. If the last look finds none, every proof was right, by induction on their order.

use super::Outcome;
use super::proven::Proven;
use super::union::Union;
use crate::analysis::emptiness::accepting_run;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::joint::Joint;
use crate::analysis::nfa::Nfa;
use crate::analysis::pairs::Pairs;
use crate::analysis::product::both_accept;
use crate::base::HashMap;
use crate::base::error::Result;

/// The node without edges, where edges lead until they are followed.
const NOWHERE: u32 = 0;
/// Edges at the first look for cycles, and the growth from one look to the next.
const FIRST_LOOK: usize = 64;
const GROWTH: usize = 4;

/// A state of the left-hand automaton and one of the union.
type Pair = (u32, u32);

/// A node on the path of the search.
struct Frame {
    node: u32,
    /// Where its edges start among the pending ones.
    first_pending: usize,
    /// How many components were finished when it was last seen to be unproven.
    components: u32,
}

struct Search<'s, 'a> {
    left: &'s Nfa,
    right: &'s mut Union<'a>,
    cx: Context<'s>,
    /// Nodes are numbered as they are entered.
    numbers: HashMap<Pair, u32>,
    pairs: Vec<Pair>,
    colours: Pairs,
    graph: Graph,
    initial: Vec<u32>,
    /// The edges still to follow, with their targets.
    pending: Vec<(u32, Pair)>,
    path: Vec<Frame>,
    /// The nodes of the unfinished components, and the first node of each of these.
    open: Vec<u32>,
    roots: Vec<u32>,
    finished: Vec<bool>,
    components: u32,
    proven: Proven,
}

/// Looks for a word of `left` that `right` rejects, as long as the work done in all stays below `until`.
pub(super) fn escape(left: &Nfa, right: &mut Union, until: u64, joint: &Joint) -> Result<Outcome> {
    let cx = joint.context();
    let start = right.initial(cx.budget)?;
    let (mut search, mut starts, mut next_look) =
        (Search::new(left, right, cx)?, left.initial.iter(), FIRST_LOOK);
    loop {
        let exhausted = !search.step()?
            && match starts.next() {
                Some(&state) => search.start((state, start)).map(|()| false)?,
                None => true,
            };
        if exhausted || search.graph.items().len() >= next_look {
            next_look = GROWTH * search.graph.items().len();
            let product = search.lend_product()?;
            if let Some(run) = accepting_run(&product, cx.budget)? {
                return Ok(Outcome::Counterexample(joint.word_of(&run)?));
            }
            search.graph = product.graph;
        }
        if exhausted {
            return Ok(Outcome::Included);
        } else if cx.budget.work() > until {
            return Ok(Outcome::Undecided);
        }
    }
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(left: &'s Nfa, right: &'s mut Union<'a>, cx: Context<'s>) -> Result<Self> {
        let mut graph = Graph::default();
        graph.end_row();
        Ok(Self {
            left,
            right,
            cx,
            numbers: HashMap::default(),
            pairs: vec![Pair::default()],
            colours: Pairs::default(),
            graph,
            initial: Vec::new(),
            pending: Vec::new(),
            path: Vec::new(),
            open: Vec::new(),
            roots: Vec::new(),
            finished: vec![true],
            components: 0,
            proven: Proven::new(left.len(), cx.budget)?,
        })
    }

    fn start(&mut self, pair: Pair) -> Result<()> {
        let node = self.visit(pair)?;
        self.initial.extend((node != NOWHERE).then_some(node));
        Ok(())
    }

    /// Follows one edge or leaves one node, and says whether there was any.
    fn step(&mut self) -> Result<bool> {
        let Some(frame) = self.path.last_mut() else { return Ok(false) };
        let (node, first_pending) = (frame.node, frame.first_pending);
        if self.pending.len() > first_pending
            && std::mem::replace(&mut frame.components, self.components) != self.components
            && self.is_proven(self.pairs[node as usize])?
        {
            self.pending.truncate(first_pending);
        }
        let has_edges = self.pending.len() > first_pending;
        match self.pending.pop_if(|_| has_edges) {
            Some((edge, pair)) => self.graph.items_mut()[edge as usize].target = self.visit(pair)?,
            None => self.leave(node)?,
        }
        Ok(true)
    }

    fn is_proven(&self, (state, other): Pair) -> Result<bool> {
        self.proven.contains(state, self.right.support_of(other), self.right.supports(), self.cx.budget)
    }

    /// The node of a pair, or [`NOWHERE`] if it needs none.
    fn visit(&mut self, pair: Pair) -> Result<u32> {
        self.cx.budget.spend(1)?;
        match self.numbers.get(&pair) {
            Some(&node) if self.finished[node as usize] => Ok(node),
            Some(&node) => {
                while self.roots.pop_if(|root| *root > node).is_some() {}
                Ok(node)
            }
            None if self.is_proven(pair)? => Ok(NOWHERE),
            None => self.enter(pair),
        }
    }

    fn enter(&mut self, (state, other): Pair) -> Result<u32> {
        let (node, Context { alphabet, budget, .. }) = (self.pairs.len() as u32, self.cx);
        budget.check_states(node as usize)?;
        if self.numbers.len() == self.numbers.capacity() {
            budget.reserve(2 * self.numbers.capacity() * size_of::<[u32; 4]>())?;
        }
        self.numbers.insert((state, other), node);
        self.pairs.push((state, other));
        self.finished.push(false);
        self.open.push(node);
        self.roots.push(node);
        self.path.push(Frame { node, first_pending: self.pending.len(), components: self.components });

        // The smallest support is followed first: it is the likeliest to reject, and proves the most.
        self.right.expand(other, self.cx)?;
        let own = &self.left.graph[state];
        for answer in self.right.row(other) {
            budget.spend(own.len())?;
            for edge in own {
                let letters = alphabet.and(edge.letters, answer.letters, budget)?;
                if !letters.is_empty() {
                    self.pending.push((self.graph.items().len() as u32, (edge.target, answer.target)));
                    let colour = self.colours.number(edge.colour, answer.colour);
                    self.graph.push(Edge { letters, target: NOWHERE, colour });
                }
            }
        }
        self.graph.end_row();
        budget.check_edges(self.graph.items().len())?;
        Ok(node)
    }

    fn leave(&mut self, node: u32) -> Result<()> {
        self.path.pop();
        if self.roots.pop_if(|root| *root == node).is_some() {
            self.components += 1;
            while let Some(member) = self.open.pop_if(|member| *member >= node) {
                let (state, other) = self.pairs[member as usize];
                self.finished[member as usize] = true;
                if self.right.compares_states() {
                    let (support, supports) = (self.right.support_of(other), self.right.supports());
                    self.proven.insert(state, support, supports, self.cx.budget)?;
                }
            }
        }
        self.cx.budget.spend(1)
    }

    /// What has been explored, as an automaton for counterexamples. It takes the graph with it.
    fn lend_product(&mut self) -> Result<Nfa> {
        for (edge, pair) in &self.pending {
            self.cx.budget.spend(1)?;
            self.graph.items_mut()[*edge as usize].target =
                self.numbers.get(pair).copied().unwrap_or(NOWHERE);
        }
        let (marks, formula) = self.right.rejection(self.cx.budget)?;
        let (marks, condition) = both_accept(self.left, (&marks, &formula), &self.colours, self.cx.budget)?;
        Ok(Nfa { initial: self.initial.clone(), graph: std::mem::take(&mut self.graph), marks, condition })
    }
}
