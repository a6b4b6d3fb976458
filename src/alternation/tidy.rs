//! Rewrites an alternating automaton so that sets of states which mean the same are more often equal.
//!
//! The pipeline's reductions would find most of this, but only after exponentially many sets were built.

use super::form::{Alternating, Choice};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{IdVec, sorted_set};
use crate::cycles::components::Components;
use crate::working::condition::evaluate;
use crate::working::context::Context;
use crate::working::ids::State;

/// What it takes to accept from a state.
#[derive(Clone, Debug)]
enum Meaning {
    Impossible,
    Nothing,
    /// The state itself. It may as well bring these others along: they accept whatever it does, and cannot
    /// reach it. So `GFa` alone and `GFa` with a pending `Fa` become one set.
    Itself(Vec<State>),
}

/// Keeps the language. States keep their numbers; those that are no longer reached lose their edges.
pub(super) fn tidy(automaton: &mut Alternating, cx: Context) -> Result<()> {
    let components = Components::of_graph(&automaton.skeleton(cx.budget)?, cx.budget)?;
    let mut meanings = IdVec::filled(Meaning::Itself(Vec::new()), automaton.len(), cx.budget)?;
    for state in components.states_from_last() {
        rewrite_edges(&mut automaton.choices[state], &meanings, cx.budget)?;
        if automaton.forks(state).all(|(target, _)| target == state || !components.same(state, target)) {
            meanings[state] = meaning(automaton, state, cx)?;
            rewrite_edges(&mut automaton.choices[state], &meanings, cx.budget)?;
        }
    }
    let mut starts = Vec::new();
    for start in &automaton.starts {
        let forks = rewritten(start.iter().map(|&state| (state, ())), &meanings, cx.budget)?;
        starts.extend(forks.map(|forks| forks.into_iter().map(|(state, ())| state).collect()));
    }
    automaton.starts = starts;
    clear_unreached(automaton, cx.budget)
}

fn rewrite_edges(edges: &mut Vec<Choice>, meanings: &IdVec<State, Meaning>, budget: &Budget) -> Result<()> {
    for Choice { letters, forks } in std::mem::take(edges) {
        let forks = rewritten(forks.into_iter(), meanings, budget)?;
        edges.extend(forks.map(|forks| Choice { letters, forks }));
    }
    Ok(())
}

/// `None` if one of the forks cannot accept.
fn rewritten<C: Copy + Ord>(
    forks: impl Iterator<Item = (State, C)>,
    meanings: &IdVec<State, Meaning>,
    budget: &Budget,
) -> Result<Option<Vec<(State, C)>>> {
    let mut kept = Vec::new();
    for (target, colour) in forks {
        match &meanings[target] {
            Meaning::Impossible => return Ok(None),
            Meaning::Nothing => budget.spend(1)?,
            Meaning::Itself(others) => {
                budget.spend(1 + others.len())?;
                kept.extend(others.iter().chain([&target]).map(|&state| (state, colour)));
            }
        }
    }
    Ok(Some(sorted_set(kept)))
}

/// For a state that no thread comes back to once it has left.
fn meaning(automaton: &Alternating, state: State, cx: Context) -> Result<Meaning> {
    let edges = &automaton.choices[state];
    let loops = sorted_set(automaton.forks(state).filter(|fork| fork.0 == state).map(|fork| fork.1));
    let terms = automaton.condition.terms();
    cx.budget.spend(terms.len())?;
    let staying_accepts = match loops[..] {
        [colour] => Some(evaluate(terms, |mark| automaton.marks[colour].binary_search(&mark).is_ok())),
        _ => None,
    };
    let stays = |edge: &&Choice| edge.forks.iter().any(|fork| fork.0 == state);
    if edges.is_empty() || (staying_accepts == Some(false) && edges.iter().all(|edge| stays(&edge))) {
        return Ok(Meaning::Impossible);
    }
    let is_free =
        |edge: &&Choice| edge.forks.iter().all(|fork| fork.0 == state && staying_accepts == Some(true));
    let free = edges.iter().filter(is_free).map(|edge| edge.letters);
    if cx.alphabet.covers(automaton.letters, free, cx.budget)? {
        return Ok(Meaning::Nothing);
    }
    let mut implied = Vec::new();
    for other in sorted_set(edges.iter().filter(stays).flat_map(|edge| &edge.forks).map(|fork| fork.0)) {
        if other != state && implies(edges, &automaton.choices[other], cx)? {
            implied.push(other);
        }
    }
    Ok(Meaning::Itself(implied))
}

/// Whether on each letter, each of `edges` has one of `answers` that leads to a part of its states.
fn implies(edges: &[Choice], answers: &[Choice], cx: Context) -> Result<bool> {
    for edge in edges {
        cx.budget.spend(1 + answers.len())?;
        let is_target = |state: State| edge.forks.binary_search_by_key(&state, |fork| fork.0).is_ok();
        let cheaper = answers.iter().filter(|answer| answer.forks.iter().all(|fork| is_target(fork.0)));
        if !cx.alphabet.covers(edge.letters, cheaper.map(|answer| answer.letters), cx.budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn clear_unreached(automaton: &mut Alternating, budget: &Budget) -> Result<()> {
    let mut reached = IdVec::filled(false, automaton.len(), budget)?;
    let mut pending = automaton.starts.concat();
    while let Some(state) = pending.pop() {
        budget.spend(1)?;
        if !std::mem::replace(&mut reached[state], true) {
            pending.extend(automaton.forks(state).map(|(target, _)| target));
        }
    }
    reached.entries().filter(|&(_, &yes)| !yes).for_each(|(state, _)| automaton.choices[state].clear());
    Ok(())
}
