//! Follows the Boolean top of a term down to its leaves, and joins their automata.

use super::conjuncts::{Conjuncts, recurring_goal, split, undelayed};
use super::leaves::{Leaves, at_most};
use super::piece::Piece;
use super::terms::limits::by_cases;
use super::terms::{Shape, Term};
use crate::automaton::label::LabelId;
use crate::base::HashMap;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::minimize::priorities::Normalized;
use crate::options::Effort;
use crate::working::alphabet::Letters;
use crate::working::context::Context;

/// How many operators of a leaf may each double the cases that are distinguished.
const MOST_CASE_SPLITS: usize = 4;
/// By how much the bound on the states of attempts grows when all have failed.
const GROWTH: usize = 4;
/// Reductions seldom shrink an automaton by more, so a route that builds that many times the best result is given up.
const MOST_SHRINKING: usize = 8;

/// Where in the formula a part is built.
#[derive(Clone, Copy)]
struct Scope<'a> {
    /// The letters that the invariants around it allow, in two forms. There is at least one.
    relevant: LabelId,
    letters: Letters,
    /// The number of splits above it.
    depth: usize,
    cx: Context<'a>,
}

impl Scope<'_> {
    /// Growing bounds on the states of attempts, all below the one that holds anyway.
    fn bounds(self) -> impl Iterator<Item = usize> + use<> {
        let limit = self.cx.budget.max_states();
        std::iter::successors(Some(Cutoff::FirstAttemptStates.get()), |states| states.checked_mul(GROWTH))
            .take_while(move |&states| states < limit)
            // This only tells tests that a first attempt has failed.
            .inspect(|&states| _ = Cutoff::FirstAttemptStates.is_exceeded_by(states))
    }
}

/// The ways to build a leaf that has no direct form.
#[derive(Clone, Copy)]
enum Route {
    Determinize,
    /// Determinize the negation, and complement that.
    Complement,
    /// Translate an equivalent Boolean combination of simpler terms.
    Cases(Term),
}

pub(super) struct Joiner<'a> {
    leaves: Leaves<'a>,
    effort: Effort,
    /// The leaves built so far, for a term and the relevant letters.
    known: HashMap<(Term, LabelId), Piece>,
}

impl<'a> Joiner<'a> {
    pub(super) fn new(leaves: Leaves<'a>, effort: Effort) -> Self {
        Self { leaves, effort, known: HashMap::default() }
    }

    /// A reduced automaton for the term.
    pub(super) fn translate(mut self, term: Term, cx: Context) -> Result<Normalized> {
        let (relevant, letters) = (LabelId::TRUE, cx.alphabet.all());
        let scope = Scope { relevant, letters, depth: 0, cx };
        self.piece(term, scope)?.into_dpa(self.leaves.plan, cx)
    }

    fn piece(&mut self, term: Term, scope: Scope) -> Result<Piece> {
        if Cutoff::NestedSplits.is_exceeded_by(scope.depth) {
            return self.leaf(term, scope);
        }
        let (scope, terms) = (Scope { depth: scope.depth + 1, ..scope }, &mut self.leaves.terms);
        if let Shape::Iff(left, right) = terms.shape(term) {
            let (left, right) = (self.operand(left, scope)?, self.operand(right, scope)?);
            return left.iff(&right, scope.letters, scope.cx);
        }
        let conjuncts = split(term, terms)?;
        if conjuncts.len() > 1 {
            return self.conjunction(conjuncts, scope);
        }
        let negated_disjuncts = split(!term, terms)?;
        if negated_disjuncts.len() > 1 {
            return self.conjunction(negated_disjuncts, scope)?.negated(scope.letters, scope.cx);
        }
        match undelayed(term, terms)? {
            (_, 0) => self.leaf(term, scope),
            (later, steps) => self.piece(later, scope)?.delayed(steps, scope.letters, scope.cx),
        }
    }

