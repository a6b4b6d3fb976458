//! The acceptance conditions of random automata.

use crate::automaton::acceptance::{Acceptance, Parity, Term};
use crate::base::split_mix::SplitMix;

/// More rows would make the formula quadratic in the number of sets.
const MOST_MULLER_ROWS: u32 = 16;

/// The kinds of acceptance condition that [`random_automaton`](crate::random_automaton) can draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AcceptanceKind {
    /// `Inf(0)`.
    #[default]
    Buchi,
    /// `Fin(0)`.
    CoBuchi,
    /// Every set is visited infinitely often.
    GeneralizedBuchi,
    /// One of the four kinds of parity condition, with exactly one colour on each edge or state.
    Parity,
    /// A Rabin pair for every two sets.
    Rabin,
    /// A Streett pair for every two sets.
    Streett,
    /// A table of up to 16 combinations of sets, one of which must be exactly those that recur.
    Muller,
    /// Any formula, with complemented sets such as `Fin(!0)` too.
    EmersonLei,
}

/// A condition over about `sets` sets, with its `acc-name:` if it has one.
pub(super) fn draw(kind: AcceptanceKind, sets: u32, random: &mut SplitMix) -> (Acceptance, Option<String>) {
    let pairs = sets.div_ceil(2);
    let (acceptance, name) = match kind {
        AcceptanceKind::Buchi => (Acceptance::inf(0), "Buchi".into()),
        AcceptanceKind::CoBuchi => (Acceptance::fin(0), "co-Buchi".into()),
        AcceptanceKind::GeneralizedBuchi => {
            (Acceptance::all((0..sets).map(Acceptance::inf)), format!("generalized-Buchi {sets}"))
        }
        AcceptanceKind::Parity => {
            let kinds = [Parity::MinEven, Parity::MinOdd, Parity::MaxEven, Parity::MaxOdd];
            let kind = kinds[random.below(4) as usize];
            (Acceptance::parity(kind, sets), format!("parity {kind} {sets}"))
        }
        AcceptanceKind::Rabin => (Acceptance::rabin(pairs), format!("Rabin {pairs}")),
        AcceptanceKind::Streett => (Acceptance::streett(pairs), format!("Streett {pairs}")),
        AcceptanceKind::Muller => return (muller(sets, random), None),
        AcceptanceKind::EmersonLei => return (emerson_lei(sets, random), None),
    };
    (acceptance, Some(name))
}

fn muller(sets: u32, random: &mut SplitMix) -> Acceptance {
    let mut rows = Vec::new();
    for _ in 0..=random.below((2 * sets).min(MOST_MULLER_ROWS)) {
        let atom = |set| if random.chance(0.5) { Acceptance::inf(set) } else { Acceptance::fin(set) };
        let row = Acceptance::all((0..sets).map(atom));
        if !rows.contains(&row) {
            rows.push(row);
        }
    }
    Acceptance::any(rows)
}

/// Every set occurs, and up to half of them again.
fn emerson_lei(sets: u32, random: &mut SplitMix) -> Acceptance {
    let mut unused: Vec<u32> = (0..sets).collect();
    for _ in 0..random.below(sets / 2 + 1) {
        unused.push(random.below(sets));
    }
    let (mut terms, mut operands) = (Vec::new(), 0);
    while !unused.is_empty() || operands > 1 {
        if operands > 1 && (unused.is_empty() || random.chance(0.5)) {
            terms.push(if random.chance(0.5) { Term::And(2) } else { Term::Or(2) });
            operands -= 1;
        } else {
            let set = unused.swap_remove(random.below(unused.len() as u32) as usize);
            terms.push(Term::Atom {
                set,
                infinitely: random.chance(0.5),
                complemented: random.chance(0.125),
            });
            operands += 1;
        }
    }
    Acceptance::from_terms(sets, terms)
}
