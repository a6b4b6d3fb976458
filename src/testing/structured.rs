//! Automata with the structure that uniformly random ones lack: unions, chains and products of unlike
//! parts, many colours, parallel edges, long rings and dead ends.
//!
//! Smaller numbers always choose the simpler thing, so shrinking a [tape](Numbers::from_tape) shrinks the automaton.

use omegadet::{Acceptance, Automaton, Builder, Label};

use super::inputs::Numbers;

struct Edge {
    source: u32,
    /// A bit for each letter.
    letters: u32,
    target: u32,
    marks: Vec<u32>,
}

struct Part {
    states: u32,
    initial: Vec<u32>,
    edges: Vec<Edge>,
    acceptance: Acceptance,
}

struct Maker<'a> {
    numbers: &'a mut Numbers,
    letters: u32,
    /// Each part has marks of its own; this is the first unused one.
    next_mark: u32,
}

/// An automaton of one to three parts, over 1 to 12 propositions that tell up to 32 letters apart.
pub fn structured(numbers: &mut Numbers) -> Automaton {
    let bits = [1, 1, 2, 2, 2, 3, 4, 5, 5][numbers.below(9) as usize];
    let spare = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 4, 7][numbers.below(16) as usize];
    let mut maker = Maker { numbers, letters: 1 << bits, next_mark: 0 };
    let mut whole = maker.part();
    for _ in 0..[0, 1, 1, 1, 1, 2][maker.numbers.below(6) as usize] {
        let part = maker.part();
        whole = match maker.numbers.below(5) {
            4 if whole.states * part.states <= 6 => product(&whole, &part),
            3 => maker.unite(whole, part, true),
            _ => maker.unite(whole, part, false),
        };
    }
    if maker.numbers.below(4) == 3 {
        let (source, letters) = (maker.numbers.below(whole.states), maker.some_letters());
        whole.edges.push(Edge { source, letters, target: whole.states, marks: Vec::new() });
        whole.states += 1;
    }
    build(whole, bits, spare)
}

impl Maker<'_> {
    fn part(&mut self) -> Part {
        let (first, kind) = (self.next_mark, self.numbers.below(8));
        let many_coloured = kind >= 5;
        let sets = 1 + self.numbers.below(if many_coloured { self.letters.min(18) } else { 3 });
        self.next_mark += sets;
        let acceptance = match self.numbers.below(4) {
            _ if !many_coloured => self.formula(first, sets, 2),
            3 if sets <= 6 => self.formula(first, sets, 3),
            choice => parity(first, sets, choice % 2 == 0),
        };
        let states = match kind {
            4 => [3, 4, 5, 7, 9, 12, 20, 70][self.numbers.below(8) as usize],
            _ => 1 + self.numbers.below(if many_coloured { 2 } else { 3 }),
        };
        let (mut edges, shared) = (Vec::new(), self.marks(first, sets));
        for source in 0..states {
            let mut add = |letters, target, marks| edges.push(Edge { source, letters, target, marks });
            if many_coloured {
                for letter in 0..self.letters {
                    add(1 << letter, self.numbers.below(states), vec![first + self.numbers.below(sets)]);
                }
            } else if kind == 4 {
                // A ring, with a choice or a mark only near its start.
                let early = source < 3;
                add(
                    self.all(),
                    (source + 1) % states,
                    if early { self.marks(first, sets) } else { Vec::new() },
                );
                if source == 0 {
                    add(self.some_letters(), self.numbers.below(2), self.marks(first, sets));
                }
            } else {
                let (parallel, weak) = (kind == 3, kind == 2);
                let fixed = self.numbers.below(states);
                for _ in 0..1 + self.numbers.below(if parallel { 6 } else { 3 }) {
                    let target = if parallel { fixed } else { self.numbers.below(states) };
                    add(
                        self.some_letters(),
                        target,
                        if weak { shared.clone() } else { self.marks(first, sets) },
                    );
                }
            }
        }
        Part { states, initial: vec![0], edges, acceptance }
    }

    fn all(&self) -> u32 {
        u32::MAX >> (32 - self.letters)
    }

    /// All letters, those of a literal, or any.
    fn some_letters(&mut self) -> u32 {
        let (kind, bit, value) =
            (self.numbers.below(4), self.numbers.below(self.letters.ilog2()), self.numbers.below(2));
        let chosen = (0..self.letters).filter(|letter| match kind {
            0 => true,
            1 | 2 => letter >> bit & 1 == value,
            _ => self.numbers.below(2) == 0,
        });
        chosen.map(|letter| 1 << letter).sum()
    }

    fn marks(&mut self, first: u32, sets: u32) -> Vec<u32> {
        (first..first + sets).filter(|_| self.numbers.below(5) >= 3).collect()
    }

    fn formula(&mut self, first: u32, sets: u32, depth: u32) -> Acceptance {
        let (choice, set) =
            (self.numbers.below(if depth == 0 { 7 } else { 15 }), first + self.numbers.below(sets));
        let mut operands = || [(); 2].map(|()| self.formula(first, sets, depth - 1));
        match choice {
            0..4 => Acceptance::inf(set),
            4..6 => Acceptance::fin(set),
            6 => Acceptance::fin_outside(set),
            7..11 => Acceptance::all(operands()),
            _ => Acceptance::any(operands()),
        }
    }

    /// Runs start in both parts or, if `chained`, go on from the first to the second.
    fn unite(&mut self, mut first: Part, mut second: Part, chained: bool) -> Part {
        // A mark for each side keeps its condition from accepting the runs of the other.
        for part in [&mut first, &mut second] {
            part.edges.iter_mut().for_each(|edge| edge.marks.push(self.next_mark));
            part.acceptance = Acceptance::all([Acceptance::inf(self.next_mark), part.acceptance.clone()]);
            self.next_mark += 1;
        }
        let offset = first.states;
        for target in second.initial.iter().map(|state| state + offset) {
            if chained {
                let (source, letters) = (self.numbers.below(offset.min(3)), self.some_letters());
                first.edges.push(Edge { source, letters, target, marks: Vec::new() });
            } else {
                first.initial.push(target);
            }
        }
        let moved = |edge: Edge| Edge { source: edge.source + offset, target: edge.target + offset, ..edge };
        first.edges.extend(second.edges.into_iter().map(moved));
        Part {
            states: offset + second.states,
            acceptance: Acceptance::any([first.acceptance, second.acceptance]),
            ..first
        }
    }
}

