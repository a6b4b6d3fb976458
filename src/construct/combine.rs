//! The union and the intersection of two deterministic parity automata: their product, and its ACD transform.

use super::acd_transform::acd_transform;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, bound};
use crate::base::numbering::Numbering;
use crate::working::condition::{Condition, shifted};
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ela::Ela;
use crate::working::ids::{Class, Priority, State};
use crate::working::marks::MarkSets;
use crate::working::product::Product;

/// An automaton for the words that either accepts. Priorities must not have large gaps.
pub(crate) fn union(left: &Dpa, right: &Dpa, cx: Context) -> Result<Dpa> {
    // One run goes on when the other has ended, so each side gets a sink.
    let first = left.graph().with_sink(Priority::REJECT, cx)?;
    let second = right.graph().with_sink(Priority::REJECT, cx)?;
    let sinks = (left.graph().next_state(), right.graph().next_state());
    let product = Product::new(&first, &second, [(State::FIRST, State::FIRST)], |a, b| (a, b) != sinks, cx)?;
    drop((first, second));
    transform(product, [left, right], Acceptance::any, cx)
}

/// An automaton for the words that both accept. Priorities must not have large gaps.
#[allow(dead_code)]
pub(crate) fn intersection(left: &Dpa, right: &Dpa, cx: Context) -> Result<Dpa> {
    if left.is_empty() || right.is_empty() {
        return Ok(Dpa::default());
    }
    let product = Product::new(left.graph(), right.graph(), [(State::FIRST, State::FIRST)], |_, _| true, cx)?;
    transform(product, [left, right], Acceptance::all, cx)
}

/// The parity automaton of a product of `sides`, whose two conditions are combined by `join`.
fn transform(
    Product { graph, states, colours }: Product<Priority, Priority>,
    sides: [&Dpa; 2],
    join: fn([Acceptance; 2]) -> Acceptance,
    cx: Context,
) -> Result<Dpa> {
    let offset = u32::new(bound(colours.iter().map(|(first, _)| first)));
    let others = u32::new(bound(colours.iter().map(|(_, second)| second)));
    let parity = |priorities| Acceptance::parity(Parity::MinEven, priorities);
    let condition = Condition::Formula(join([parity(offset), shifted(&parity(others), offset)]));
    let mut marks = MarkSets::default();
    colours.iter().for_each(|(first, second)| _ = marks.add([first.number(), offset + second.number()]));

    let class = |side: usize, state: State| sides[side].classes().get(state).copied();
    let mut pairs = Numbering::default();
    let classes: IdVec<State, Class> =
        states.iter().map(|&(a, b)| pairs.number((class(0, a), class(1, b)))).collect();
    drop((states, pairs));
    let mut result = acd_transform(&Ela { initial: vec![State::FIRST], graph, marks, condition }, cx)?;
    result.rename_classes(|copied| classes[State::new(copied.index())]);
    Ok(result)
}
