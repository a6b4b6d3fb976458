//! Holds each reduction, alone and with the others, to the naive oracle.

use super::variants::Variant;
use super::{auto, output};
use crate::analysis::alphabet::Alphabet;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::nfa::Nfa;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::reduce::focus::trim;
use crate::reduce::layers::saturated;
use crate::reduce::parity::reduce;
use crate::reduce::plan::Plan;
use crate::testing::{assert_same_language, is_deterministic, sample};
use crate::{Automaton, Effort, Options};

const SAMPLES: u64 = 300;

fn run(automaton: &Automaton, construct: impl FnOnce(Nfa, Context) -> Result<Dpa>) -> Automaton {
    let (alphabet, budget) = (Alphabet::new(&automaton.labels), Budget::unlimited());
    let cx = Context { alphabet: &alphabet, budget: &budget, threads: 1 };
    let dpa = construct(Nfa::new(automaton, cx).unwrap(), cx).unwrap();
    output::parity_automaton(dpa, &automaton.header, &Options::new(), false, cx).unwrap()
}

fn determinize_by(plan: &Plan, automaton: &Automaton) -> Automaton {
    run(automaton, |nfa, cx| auto::determinize(nfa, plan, cx))
}

/// The plan with the reductions whose bits are set in `chosen`.
fn plan(chosen: u64) -> Plan {
    let (all, on) = (Plan::new(Effort::High), |bit: u32| chosen >> bit & 1 == 1);
    Plan {
        simulation: all.simulation * usize::from(on(0)),
        split: on(1),
        unsplit_states: 0,
        redundancy: all.redundancy * usize::from(on(2)),
        thresholds: on(3),
        alike: on(4),
        weak: on(5),
        residuals: all.residuals * usize::from(on(6)),
        search: 100_000 * usize::from(on(7)),
        thorough: on(8),
    }
}

/// Checks the languages under a plan, and that it changes some result, so that it has really run.
fn check(with: u64, without: u64) {
    let mut changed = false;
    for seed in 0..SAMPLES {
        let input = sample(seed + 1000 * with);
        let output = determinize_by(&plan(with), &input);
        assert!(is_deterministic(&output));
        assert_same_language(&input, &output);
        changed = changed || determinize_by(&plan(without), &input).to_string() != output.to_string();
    }
    assert_eq!(changed, with != without, "plan {with:b}");
}

#[test]
fn the_construction_alone_keeps_the_language() {
    check(0, 0);
}

#[test]
fn each_reduction_alone_keeps_the_language() {
    for bit in [0, 1, 3, 4, 5, 6, 7] {
        check(1 << bit, 0);
    }
    // These two act only together with another.
    check(1 << 2 | 1 << 1, 1 << 1);
    check(1 << 8 | 1 << 7, 1 << 7);
}

#[test]
fn every_combination_of_reductions_keeps_the_language() {
    for chosen in 0..2 << 9 {
        let input = sample(7_000_000 + chosen);
        assert_same_language(&input, &determinize_by(&plan(chosen), &input));
    }
}

#[test]
fn running_out_of_any_allowance_keeps_the_language() {
    for seed in 0..SAMPLES {
        let steps = 1 << (seed % 11);
        let plan =
            Plan { simulation: steps, redundancy: steps, residuals: steps, search: steps, ..plan(u64::MAX) };
        let input = sample(8_000_000 + seed);
        assert_same_language(&input, &determinize_by(&plan, &input));
    }
}

/// A thorough plan keeps only the smallest variant, which could hide a fault in the others.
#[test]
fn each_variant_keeps_the_language() {
    for variant in Variant::OTHERS {
        let mut changed = false;
        for input in (0..SAMPLES).map(|seed| sample(9_000_000 + seed)) {
            let build =
                |variant: Variant| run(&input, |nfa, cx| variant.build(&trim(&nfa, cx)?, &Plan::NOTHING, cx));
            let output = build(variant);
            assert_same_language(&input, &output);
            changed = changed || build(Variant::Usual).state_count() != output.state_count();
        }
        assert!(changed, "{variant:?} made no difference");
    }
}

#[test]
fn saturation_keeps_the_language() {
    let mut changed = 0;
    for seed in 0..SAMPLES {
        let input = sample(11_000_000 + seed);
        let output = run(&input, |nfa, cx| {
            let nfa = trim(&nfa, cx)?;
            let mut dpa = Variant::Usual.build(&nfa, &Plan::NOTHING, cx)?;
            let built = dpa.len();
            reduce(&mut dpa, Some(&nfa), &plan(seed), cx)?;
            let Some(saturated) = saturated(&nfa, &dpa, usize::MAX, cx)? else { return Ok(dpa) };
            let again = Variant::Usual.build(&saturated, &Plan::NOTHING, cx)?;
            changed += u64::from(again.len() != built);
            Ok(again)
        });
        assert_same_language(&input, &output);
    }
    assert!(changed > SAMPLES / 10, "{changed}");
}

/// Sets of more than 64 states take other paths than those of one word.
#[test]
fn many_copies_of_an_automaton_keep_its_language() {
    for input in (0..SAMPLES / 3).map(|seed| sample(10_000_000 + seed)) {
        let output = run(&input, |one, cx| {
            let mut many = one.clone();
            while many.len() < 150 {
                let offset = many.len() as u32;
                many.initial.extend(one.initial.iter().map(|state| state + offset));
                for row in one.graph.iter() {
                    row.iter()
                        .for_each(|&edge| many.graph.push(Edge { target: edge.target + offset, ..edge }));
                    many.graph.end_row();
                }
            }
            Variant::Usual.build(&many, &Plan::NOTHING, cx)
        });
        assert_same_language(&input, &output);
    }
}
