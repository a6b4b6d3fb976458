//! Small automata to test on: seeded samples, and all of the tiniest.

use omegadet::{
    Acceptance, AcceptanceKind, Automaton, Builder, Label, Limits, RandomOptions, random_automaton,
};

/// Every kind of acceptance. The first five are closed under union.
pub const KINDS: [AcceptanceKind; 8] = [
    AcceptanceKind::Buchi,
    AcceptanceKind::CoBuchi,
    AcceptanceKind::GeneralizedBuchi,
    AcceptanceKind::Parity,
    AcceptanceKind::Streett,
    AcceptanceKind::Rabin,
    AcceptanceKind::Muller,
    AcceptanceKind::EmersonLei,
];

/// A stream of numbers: seeded, or read from a tape.
pub struct Numbers {
    state: u64,
    tape: Option<std::vec::IntoIter<u8>>,
}

impl Numbers {
    /// Starts the stream.
    pub fn new(seed: u64) -> Self {
        Self {
            state: (seed ^ 0x5DEE_CE66_D1CE_4E5B).wrapping_mul(0x2545_F491_4F6C_DD1D).rotate_left(29),
            tape: None,
        }
    }

    /// A number for each byte, and then zeros. Smaller bytes give smaller numbers.
    pub fn from_tape(tape: &[u8]) -> Self {
        Self { state: 0, tape: Some(Vec::from(tape).into_iter()) }
    }

    /// The next number in `0..bound`.
    pub fn below(&mut self, bound: u32) -> u32 {
        if let Some(tape) = &mut self.tape {
            return ((u64::from(tape.next().unwrap_or(0)) * u64::from(bound)) >> 8) as u32;
        }
        self.state =
            self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.state >> 32) * u64::from(bound)) >> 32) as u32
    }

    /// True once in `times` calls.
    pub fn one_in(&mut self, times: u32) -> bool {
        self.below(times) == 0
    }
}

/// An automaton of up to 4 states over 1 or 2 propositions, `p0` and `p1`. Seeds take [`KINDS`] in turn.
pub fn sample(seed: u64) -> Automaton {
    sample_of(seed, KINDS[seed as usize % KINDS.len()], 4)
}

/// An automaton of up to `most_states` states. It may be deterministic, or have several or no initial
/// states, dead ends, unreachable states, parallel edges, overlapping and false labels, and marks on
/// states, on edges or on both.
pub fn sample_of(seed: u64, kind: AcceptanceKind, most_states: u32) -> Automaton {
    let mut numbers = Numbers::new(seed);
    let condition = RandomOptions::new().seed(seed).states(1).acceptance(kind).sets(2 + numbers.below(3));
    let acceptance = random_automaton(&condition, &Limits::new()).unwrap().acceptance().clone();
    let states = 1 + numbers.below(most_states).max(numbers.below(most_states));
    let (propositions, deterministic) = (1 + numbers.below(2), numbers.one_in(6));
    let (on_states, on_edges) =
        [(true, false), (false, true), (false, true), (true, true)][numbers.below(4) as usize];
    let rarity = 2 + numbers.below(2) + u32::from(on_states && on_edges);
    let marks = |numbers: &mut Numbers, wanted: bool| -> Vec<u32> {
        (0..acceptance.set_count()).filter(|_| wanted && numbers.one_in(rarity)).collect()
    };

    let mut builder = Builder::new((0..propositions).map(|index| format!("p{index}")));
    let letters = letter_labels(&mut builder, propositions);
    for _ in 0..states {
        let state = builder.add_state();
        if if state == 0 { !numbers.one_in(50) } else { !deterministic && numbers.one_in(6) } {
            builder.add_initial(state);
        }
        builder.mark_state(state, &marks(&mut numbers, on_states));
        let mut labels = letters.clone();
        labels.retain(|_| !numbers.one_in(if deterministic { 10 } else { 3 }));
        for _ in 0..if deterministic { 0 } else { numbers.below(3) } {
            let some = letters.iter().filter(|_| numbers.one_in(2));
            labels.push(some.fold(Label::FALSE, |union, &letter| builder.or(union, letter)));
        }
        for label in labels {
            builder.add_edge(state, label, numbers.below(states), &marks(&mut numbers, on_edges));
        }
    }
    builder.build(acceptance).unwrap()
}

pub(super) fn letter_labels(builder: &mut Builder, propositions: u32) -> Vec<Label> {
    (0..propositions).fold(vec![Label::TRUE], |labels, index| {
        let positive = builder.proposition(index);
        let literals = [builder.not(positive), positive];
        let pairs =
            literals.into_iter().flat_map(|literal| labels.iter().map(move |&label| (literal, label)));
        pairs.map(|(literal, label)| builder.and(literal, label)).collect()
    })
}

/// Conditions over at most two sets, of every shape that two sets allow.
pub fn tiny_conditions() -> Vec<Acceptance> {
    let (inf, fin) = (Acceptance::inf, Acceptance::fin);
    let (all, any) = (|parts: [_; 2]| Acceptance::all(parts), |parts: [_; 2]| Acceptance::any(parts));
    vec![
        Acceptance::constant(true),
        Acceptance::constant(false),
        inf(0),
        fin(0),
        all([inf(0), Acceptance::inf_outside(0)]),
        any([fin(0), Acceptance::fin_outside(0)]),
        all([inf(0), inf(1)]),
        any([fin(0), fin(1)]),
        Acceptance::rabin(1),
        Acceptance::streett(1),
        any([all([inf(0), fin(1)]), all([fin(0), inf(1)])]),
    ]
}

/// Every automaton with initial state 0, these numbers of states and propositions, and at most one edge
/// for each source, letter and target.
///
/// With `s` states, `l` letters and `k` acceptance sets, there are 2^(s²l + sk) with marks on states and
/// (2^k + 1)^(s²l) with marks on edges.
pub fn tiny_automata(
    states: u32,
    propositions: u32,
    acceptance: &Acceptance,
    state_based: bool,
) -> impl Iterator<Item = Automaton> {
    let (sets, slots) = (acceptance.set_count(), (states * states) << propositions);
    let (per_state, per_edge) = if state_based { (1u64 << sets, 2u64) } else { (1, (1 << sets) + 1) };
    (0..per_state.pow(states) * per_edge.pow(slots)).map(move |mut code| {
        let mut digit = |base: u64| {
            let digit = code % base;
            code /= base;
            digit
        };
        let marks = |bits: u64| -> Vec<u32> { (0..sets).filter(|set| bits >> set & 1 == 1).collect() };
        let mut builder = Builder::new((0..propositions).map(|index| format!("p{index}")));
        let letters = letter_labels(&mut builder, propositions);
        builder.add_initial(0);
        for _ in 0..states {
            let source = builder.add_state();
            builder.mark_state(source, &marks(digit(per_state)));
            for (&letter, target) in letters.iter().flat_map(|letter| (0..states).map(move |q| (letter, q))) {
                if let Some(bits) = digit(per_edge).checked_sub(1) {
                    builder.add_edge(source, letter, target, &marks(bits));
                }
            }
        }
        builder.build(acceptance.clone()).unwrap()
    })
}
