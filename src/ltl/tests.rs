//! Each construction alone, and the whole translation, against the value of random formulas on lassos.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::conjuncts::recurring_goal;
use super::direct;
use super::leaves::Leaves;
use super::successors::{Literals, Successors};
use super::tableau::tableau;
use super::terms::limits::by_cases;
use super::terms::lower::lower;
use super::terms::{Term, Terms};
use super::unfold::Unfolder;
use super::verify::verify;
use crate::automaton::label::LabelId;
use crate::automaton::{Automaton, Header};
use crate::base::budget::Budget;
use crate::base::cutoff::{Cutoff, Lowered, exceeded_during};
use crate::base::error::Result;
use crate::pipeline::output::{Finished, parity_automaton};
use crate::pipeline::plan::Plan;
use crate::testing::ltl::Ltl;
use crate::testing::{Numbers, is_deterministic};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::{Effort, ErrorKind, Event, Formula, Limits, Options, translate};

fn random(seed: u64) -> Ltl {
    let mut numbers = Numbers::new(seed);
    Ltl::random(4 + numbers.below(12), 2 + numbers.below(2), &mut numbers)
}

fn parsed(ltl: &Ltl) -> Formula {
    ltl.to_string().parse().unwrap()
}

/// Holds what `build` makes of the formula's term to the oracle, and says whether it made anything.
fn check(ltl: &Ltl, build: impl FnOnce(Term, Terms, &Literals, Context) -> Result<Option<Dpa>>) -> bool {
    let (formula, budget) = (parsed(ltl), Budget::unlimited());
    let variables: Vec<u32> = (0..formula.propositions().len() as u32).collect();
    let mut terms = Terms::new(&budget);
    let term = lower(&formula.nodes, &variables, &mut terms).unwrap();
    let (literals, alphabet) = Literals::with_alphabet(variables.len() as u32);
    let cx = Context { alphabet: &alphabet, budget: &budget, threads: 1 };
    let Some(dpa) = build(term, terms, &literals, cx).unwrap() else { return false };
    dpa.check(cx).unwrap();
    let header = Header { propositions: formula.propositions, ..Header::default() };
    ltl.assert_language_of(&parity_automaton(Finished::AsBuilt(dpa), &header, &Options::new(), cx).unwrap());
    true
}

fn determinized(term: Term, terms: Terms, literals: &Literals, cx: Context) -> Result<Option<Dpa>> {
    Leaves::new(terms, literals, &Plan::new(Effort::Low))
        .determinized(term, LabelId::TRUE, cx)
        .map(|dpa| Some(dpa.into_dpa()))
}

/// Runs a direct construction, without any reduction, on the terms that `pick` finds.
fn check_direct(
    ltl: &Ltl,
    pick: impl FnOnce(Term, &Terms) -> Option<Vec<Term>>,
    build: impl FnOnce(&[Term], &mut Unfolder, &mut Successors, Context) -> Result<Dpa>,
) -> bool {
    check(ltl, |term, mut terms, literals, cx| {
        let Some(roots) = pick(term, &terms) else { return Ok(None) };
        let mut unfolder = Unfolder::new(&mut terms, &roots, literals.propositions(), LabelId::TRUE, false)?;
        build(&roots, &mut unfolder, &mut Successors::new(literals), cx).map(Some)
    })
}

#[track_caller]
fn assert_often(seeds: u64, least: usize, applies: impl Fn(u64) -> bool) {
    let count = (0..seeds).filter(|&seed| applies(seed)).count();
    assert!(count >= least, "only {count} formulas were of the kind to test");
}

#[test]
fn the_buchi_automaton_of_a_rewritten_formula_has_its_language() {
    assert_often(500, 500, |seed| check(&random(seed), determinized));
}

#[test]
fn weak_automata_have_the_language() {
    let weak =
        |term, terms: &Terms| (terms.traits(term).safety != terms.traits(term).co_safety).then(|| vec![term]);
    assert_often(400, 100, |seed| {
        check_direct(&random(seed), weak, |roots, unfolder, successors, cx| {
            direct::weak(roots[0], unfolder, successors, cx)
        })
    });
}

#[test]
fn automata_for_recurring_goals_have_the_language() {
    let recurring = |seed| Ltl::Proposition(0).with("&", random(seed).under("X")).under("F").under("G");
    let goals =
        |term, terms: &Terms| terms.conjuncts(term).iter().map(|&term| recurring_goal(term, terms)).collect();
    assert_often(600, 40, |seed| {
        check_direct(&recurring(seed).with("&", recurring(seed + 1)), goals, direct::in_turn)
    });
    let goal = |term, terms: &Terms| Some(vec![terms.under_eventually(recurring_goal(term, terms)?)?]);
    assert_often(400, 40, |seed| {
        check_direct(&recurring(seed), goal, |roots, unfolder, successors, cx| {
            direct::overlapping(roots[0], unfolder, successors, cx)
        })
    });
}