    fn operand(&mut self, term: Term, scope: Scope) -> Result<Piece> {
        self.piece(term, scope)?.settled(scope.letters, self.leaves.plan, scope.cx)
    }

    /// One ACD transform of a whole conjunction gives fewer states than one for each conjunct. So the product
    /// so far is settled only if that loses nothing, or if its marks are getting out of hand.
    fn kept_small(&self, piece: Piece, scope: Scope) -> Result<Piece> {
        if piece.is_weak || Cutoff::JoinedParallelEdges.is_exceeded_by(piece.part.parallel_edges()) {
            piece.settled(scope.letters, self.leaves.plan, scope.cx)
        } else {
            Ok(piece)
        }
    }

    fn conjunction(&mut self, conjuncts: Vec<Term>, outer: Scope) -> Result<Piece> {
        let (conjuncts, cx) = (Conjuncts::new(conjuncts, outer.relevant, &mut self.leaves.terms)?, outer.cx);
        let scope = Scope {
            relevant: conjuncts.letters,
            letters: self.leaves.letters(conjuncts.letters, cx)?,
            ..outer
        };
        // This part has edges on no other letters than those of the invariants, so it enforces them.
        let safety = self.leaves.weak(conjuncts.safety, scope.relevant, cx)?;
        let is_needed = conjuncts.safety != Term::TRUE || scope.relevant != outer.relevant;
        let safety = Piece::of_reduced(safety, true, outer.letters, cx)?;
        if safety.part.len() == 0 {
            return Ok(safety);
        }
        let mut pieces = self.recurring(&conjuncts.recurring, scope)?;
        for &term in [conjuncts.co_safety].iter().filter(|&&term| term != Term::TRUE) {
            pieces.push(self.leaf(term, scope)?);
        }
        for &term in &conjuncts.others {
            pieces.push(self.beside_safety(term, conjuncts.safety, scope)?);
        }
        // Weak parts come first: their products can be made minimal, and they rule out the most.
        // Those that ignore prefixes come last, when it is known where they need not run.
        pieces.sort_by_key(|piece| (!piece.is_weak, piece.part.can_be_suspended()));
        let first = if is_needed || pieces.is_empty() { safety } else { pieces.remove(0) };
        pieces.iter().try_fold(first, |joined, piece| self.kept_small(joined, outer)?.and(piece, cx))
    }

    /// A piece that agrees with `term` on the words of `safety`. One that is large alone may be small once
    /// `safety` rules out most words, as when that makes the propositions count.
    fn beside_safety(&mut self, term: Term, safety: Term, scope: Scope) -> Result<Piece> {
        if safety != Term::TRUE && matches!(self.leaves.terms.shape(term), Shape::Release(..)) {
            for most_states in scope.bounds() {
                if let Some(alone) =
                    at_most(most_states, scope.cx, |cx| self.operand(term, Scope { cx, ..scope }))?
                {
                    return Ok(alone);
                }
                let both = self.leaves.terms.and([term, safety])?;
                let attempt =
                    at_most(most_states, scope.cx, |cx| self.leaves.determinized(both, scope.relevant, cx))?;
                if let Some(dpa) = attempt {
                    scope.cx.budget.report("build a part with its safety conjuncts", 0, dpa.len());
                    return Piece::of_reduced(dpa, false, scope.letters, scope.cx);
                }
            }
        }
        self.operand(term, scope)
    }

    /// Pieces whose conjunction is that of the `GF` terms.
    fn recurring(&mut self, recurring: &[Term], scope: Scope) -> Result<Vec<Piece>> {
        let terms = &self.leaves.terms;
        let goals: Vec<Term> = recurring.iter().filter_map(|&term| recurring_goal(term, terms)).collect();
        let needs_states =
            |&goal: &Term| terms.under_eventually(goal).and_then(|goal| terms.label(goal)).is_none();
        let would_multiply = goals.len() > 1 && goals.iter().any(needs_states);
        if Cutoff::MarkedGoals.is_exceeded_by(goals.len()) || would_multiply {
            let dpa = self.leaves.recurring(&goals, scope.relevant, scope.cx)?;
            return Ok(vec![Piece::of_reduced(dpa, false, scope.letters, scope.cx)?]);
        }
        recurring.iter().map(|&term| self.leaf(term, scope)).collect()
    }

