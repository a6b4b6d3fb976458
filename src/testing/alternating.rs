//! Seeded alternating automata.

use omegadet::{
    AcceptanceKind, Automaton, Builder, ErrorKind, Label, Limits, RandomOptions, random_automaton,
};

use super::inputs::{KINDS, Numbers, letter_labels};

/// Where the edges of a sample may lead, and how they are marked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// To no lower state, with marks on states.
    VeryWeak,
    /// To no lower state, with marks on edges.
    SelfLoop,
    /// To no lower pair of states, with the same marks on both states of a pair.
    Weak,
    /// To no lower pair of states, with marks on edges.
    Layered,
    /// To one state of the same pair. Only the start is universal.
    Product,
    /// Anywhere.
    Free,
}

/// Every shape.
pub const SHAPES: [Shape; 6] =
    [Shape::VeryWeak, Shape::SelfLoop, Shape::Weak, Shape::Layered, Shape::Product, Shape::Free];

/// An alternating automaton of 2 to `most_states` states over 1 or 2 propositions. It may have several
/// starts, dead ends, unreachable states, parallel edges, and a last state that accepts everything.
pub fn alternating(seed: u64, shape: Shape, kind: AcceptanceKind, most_states: u32) -> Automaton {
    let mut numbers = Numbers::new(seed);
    loop {
        let automaton = draw(&mut numbers, shape, kind, most_states);
        if automaton.is_alternating() {
            return automaton;
        }
    }
}

/// One of at most 4 states. Seeds take [`SHAPES`] and [`KINDS`] in turn.
pub fn small_alternating(seed: u64) -> Automaton {
    let (shape, kind) =
        (SHAPES[seed as usize % SHAPES.len()], KINDS[seed as usize / SHAPES.len() % KINDS.len()]);
    alternating(seed, shape, kind, if shape == Shape::Free { 2 + seed as u32 / 48 % 2 } else { 4 })
}

/// `None` at the limit on states. Even the smallest samples can need very many, so tests set one, and count
/// the samples that are left.
pub fn unless_large<T>(outcome: omegadet::Result<T>) -> Option<T> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::StateLimit => None,
        outcome => Some(outcome.unwrap()),
    }
}

fn draw(numbers: &mut Numbers, shape: Shape, kind: AcceptanceKind, most_states: u32) -> Automaton {
    let condition = RandomOptions::new().seed(numbers.below(1 << 30).into()).states(1).acceptance(kind);
    let condition = condition.sets(2 + numbers.below(2));
    let acceptance = random_automaton(&condition, &Limits::new()).unwrap().acceptance().clone();
    let states = 2 + numbers.below(most_states - 1).max(numbers.below(most_states - 1));
    let (propositions, has_sink) = (1 + numbers.below(2), numbers.one_in(3));
    let marks =
        |numbers: &mut Numbers| Vec::from_iter((0..acceptance.set_count()).filter(|_| numbers.one_in(2)));
    let some_of = |numbers: &mut Numbers, range: std::ops::Range<u32>, count: u32| {
        Vec::from_iter((0..count).map(|_| range.start + numbers.below(range.end - range.start)))
    };

    let mut builder = Builder::new((0..propositions).map(|index| format!("p{index}")));
    let letters = letter_labels(&mut builder, propositions);
    builder.add_universal_initial(if shape == Shape::Product { &[0, 2][..] } else { &[0] });
    if numbers.one_in(3) {
        builder.add_universal_initial(&some_of(numbers, 0..states, 2));
    }
    let (states, mut on_state) = (if shape == Shape::Product { 4 } else { states }, Vec::new());
    for state in 0..states {
        builder.add_state();
        if shape == Shape::VeryWeak || (shape == Shape::Weak && state % 2 == 0) {
            on_state = marks(numbers);
        }
        builder.mark_state(state, &on_state);
        let (range, on_edges) = match shape {
            Shape::VeryWeak | Shape::SelfLoop => (state..states, shape == Shape::SelfLoop),
            Shape::Weak | Shape::Layered => (state & !1..states, shape == Shape::Layered),
            Shape::Product => (state & !1..(state & !1) + 2, true),
            Shape::Free => (0..states, true),
        };
        let mut labels = letters.clone();
        labels.retain(|_| !numbers.one_in(8));
        for _ in 0..numbers.below(3) {
            let some = letters.iter().filter(|_| numbers.one_in(2));
            labels.push(some.fold(Label::FALSE, |union, &letter| builder.or(union, letter)));
        }
        if has_sink && state + 1 == states && range.start == state {
            labels = vec![Label::TRUE];
        }
        for label in labels {
            let count = if shape == Shape::Product { 1 } else { [1, 1, 2, 2, 3][numbers.below(5) as usize] };
            let targets = some_of(numbers, range.clone(), count);
            builder.add_universal_edge(
                state,
                label,
                &targets,
                &if on_edges { marks(numbers) } else { Vec::new() },
            );
        }
    }
    builder.build(acceptance).unwrap()
}