#[test]
fn distinguishing_cases_keeps_the_language() {
    assert_often(600, 60, |seed| {
        let ltl = match seed % 3 {
            0 => random(seed).under("F").under("G"),
            1 => random(seed).under("G").under("F"),
            _ => Ltl::Proposition(0)
                .with("U", Ltl::Proposition(1).with("xor", random(seed).under("F").under("G"))),
        };
        check(&ltl, |term, mut terms, literals, cx| match by_cases(&mut terms, term, 4)? {
            Some(cases) => determinized(cases, terms, literals, cx),
            None => Ok(None),
        })
    });
}

#[test]
fn the_tableau_has_the_language() {
    for seed in 0..200 {
        let (ltl, value) = (random(seed), seed % 2 == 0);
        let formula = parsed(&ltl);
        let automaton = tableau(&formula, value, formula.propositions(), &Budget::unlimited()).unwrap();
        if value { ltl } else { ltl.under("!") }.assert_language_of(&automaton);
    }
}

/// Holds translations to the oracle and to verification, and asserts that each of `steps` was often taken.
fn check_translations(seeds: Range<u64>, lowered: &[Cutoff], steps: &[&str]) {
    let taken = Arc::new(Mutex::new(BTreeMap::<&str, usize>::new()));
    let seen = Arc::clone(&taken);
    let limits = Limits::new().observe(move |event| {
        if let Event::Step { name, .. } = *event {
            *seen.lock().unwrap().entry(name).or_default() += 1;
        }
    });
    for seed in seeds {
        let ltl = if seed % 2 == 0 { random(seed) } else { Ltl::specification(3, &mut Numbers::new(seed)) };
        let effort = if seed % 5 == 0 { Effort::Low } else { Effort::Medium };
        let options = Options::new().effort(effort).verify(true).limits(limits.clone());
        let result = Lowered::only(lowered).apply(|| translate(&parsed(&ltl), &options));
        let result = result.unwrap_or_else(|error| panic!("{ltl}: {error}"));
        assert!(is_deterministic(&result), "{ltl}");
        ltl.assert_language_of(&result);
    }
    let taken = taken.lock().unwrap();
    assert!(steps.iter().all(|step| taken.get(step).is_some_and(|&count| count >= 5)), "{taken:?}");
}

#[test]
fn translations_have_the_language_and_take_every_path() {
    let steps = [
        "build a weak part",
        "build a recurring part",
        "build it with overlapping attempts",
        "build a Büchi part",
        "distinguish cases",
        "join two parts",
        "suspend a part that ignores prefixes",
    ];
    check_translations(0..700, &[], &steps);
}

#[test]
fn small_formulas_take_every_large_path_when_the_cutoffs_are_lowered() {
    for (first, cutoff) in (1000..).step_by(100).zip(Cutoff::OF_FORMULAS) {
        let ((), exceeded) = exceeded_during(|| check_translations(first..first + 80, &[cutoff], &[]));
        assert!(exceeded.contains(&cutoff), "{cutoff:?}");
    }
    check_translations(2000..2100, &Cutoff::OF_FORMULAS, &[]);
}

#[test]
fn a_part_that_is_large_alone_is_built_with_its_safety_conjuncts() {
    for seed in 0..30 {
        // The propositions never change, which leaves few of the histories that the other conjunct tells apart.
        let [a, b] = [0, 1].map(Ltl::Proposition);
        let constant = |p: &Ltl| p.clone().with("<->", p.clone().under("X")).under("G");
        let late = (0..12).fold(Ltl::random(2, 2, &mut Numbers::new(seed)), |late, _| late.under("X"));
        let echo = a.clone().with("xor", late).with("U", b.clone()).under("G");
        let ltl = constant(&a).with("&", constant(&b)).with("&", echo);
        let result = translate(&parsed(&ltl), &Options::new().limits(Limits::new().max_states(1100)));
        ltl.assert_language_of(&result.unwrap_or_else(|error| panic!("{ltl}: {error}")));
    }
}

#[test]
fn fairness_needs_no_state_of_the_tableau_for_each_set_of_waiting_goals() {
    let formula: Formula = "GFa & GFb & G(Fc & Fd)".parse().unwrap();
    assert_eq!(
        tableau(&formula, true, formula.propositions(), &Budget::unlimited()).unwrap().state_count(),
        2
    );
}

#[test]
fn verification_finds_each_kind_of_fault() {
    let translated = |text: &str| translate(&text.parse().unwrap(), &Options::new()).unwrap();
    let fault = |text: &str, result: &Automaton| {
        let error = verify(&text.parse().unwrap(), result, &Budget::unlimited()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::VerificationFailed);
        error.message().to_owned()
    };
    assert!(fault("a U b", &translated("a W b")).contains("is false but the result accepts cycle{a & !b}"));
    assert!(fault("a W b", &translated("a U b")).contains("is true but the result rejects cycle{a & !b}"));
    assert!(fault("Fa", &translated("Fb")).contains("other propositions"));
    let guessing = tableau(&"FGa".parse().unwrap(), true, &["a".into()], &Budget::unlimited()).unwrap();
    assert!(fault("FGa", &guessing).contains("not deterministic"));
}
