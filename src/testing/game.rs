//! Decides whether an alternating automaton accepts a lasso, by solving the acceptance game.
//!
//! The automaton picks an edge for the current letter, and its opponent picks one of the edge's targets.
//! The automaton wins an infinite play that meets its condition. This is McNaughton's algorithm, which
//! assumes nothing of the condition or of strategies.

use std::collections::BTreeMap;

use omegadet::Automaton;

use super::lasso::Lasso;

/// The edges in an acceptance set, or (if the flag is set) those outside it.
pub(super) type Colour = (u32, bool);
/// Judges a play by which colours recur in it.
type Verdict<'a> = &'a dyn Fn(&dyn Fn(Colour) -> bool) -> bool;
/// For each node, whether it belongs.
type Region = Vec<bool>;

/// A state at a position in the word, or an edge that was picked there.
#[derive(Default)]
struct Node<'a> {
    /// The marks of an edge, whose move is the opponent's. `None` for a state, whose move is the automaton's.
    marks: Option<&'a [u32]>,
    successors: Vec<usize>,
}

struct Game<'a> {
    nodes: Vec<Node<'a>>,
    sets: u32,
    verdict: Verdict<'a>,
}

/// Whether the automaton wins from all states of one of its starts.
pub(super) fn accepts(automaton: &Automaton, word: &Lasso, verdict: Verdict) -> bool {
    let letters: Vec<&Vec<bool>> = word.prefix.iter().chain(&word.cycle).collect();
    let node = |state: u32, position: usize| state as usize * letters.len() + position;
    let mut nodes = Vec::from_iter((0..automaton.state_count() * letters.len()).map(|_| Node::default()));
    for state in 0..automaton.state_count() as u32 {
        for (position, letter) in letters.iter().enumerate() {
            let next = if position + 1 < letters.len() { position + 1 } else { word.prefix.len() };
            for edge in automaton.edges(state).filter(|edge| automaton.label_holds(edge.label, letter)) {
                let (picked, successors) =
                    (nodes.len(), edge.targets.iter().map(|&target| node(target, next)));
                nodes[node(state, position)].successors.push(picked);
                nodes.push(Node { marks: Some(edge.marks), successors: successors.collect() });
            }
        }
    }
    let game = Game { nodes, sets: automaton.acceptance().set_count(), verdict };
    // The automaton loses where it can be driven into a state without an edge.
    let everything = vec![true; game.nodes.len()];
    let alive = game.without_attractor(&everything, false, |_| false);
    let wins = game.solve(alive, &mut BTreeMap::new());
    automaton.starts().any(|start| start.iter().all(|&state| wins[node(state, 0)]))
}

impl Game<'_> {
    fn has(&self, node: usize, (set, outside): Colour) -> bool {
        self.nodes[node].marks.is_some_and(|marks| marks.contains(&set) != outside)
    }

    /// The nodes of `region` from which a player (the automaton if true) can force the play neither to a
    /// `goal` nor to a node where the other is stuck.
    fn without_attractor(&self, region: &Region, player: bool, goal: impl Fn(usize) -> bool) -> Region {
        let mut rest: Region = (0..region.len()).map(|node| region[node] && !goal(node)).collect();
        loop {
            let before = rest.clone();
            for (number, node) in self.nodes.iter().enumerate() {
                let mut moves = node.successors.iter().filter(|&&next| region[next]);
                let is_players = node.marks.is_none() == player;
                rest[number] = rest[number]
                    && if is_players { moves.all(|&next| rest[next]) } else { moves.any(|&next| rest[next]) };
            }
            if rest == before {
                return rest;
            }
        }
    }

    /// Where the automaton wins if the play must stay in `region`, in which nobody is stuck.
    fn solve(&self, region: Region, known: &mut BTreeMap<Region, Region>) -> Region {
        if let Some(wins) = known.get(&region) {
            return wins.clone();
        }
        let occurs = |colour| (0..region.len()).any(|node| region[node] && self.has(node, colour));
        // The player who is content to see every colour again and again wins everywhere, unless the other
        // wins somewhere while avoiding one of them.
        let content = (self.verdict)(&occurs);
        let mut wins: Region = region.iter().map(|&inside| inside && content).collect();
        for colour in
            (0..self.sets).flat_map(|set| [(set, false), (set, true)]).filter(|&colour| occurs(colour))
        {
            let avoiding = self.without_attractor(&region, content, |node| self.has(node, colour));
            let inner = self.solve(avoiding.clone(), known);
            let is_lost = |node: usize| avoiding[node] && inner[node] != content;
            if (0..region.len()).any(is_lost) {
                let rest = self.without_attractor(&region, !content, is_lost);
                let later = self.solve(rest.clone(), known);
                wins = (0..region.len())
                    .map(|node| if rest[node] { later[node] } else { region[node] && !content })
                    .collect();
                break;
            }
        }
        known.insert(region, wins.clone());
        wins
    }
}
