//! Chooses for each component the cheapest way to check the threads that stay in it for ever.
//!
//! Threads that meet in a state go on as one. That loses nothing under a Rabin condition, Büchi and parity
//! conditions included, where a winning strategy need not know the past. Under others, states are copied first.

use super::copies::{Copies, StateCopy, parity_copies, single_copies};
use super::form::Alternating;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::Id;
use crate::base::rows::Rows;
use crate::cycles::acd::{Acd, NodeId};
use crate::cycles::components::Components;
use crate::cycles::digraph::Link;
use crate::working::condition::{Condition, restrict};
use crate::working::ids::{MarkSet, Priority, State};
use crate::working::marks::MarkSets;

/// What each thread must achieve, in terms of the colours of its moves.
#[derive(Clone)]
pub(super) struct Goal {
    pub(super) marks: MarkSets,
    pub(super) condition: Acceptance,
}

pub(super) enum Route {
    /// The component never holds more than one thread, so its marks can be passed on. They must meet this
    /// formula, unless the thread leaves again and again.
    OneThread { states: Vec<State>, formula: Acceptance },
    /// Each thread must see priority 0 again and again, and the only other one is 1. The set of threads that
    /// have not seen it since it was last empty must get empty again and again (Miyano and Hayashi).
    Breakpoint(Copies<Priority>),
    /// A deterministic automaton watches the moves of all threads.
    Monitor(Copies<MarkSet>, Goal),
}

/// A route for each component that has a rejecting cycle.
pub(super) fn routes(automaton: &Alternating, budget: &Budget) -> Result<Vec<Route>> {
    let (skeleton, condition) =
        (automaton.skeleton(budget)?, Condition::Formula(automaton.condition.clone()));
    let components = Components::of_graph(&skeleton, budget)?;
    let (mut acd, mut routes) = (Acd::new(&skeleton, &automaton.marks, &condition, budget)?, Vec::new());
    for root in acd.roots.clone() {
        let is_weak = acd.is_leaf(root, budget)?;
        let (node, terms) = (acd.node(root), automaton.condition.terms());
        let states = node.states.clone();
        if is_weak && node.accepting {
            continue;
        }
        routes.push(if is_weak && states.len() == 1 {
            Route::OneThread { states, formula: Acceptance::constant(false) }
        } else if is_weak {
            Route::Breakpoint(single_copies(automaton, &states, |_| Priority::REJECT))
        } else if is_plain_loop(automaton, &states)
            || is_entered_once(automaton, states[0], &skeleton, &components, budget)?
        {
            budget.spend(terms.len())?;
            Route::OneThread {
                states,
                formula: restrict(terms, |mark| node.marks.binary_search(&mark).is_ok()),
            }
        } else {
            route_for_many(automaton, &states, root, &mut acd, budget)?
        });
    }
    Ok(routes)
}

/// Whether the component is one state in which no thread forks, so that all its threads can follow the oldest.
/// An edge of a dual can come back to its state twice, with different marks.
fn is_plain_loop(automaton: &Alternating, states: &[State]) -> bool {
    let &[state] = states else { return false };
    automaton.choices[state].iter().all(|edge| edge.forks.iter().filter(|fork| fork.0 == state).count() < 2)
}

/// Whether no start and no edge makes two threads that can both reach the component of `member`.
fn is_entered_once(
    automaton: &Alternating,
    member: State,
    skeleton: &Rows<Link<MarkSet>>,
    components: &Components,
    budget: &Budget,
) -> Result<bool> {
    let reaches = components.reaching(skeleton, |state| state == member, budget)?;
    let mut edges = automaton.choices.iter().flatten();
    Ok(automaton.starts.iter().all(|start| start.iter().filter(|&&state| reaches[state]).count() < 2)
        && edges.all(|edge| edge.forks.iter().filter(|fork| reaches[fork.0]).count() < 2))
}

/// For a component that is not weak and may hold many threads. `root` is its node.
fn route_for_many(
    automaton: &Alternating,
    states: &[State],
    root: NodeId,
    acd: &mut Acd,
    budget: &Budget,
) -> Result<Route> {
    if is_like_buchi(root, acd, budget)? {
        return Ok(Route::Breakpoint(parity_copies(automaton, states, |priority| priority, budget)?));
    } else if is_like_rabin(root, acd, budget)? {
        budget.spend(automaton.marks.len() + automaton.condition.terms().len())?;
        let goal = Goal { marks: automaton.marks.clone(), condition: automaton.condition.clone() };
        return Ok(Route::Monitor(single_copies(automaton, states, |colour| colour), goal));
    }
    let copies = parity_copies(automaton, states, |priority| MarkSet::new(priority.index()), budget)?;
    let priorities = copies.iter().flat_map(StateCopy::colours).max().map_or(0, |last| last.number() + 1);
    let mut marks = MarkSets::default();
    (0..priorities).for_each(|priority| _ = marks.add([priority]));
    Ok(Route::Monitor(copies, Goal { marks, condition: Acceptance::parity(Parity::MinEven, priorities) }))
}

/// Whether the whole component accepts, and no rejecting cycle has an accepting one inside.
fn is_like_buchi(root: NodeId, acd: &mut Acd, budget: &Budget) -> Result<bool> {
    if !acd.node(root).accepting {
        return Ok(false);
    }
    for child in acd.children(root, budget)?.to_vec() {
        if !acd.is_leaf(child, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether two rejecting cycles through one state always make a rejecting one. Then the condition is as
/// good as a Rabin condition (Casares, Colcombet and Fijalkow).
fn is_like_rabin(root: NodeId, acd: &mut Acd, budget: &Budget) -> Result<bool> {
    let (mut pending, mut seen) = (vec![root], HashSet::default());
    while let Some(node) = pending.pop() {
        let children = acd.children(node, budget)?.to_vec();
        budget.spend(1 + children.len())?;
        if acd.node(node).accepting && acd.disjoint_groups(&children, budget)?.len() > 1 {
            return Ok(false);
        }
        pending.extend(children.into_iter().filter(|&child| seen.insert(child)));
    }
    Ok(true)
}
