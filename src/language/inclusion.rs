//! Inclusion and equivalence of languages.

use super::parts::decide_by_hope_sets;
use super::shorten::shorten;
use super::simulated::is_simulated;
use crate::analysis::condition::Condition;
use crate::analysis::emptiness::useful_part;
use crate::analysis::graph::Context;
use crate::analysis::inclusion::{Outcome, Part, decide};
use crate::analysis::joint::Joint;
use crate::analysis::nfa::Nfa;
use crate::automaton::Automaton;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::automaton::word::Word;
use crate::base::budget::Budget;
use crate::base::error::{ErrorKind, Result};
use crate::base::limits::Limits;
use crate::base::rows::Rows;
use crate::determinize::auto;
use crate::options::Effort;
use crate::reduce::plan::Plan;

/// The steps that a first attempt may take. Most counterexamples turn up within them, sooner than a
/// simulation could be worked out.
const FIRST_ALLOWANCE: u64 = 1 << 12;
/// A right-hand automaton that takes more states than this is determinized only on demand.
const SMALL_STATES: usize = 2000;

/// The answer of [`included`].
#[derive(Clone, Debug)]
#[must_use]
pub enum Inclusion {
    /// The right-hand automaton accepts every word of the left-hand one.
    Holds,
    /// The left-hand automaton accepts this word, and the right-hand one rejects it.
    OnlyLeft(Word),
}

impl Inclusion {
    /// Whether the left-hand language is included in the right-hand one.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }
}

/// The answer of [`equivalent`].
#[derive(Clone, Debug)]
#[must_use]
pub enum Equivalence {
    /// The automata accept the same words.
    Holds,
    /// The left-hand automaton accepts this word, and the right-hand one rejects it.
    OnlyLeft(Word),
    /// The right-hand automaton accepts this word, and the left-hand one rejects it.
    OnlyRight(Word),
}

impl Equivalence {
    /// Whether the languages are equal.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }
}

/// Whether every word that `left` accepts is accepted by `right`.
///
/// Propositions are matched by name; an automaton does not care about those that only the other has.
/// A counterexample is short, and each of its letters gives the propositions of both a value.
///
/// ```
/// use omegadet::{Automaton, Inclusion, Limits, included};
///
/// let with = |condition: &str| -> omegadet::Result<Automaton> {
///     format!(r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 {condition}
///         --BODY-- State: 0 [0] 0 {{0}} [!0] 0 --END--"#).parse()
/// };
/// let (finally_always, again_and_again) = (with("Fin(!0)")?, with("Inf(0)")?);
/// assert!(included(&finally_always, &again_and_again, &Limits::new())?.holds());
/// match included(&again_and_again, &finally_always, &Limits::new())? {
///     Inclusion::OnlyLeft(word) => assert_eq!(word.to_string(), "cycle{a; !a}"),
///     Inclusion::Holds => unreachable!(),
/// }
/// # Ok::<(), omegadet::Error>(())
/// ```
///
/// # Errors
/// If a limit is hit. The states of the product of the two automata count towards the limit on states.
pub fn included(left: &Automaton, right: &Automaton, limits: &Limits) -> Result<Inclusion> {
    let budget = Budget::new(limits);
    let (joint, [left, right]) = Joint::new([left, right], &budget)?;
    let found = counterexample(&[(&left, &right)], &joint)?;
    Ok(found.map_or(Inclusion::Holds, |(_, word)| Inclusion::OnlyLeft(word)))
}

/// Whether two automata accept the same words. Propositions and words are as for [`included`].
///
/// # Errors
/// As for [`included`].
pub fn equivalent(left: &Automaton, right: &Automaton, limits: &Limits) -> Result<Equivalence> {
    let budget = Budget::new(limits);
    let (joint, [left, right]) = Joint::new([left, right], &budget)?;
    Ok(match counterexample(&[(&left, &right), (&right, &left)], &joint)? {
        None => Equivalence::Holds,
        Some((0, word)) => Equivalence::OnlyLeft(word),
        Some((_, word)) => Equivalence::OnlyRight(word),
    })
}