    fn leaf(&mut self, term: Term, scope: Scope) -> Result<Piece> {
        let Scope { relevant, letters, cx, .. } = scope;
        if let Some(piece) = self.known.get(&(term, relevant)) {
            return Ok(piece.clone());
        } else if let Some(opposite) = self.known.get(&(!term, relevant)) {
            return opposite.negated(letters, cx);
        }
        let (terms, traits) = (&self.leaves.terms, self.leaves.terms.traits(term));
        let is_weak = traits.safety || traits.co_safety;
        let dpa = if is_weak {
            self.leaves.weak(term, relevant, cx)?
        } else if let Some(goal) = recurring_goal(term, terms) {
            self.leaves.recurring(&[goal], relevant, cx)?
        } else if recurring_goal(!term, terms).is_some() {
            return self.leaf(!term, scope)?.negated(letters, cx);
        } else {
            self.by_best_route(term, scope)?
        };
        let piece = Piece::of_reduced(dpa, is_weak, letters, cx)?;
        self.known.insert((term, relevant), piece.clone());
        Ok(piece)
    }

    /// One route can take exponentially more states than another, and nothing tells beforehand which.
    fn by_best_route(&mut self, term: Term, scope: Scope) -> Result<Normalized> {
        let terms = &mut self.leaves.terms;
        let may_split = !Cutoff::NestedSplits.is_exceeded_by(scope.depth);
        let cases = if may_split { by_cases(terms, term, MOST_CASE_SPLITS)? } else { None };
        let mut routes = Vec::from_iter(cases.filter(|&cases| cases != term).map(Route::Cases));
        // Guessing when an outermost `U` is met mostly costs less than following an `R` for ever.
        routes.extend(match terms.shape(term) {
            Shape::Release(..) => [Route::Complement, Route::Determinize],
            _ => [Route::Determinize, Route::Complement],
        });
        for most_states in scope.bounds() {
            if let Some(best) = self.best_within(term, &routes, most_states, scope)? {
                return Ok(best);
            }
        }
        let (&last, others) = routes.split_last().expect("there are at least two routes");
        self.best_within(term, others, usize::MAX, scope)?.map_or_else(|| self.follow(term, last, scope), Ok)
    }

    fn best_within(
        &mut self,
        term: Term,
        routes: &[Route],
        most_states: usize,
        scope: Scope,
    ) -> Result<Option<Normalized>> {
        let mut best: Option<Normalized> = None;
        for &route in routes {
            if best.as_ref().is_some_and(|best| self.effort == Effort::Low || best.has_one_state_per_class())
            {
                break;
            }
            let promising = best.as_ref().map_or(usize::MAX, |best| MOST_SHRINKING * (best.len() + 4));
            let most_states = most_states.min(promising);
            let found = at_most(most_states, scope.cx, |cx| self.follow(term, route, Scope { cx, ..scope }))?;
            best = best.into_iter().chain(found).min_by_key(|dpa| dpa.len());
        }
        Ok(best)
    }

    fn follow(&mut self, term: Term, route: Route, scope: Scope) -> Result<Normalized> {
        let Scope { relevant, letters, cx, .. } = scope;
        let piece = match route {
            Route::Determinize => return self.leaves.determinized(term, relevant, cx),
            Route::Complement => {
                let opposite = self.leaves.determinized(!term, relevant, cx)?;
                Piece::of_reduced(opposite, false, letters, cx)?.negated(letters, cx)?
            }
            Route::Cases(cases) => {
                let piece = self.piece(cases, scope)?;
                cx.budget.report("distinguish cases", 0, piece.part.len());
                piece
            }
        };
        piece.into_dpa(self.leaves.plan, cx)
    }
}