fn parity(first: u32, sets: u32, accepts_even: bool) -> Acceptance {
    (first..first + sets).rev().fold(Acceptance::constant(accepts_even), |rest, set| {
        if (set % 2 == 0) == accepts_even {
            Acceptance::any([Acceptance::inf(set), rest])
        } else {
            Acceptance::all([Acceptance::fin(set), rest])
        }
    })
}

fn product(left: &Part, right: &Part) -> Part {
    let pair = |a: u32, b: u32| a * right.states + b;
    let both = |(a, b): (&Edge, &Edge)| Edge {
        source: pair(a.source, b.source),
        letters: a.letters & b.letters,
        target: pair(a.target, b.target),
        marks: [&a.marks[..], &b.marks].concat(),
    };
    let pairs = left.edges.iter().flat_map(|a| right.edges.iter().map(move |b| (a, b)));
    Part {
        states: left.states * right.states,
        initial: left.initial.iter().flat_map(|&a| right.initial.iter().map(move |&b| pair(a, b))).collect(),
        edges: pairs.filter(|(a, b)| a.letters & b.letters != 0).map(both).collect(),
        acceptance: Acceptance::all([left.acceptance.clone(), right.acceptance.clone()]),
    }
}

/// The lowest bit of a letter is the parity of the first `spare` + 1 propositions; each other bit is one proposition.
fn build(part: Part, bits: u32, spare: u32) -> Automaton {
    let mut builder = Builder::new((0..bits + spare).map(|index| format!("p{index}")));
    let (mut letters, mut odd) = (vec![Label::TRUE], Label::FALSE);
    for index in 0..bits + spare {
        let mut holds = builder.proposition(index);
        if index <= spare {
            let (either, both) = (builder.or(odd, holds), builder.and(odd, holds));
            let not_both = builder.not(both);
            odd = builder.and(either, not_both);
            holds = odd;
        }
        if index >= spare {
            let pairs = [builder.not(holds), holds]
                .into_iter()
                .flat_map(|bit| letters.iter().map(move |&low| (bit, low)));
            letters = pairs.map(|(bit, low)| builder.and(bit, low)).collect();
        }
    }
    (0..part.states).for_each(|_| _ = builder.add_state());
    part.initial.iter().for_each(|&state| builder.add_initial(state));
    for edge in part.edges {
        let held = (0..).zip(&letters).filter(|(letter, _)| edge.letters >> letter & 1 == 1);
        let label = held.fold(Label::FALSE, |union, (_, &letter)| builder.or(union, letter));
        builder.add_edge(edge.source, label, edge.target, &edge.marks);
    }
    builder.build(part.acceptance).unwrap()
}
