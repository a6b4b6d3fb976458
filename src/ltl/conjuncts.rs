//! Splits a term into conjuncts, and sorts them by the construction that suits them.

use super::terms::{Shape, Term, Terms};
use crate::automaton::label::LabelId;
use crate::base::error::Result;

/// How many `G`, `&` and `|` deep the search for conjuncts goes, which bounds the stack.
const MOST_LEVELS: u32 = 8;

/// The term below all leading `X`, and their number.
pub(super) fn undelayed(mut term: Term, terms: &Terms) -> Result<(Term, u32)> {
    let mut steps = 0;
    while let Some(later) = terms.under_next(term) {
        terms.budget.spend(1)?;
        (term, steps) = (later, steps + 1);
    }
    Ok((term, steps))
}

/// Terms whose conjunction is `term`: `X` and `G` distribute over `&`.
pub(super) fn split(term: Term, terms: &mut Terms) -> Result<Vec<Term>> {
    split_within(term, false, MOST_LEVELS, terms)
}

fn split_within(term: Term, under_always: bool, levels: u32, terms: &mut Terms) -> Result<Vec<Term>> {
    let Some(levels) = levels.checked_sub(1) else { return Ok(vec![term]) };
    let (inner, steps) = undelayed(term, terms)?;
    let mut pieces = Vec::new();
    match terms.shape(inner) {
        Shape::And(operands) => {
            for operand in operands {
                pieces.extend(split_within(operand, under_always, levels, terms)?);
            }
        }
        Shape::Release(Term::FALSE, invariant) => {
            for piece in split_within(invariant, true, levels, terms)? {
                let always = terms.always(piece)?;
                pieces.extend(terms.conjuncts(always));
            }
        }
        // G(a -> b & c) = G(a -> b) & G(a -> c)
        Shape::Or(operands) if under_always && !terms.traits(inner).safety => {
            let (triggers, rest): (Vec<_>, Vec<_>) =
                operands.iter().partition(|&&term| terms.traits(term).is_bounded());
            if let [response] = rest[..] {
                for piece in split_within(response, true, levels, terms)? {
                    pieces.push(terms.or(triggers.iter().copied().chain([piece]))?);
                }
            }
        }
        _ => {}
    }
    if pieces.len() < 2 {
        return Ok(vec![term]);
    }
    pieces.into_iter().map(|piece| terms.delayed(piece, steps)).collect()
}

/// The `F a` of `GFa`, if `a` is a co-safety term.
pub(super) fn recurring_goal(term: Term, terms: &Terms) -> Option<Term> {
    terms.under_always(term).filter(|&goal| terms.traits(goal).eventual && terms.traits(goal).co_safety)
}

/// The operands of a conjunction.
pub(super) struct Conjuncts {
    /// The letters that are relevant to the conjunction and meet its invariants.
    pub(super) letters: LabelId,
    /// All safety terms as one.
    pub(super) safety: Term,
    /// All other co-safety terms as one.
    pub(super) co_safety: Term,
    /// Those that have a [`recurring_goal`].
    pub(super) recurring: Vec<Term>,
    pub(super) others: Vec<Term>,
}

impl Conjuncts {
    /// An invariant `G b` or `XG b`, with `b` a condition on one letter, simplifies the other conjuncts.
    /// That way, a demand that breaks it many steps ahead is seen to be false before it costs any states.
    pub(super) fn new(mut pieces: Vec<Term>, relevant: LabelId, terms: &mut Terms) -> Result<Self> {
        let (mut letters, mut later_letters, mut safety) = (relevant, LabelId::TRUE, Vec::new());
        for piece in std::mem::take(&mut pieces) {
            let (inner, steps) = undelayed(piece, terms)?;
            match terms.under_always(inner).and_then(|invariant| terms.label(invariant)) {
                Some(label) if steps == 0 => letters = terms.labels.and(letters, label, terms.budget)?,
                Some(label) if steps == 1 => {
                    later_letters = terms.labels.and(later_letters, label, terms.budget)?;
                    safety.push(piece);
                }
                _ => pieces.push(piece),
            }
        }
        let (mut co_safety, mut recurring, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for piece in pieces {
            let mut simpler = if letters == relevant { piece } else { terms.assuming(piece, letters)? };
            if later_letters != LabelId::TRUE {
                let both = terms.labels.and(letters, later_letters, terms.budget)?;
                simpler = terms.assuming_later(simpler, both)?;
            }
            for term in if simpler == piece { vec![piece] } else { split(simpler, terms)? } {
                match terms.traits(term) {
                    traits if traits.safety => safety.push(term),
                    traits if traits.co_safety => co_safety.push(term),
                    _ if recurring_goal(term, terms).is_some() => recurring.push(term),
                    _ => others.push(term),
                }
            }
        }
        Ok(Self { letters, safety: terms.and(safety)?, co_safety: terms.and(co_safety)?, recurring, others })
    }
}