/// The number of an inclusion that fails, and a word that shows it. Each gets the quick attempt before
/// any gets the thorough one, so that a hard inclusion does not hide an easy counterexample to another.
fn counterexample(inclusions: &[(&Nfa, &Nfa)], joint: &Joint) -> Result<Option<(usize, Word)>> {
    let mut open: Vec<usize> = (0..inclusions.len()).collect();
    for attempt in [quickly, thoroughly] {
        for number in std::mem::take(&mut open) {
            let (left, right) = inclusions[number];
            match attempt(left, right, joint)? {
                Outcome::Included => {}
                Outcome::Undecided => open.push(number),
                Outcome::Counterexample(word) => {
                    return Ok(Some((number, joint.spell(&shorten(word, left, right, joint.context())?)?)));
                }
            }
        }
    }
    Ok(None)
}

fn quickly(left: &Nfa, right: &Nfa, joint: &Joint) -> Result<Outcome> {
    let cx = joint.context();
    if right.is_deterministic(cx.alphabet, cx.budget)? {
        return decide_by_whole(left, right, right, joint);
    }
    decide_by_hope_sets(left, right, &Plan::new(Effort::Low), FIRST_ALLOWANCE, joint)
}

/// Always decides.
fn thoroughly(left: &Nfa, right: &Nfa, joint: &Joint) -> Result<Outcome> {
    let (cx, plan) = (joint.context(), Plan { thorough: false, ..Plan::new(Effort::High) });
    let (left, whole) = (useful_part(left, cx)?, small_determinization(right, cx)?);
    // A simulation pairs states of the two sides too, so it can only beat a product that is larger.
    let has_grown = whole.as_ref().is_none_or(|whole| whole.len() > right.len());
    if has_grown && is_simulated(&left, right, plan.simulation, cx)? {
        return Ok(Outcome::Included);
    }
    match whole {
        Some(whole) => decide_by_whole(&left, right, &whole, joint),
        None => decide_by_hope_sets(&left, right, &plan, u64::MAX, joint),
    }
}

/// `whole` is deterministic and has the language of `right`.
fn decide_by_whole(left: &Nfa, right: &Nfa, whole: &Nfa, joint: &Joint) -> Result<Outcome> {
    let mut whole = Some(Box::new(whole) as Box<dyn Part>);
    decide(left, right, |_| Ok(whole.take()), u64::MAX, joint)
}

/// A reduced deterministic automaton, if that is quick to make. States made on demand cannot be
/// merged, and each one that is saved here is saved once for each state of the left.
fn small_determinization(nfa: &Nfa, cx: Context) -> Result<Option<Nfa>> {
    let capped = Context { budget: &cx.budget.capped(SMALL_STATES), ..cx };
    let graph = match auto::determinize(nfa.clone(), &Plan::new(Effort::Medium), capped) {
        Err(error) if error.kind() == ErrorKind::StateLimit => return Ok(None),
        outcome => outcome?.graph,
    };
    let (priorities, mut marks) =
        (graph.items().iter().map(|edge| edge.colour + 1).max().unwrap_or(0), Rows::default());
    (0..priorities).for_each(|priority| marks.push_row(&[priority]));
    let condition = Condition::Formula(Acceptance::parity(Parity::MinEven, priorities));
    Ok((graph.len() > 0).then(|| Nfa { initial: vec![0], graph, marks, condition }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{KINDS, sample_of};

    /// Small automata never get past the first attempt, so the public tests leave the second one out.
    #[test]
    fn both_attempts_agree() {
        let (budget, mut counts) = (Budget::unlimited(), [0; 2]);
        for seed in 0..3000 {
            let kind = KINDS[seed as usize % KINDS.len()];
            let automata = [2 * seed, 2 * seed + 1].map(|seed| sample_of(seed, kind, 4));
            let (joint, [left, right]) = Joint::new(automata.each_ref(), &budget).unwrap();
            let [first, second] = [quickly, thoroughly].map(|attempt| match attempt(&left, &right, &joint) {
                Ok(Outcome::Undecided) => None,
                outcome => Some(matches!(outcome.unwrap(), Outcome::Included)),
            });
            assert!(second.is_some() && first.is_none_or(|_| first == second), "seed {seed}");
            counts[usize::from(second == Some(true))] += 1;
        }
        assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
    }
}
