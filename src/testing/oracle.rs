//! Decides whether an automaton accepts a lasso, by looking for a cycle in their product, or by
//! solving a game if the automaton is alternating.

use std::collections::{BTreeMap, BTreeSet};

use omegadet::Automaton;

use super::game::{self, Colour};
use super::lasso::Lasso;

/// A state and a position in the word.
type Node = (u32, usize);

enum Formula {
    Inf(Colour),
    Fin(Colour),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl Formula {
    /// Reads a disjunction from the start of `text`, which has no spaces.
    fn read(text: &mut &str) -> Self {
        let mut disjuncts = Vec::new();
        while disjuncts.is_empty() || eat(text, "|") {
            let mut conjuncts = vec![Self::read_operand(text)];
            while eat(text, "&") {
                conjuncts.push(Self::read_operand(text));
            }
            disjuncts.push(Self::All(conjuncts));
        }
        Self::Any(disjuncts)
    }

    fn read_operand(text: &mut &str) -> Self {
        if eat(text, "t") {
            return Self::All(Vec::new());
        } else if eat(text, "f") {
            return Self::Any(Vec::new());
        } else if eat(text, "(") {
            let inner = Self::read(text);
            assert!(eat(text, ")"));
            return inner;
        }
        let atom = if eat(text, "Inf(") { Self::Inf } else { Self::Fin };
        eat(text, "Fin(");
        let outside = eat(text, "!");
        let (set, rest) = text.split_once(')').unwrap();
        *text = rest;
        atom((set.parse().unwrap(), outside))
    }

    fn holds(&self, inf: &dyn Fn(Colour) -> bool, fin: &dyn Fn(Colour) -> bool) -> bool {
        match self {
            Self::Inf(colour) => inf(*colour),
            Self::Fin(colour) => fin(*colour),
            Self::All(parts) => parts.iter().all(|part| part.holds(inf, fin)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(inf, fin)),
        }
    }

    fn find_fin(&self, wanted: &dyn Fn(Colour) -> bool) -> Option<Colour> {
        match self {
            Self::Inf(_) => None,
            Self::Fin(colour) => wanted(*colour).then_some(*colour),
            Self::All(parts) | Self::Any(parts) => parts.iter().find_map(|part| part.find_fin(wanted)),
        }
    }
}

fn eat(text: &mut &str, token: &str) -> bool {
    text.strip_prefix(token).map(|rest| *text = rest).is_some()
}

#[derive(Clone, Copy)]
struct Arc<'a> {
    from: usize,
    to: usize,
    marks: &'a [u32],
}

impl Arc<'_> {
    fn has(&self, (set, outside): Colour) -> bool {
        self.marks.contains(&set) != outside
    }
}

/// Answers for many words on one automaton.
pub struct Oracle<'a> {
    automaton: &'a Automaton,
    formula: Formula,
}

/// Whether the automaton has an accepting run on the word.
pub fn accepts(automaton: &Automaton, word: &Lasso) -> bool {
    Oracle::new(automaton).accepts(word)
}

impl<'a> Oracle<'a> {
    /// Reads the automaton's acceptance condition from its printed form.
    pub fn new(automaton: &'a Automaton) -> Self {
        let text = automaton.acceptance().to_string().replace(' ', "");
        let mut rest = text.as_str();
        let formula = Formula::read(&mut rest);
        assert_eq!(rest, "");
        Self { automaton, formula }
    }

    /// Whether the automaton has an accepting run on the word.
    pub fn accepts(&self, word: &Lasso) -> bool {
        if self.automaton.is_alternating() { self.wins_game(word) } else { self.has_accepting_cycle(word) }
    }

    /// The answer for any automaton, alternating or not.
    pub fn wins_game(&self, word: &Lasso) -> bool {
        game::accepts(self.automaton, word, &|seen| self.formula.holds(seen, &|colour| !seen(colour)))
    }

    fn has_accepting_cycle(&self, word: &Lasso) -> bool {
        let letters: Vec<&Vec<bool>> = word.prefix.iter().chain(&word.cycle).collect();
        let mut nodes: Vec<Node> = self.automaton.initial_states().iter().map(|&state| (state, 0)).collect();
        let mut numbers: BTreeMap<Node, usize> = nodes.iter().copied().zip(0..).collect();
        let (mut arcs, mut from) = (Vec::new(), 0);
        while let Some(&(state, position)) = nodes.get(from) {
            let next = if position + 1 < letters.len() { position + 1 } else { word.prefix.len() };
            for edge in self.automaton.edges(state) {
                if self.automaton.label_holds(edge.label, letters[position]) {
                    let to = *numbers.entry((edge.target, next)).or_insert_with(|| {
                        nodes.push((edge.target, next));
                        nodes.len() - 1
                    });
                    arcs.push(Arc { from, to, marks: edge.marks });
                }
            }
            from += 1;
        }
        // A single run is a path whose last arc may lead back into it.
        if let Some((last, path)) = arcs.split_last()
            && arcs.iter().enumerate().all(|(index, arc)| arc.from == index)
            && path.iter().all(|arc| arc.to == arc.from + 1)
        {
            return last.to <= last.from && self.accepts_cycle(&arcs[last.to..]);
        }
        components(&arcs, nodes.len()).iter().any(|cycle| self.search(cycle, &BTreeSet::new(), nodes.len()))
    }

    fn accepts_cycle(&self, cycle: &[Arc]) -> bool {
        let seen = |colour| cycle.iter().any(|arc| arc.has(colour));
        self.formula.holds(&seen, &|colour| !seen(colour))
    }

    /// Looks for an accepting cycle inside `cycle`; those that avoid one of `kept` may be overlooked.
    fn search(&self, cycle: &[Arc], kept: &BTreeSet<Colour>, nodes: usize) -> bool {
        let seen = |colour| cycle.iter().any(|arc| arc.has(colour));
        let mut kept = kept.clone();
        if self.accepts_cycle(cycle) {
            return true;
        }
        while self.formula.holds(&seen, &|colour| !kept.contains(&colour)) {
            let Some(colour) = self.formula.find_fin(&|colour| !kept.contains(&colour) && seen(colour))
            else {
                break;
            };
            let rest: Vec<Arc> = cycle.iter().filter(|arc| !arc.has(colour)).copied().collect();
            if components(&rest, nodes).iter().any(|inner| self.search(inner, &kept, nodes)) {
                return true;
            }
            kept.insert(colour);
        }
        false
    }
}

/// The arcs inside each strongly connected component that has any.
fn components<'a>(arcs: &[Arc<'a>], nodes: usize) -> Vec<Vec<Arc<'a>>> {
    let (mut forward, mut backward) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
    for arc in arcs {
        forward[arc.from].push(arc.to);
        backward[arc.to].push(arc.from);
    }
    let (mut found, mut placed) = (Vec::new(), vec![false; nodes]);
    for arc in arcs {
        if !placed[arc.from] {
            let (after, before) = (reachable(&forward, arc.from), reachable(&backward, arc.from));
            let inside = |node: usize| after[node] && before[node];
            (0..nodes).for_each(|node| placed[node] |= inside(node));
            found.push(
                arcs.iter().filter(|arc| inside(arc.from) && inside(arc.to)).copied().collect::<Vec<_>>(),
            );
        }
    }
    found.retain(|arcs| !arcs.is_empty());
    found
}

fn reachable(successors: &[Vec<usize>], start: usize) -> Vec<bool> {
    let (mut seen, mut pending) = (vec![false; successors.len()], vec![start]);
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            pending.extend(&successors[node]);
        }
    }
    seen
}
