//! Each pass, alone and with the others.

use super::harness::{any_input, assert_right, build, for_all};
use crate::construct::combine::{intersection, union};
use crate::pipeline::auto;
use crate::pipeline::plan::Plan;
use crate::pipeline::reduce::reduce;
use crate::pipeline::variants::Variant;
use crate::prepare::entry_points::saturated;
use crate::prepare::restrict::restrict_to_accepting;
use crate::{Automaton, Effort};

fn determinize_by(plan: &Plan, input: &Automaton) -> Option<Automaton> {
    build(input, |ela, cx| Ok(auto::determinize(&ela, plan, cx)?.into_dpa()))
}

const SWITCHES: u32 = 9;

/// The plan with the reductions whose bits are set in `chosen`.
fn plan(chosen: u32) -> Plan {
    let (all, on) = (Plan::new(Effort::High), |bit: u32| chosen >> bit & 1 == 1);
    Plan {
        simulation: all.simulation * usize::from(on(0)),
        split: on(1),
        unsplit_states: 0,
        redundancy: all.redundancy * usize::from(on(2)),
        thresholds: on(3),
        moore: on(4),
        weak: on(5),
        residuals: all.residuals * usize::from(on(6)),
        search: 100_000 * usize::from(on(7)),
        thorough: on(8),
    }
}

/// Checks the languages under a plan, and that it changes some results, so that it has really run.
fn check(with: u32, without: u32) {
    for_all(200 + with % 31, u32::from(with != without), |numbers| {
        let input = any_input(numbers);
        let Some(output) = determinize_by(&plan(with), &input) else { return false };
        assert_right(&input, &output, false)
            && determinize_by(&plan(without), &input)
                .is_some_and(|other| other.to_string() != output.to_string())
    });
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
fn any_combination_of_reductions_keeps_the_language() {
    for_all(500, 450, |numbers| {
        let plan = plan((0..SWITCHES).map(|bit| numbers.below(2) << bit).sum());
        let input = any_input(numbers);
        determinize_by(&plan, &input).is_some_and(|output| assert_right(&input, &output, false))
    });
}

#[test]
fn running_out_of_any_allowance_keeps_the_language() {
    for_all(300, 270, |numbers| {
        let steps = 1 << numbers.below(11);
        let plan =
            Plan { simulation: steps, redundancy: steps, residuals: steps, search: steps, ..plan(u32::MAX) };
        let input = any_input(numbers);
        determinize_by(&plan, &input).is_some_and(|output| assert_right(&input, &output, false))
    });
}

/// A thorough plan keeps only the smallest variant, which could hide a fault in the others.
#[test]
fn each_variant_keeps_the_language() {
    for variant in Variant::OTHERS {
        for_all(200, 1, |numbers| {
            let input = any_input(numbers);
            let by = |variant: Variant| {
                build(&input, |ela, cx| variant.build(&restrict_to_accepting(&ela, cx)?, &Plan::NOTHING, cx))
            };
            let Some(output) = by(variant) else { return false };
            assert_right(&input, &output, false)
                && by(Variant::Usual).is_some_and(|usual| usual.state_count() != output.state_count())
        });
    }
}

#[test]
fn saturation_keeps_the_language() {
    for_all(200, 20, |numbers| {
        let (plan, input, mut changed) = (plan(numbers.below(256)), any_input(numbers), false);
        let output = build(&input, |ela, cx| {
            let ela = restrict_to_accepting(&ela, cx)?;
            let dpa = Variant::Usual.build(&ela, &Plan::NOTHING, cx)?;
            let (built, dpa) = (dpa.len(), reduce(dpa, Some(&ela), &plan, cx)?);
            let Some(saturated) = saturated(&ela, &dpa, usize::MAX, cx)? else { return Ok(dpa.into_dpa()) };
            let again = Variant::Usual.build(&saturated, &Plan::NOTHING, cx)?;
            changed = again.len() != built;
            Ok(again)
        });
        output.is_some_and(|output| assert_right(&input, &output, false)) && changed
    });
}

/// A language is what it shares with itself started one step later, together with the rest.
#[test]
fn unions_and_intersections_obey_boolean_laws() {
    for_all(150, 40, |numbers| {
        let (input, mut telling) = (any_input(numbers), false);
        let output = build(&input, |ela, cx| {
            let plan = Plan::new(Effort::Low);
            let whole = auto::determinize(&ela, &plan, cx)?;
            let other =
                crate::working::ela::Ela { initial: ela.graph.states().skip(1).take(1).collect(), ..ela };
            let mut other = auto::determinize(&other, &plan, cx)?.into_dpa();
            let inside = reduce(intersection(&whole, &other, cx)?, None, &plan, cx)?;
            other.complement(cx)?;
            let outside = reduce(intersection(&whole, &other, cx)?, None, &plan, cx)?;
            telling = !inside.is_empty() && !outside.is_empty();
            union(&inside, &outside, cx)
        });
        output.is_some_and(|output| assert_right(&input, &output, false)) && telling
    });
}
