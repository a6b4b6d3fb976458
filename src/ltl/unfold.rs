//! The very weak alternating automaton of a term (Gastin and Oddoux), as decision diagrams.
//!
//! Its states are the `U` and `R` subterms. A diagram tests the propositions of the current letter
//! first. Below them it has a layer of variables for each later position, which say what must hold
//! there: a proposition, or a state. What is left of a diagram below the letter is a *duty*. Letters
//! that leave the same duty share a node, so they are never told apart.

use super::terms::{Shape, Term, Terms};
use crate::automaton::label::{LabelId, Labels};
use crate::base::error::{Error, Result};
use crate::base::{HashMap, NONE};

/// What a variable of a later position says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Claim {
    Proposition(u32),
    /// Diagrams are monotone in these variables.
    Holds(Term),
    /// This `U` term was put off by the step to that position. Diagrams are monotone in these too.
    Postponed(Term),
}

/// What one step asks of the current letter and of later positions, as a diagram. Two duties with the
/// same unfolding mean the same, so it serves as the identity of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Unfolding(pub(super) LabelId);

pub(super) struct Unfolder<'a, 'b> {
    pub(super) terms: &'a mut Terms<'b>,
    /// The variables below this one are the propositions of the current letter.
    first_later: u32,
    /// The variables of one layer.
    claims: Vec<Claim>,
    places: HashMap<Claim, u32>,
    /// The unfolding of "true": the current and the next letter are among those that matter.
    pub(super) anything: Unfolding,
    /// The diagram of a term that many positions ahead.
    diagrams: HashMap<(Term, u32), LabelId>,
    /// Each node of a duty, a position further on.
    stepped: HashMap<LabelId, LabelId>,
}

impl<'a, 'b> Unfolder<'a, 'b> {
    /// For the subterms of `roots`, on words made of `letters`, over that many `propositions`.
    /// Unfoldings tell which `U` terms they put off only if `with_postponed`.
    pub(super) fn new(
        terms: &'a mut Terms<'b>,
        roots: &[Term],
        propositions: u32,
        letters: LabelId,
        with_postponed: bool,
    ) -> Result<Self> {
        // A state stands beside a proposition that it reads, to keep related variables together.
        terms.budget.spend(propositions as usize)?;
        let mut claims: Vec<(u32, Claim)> = (0..propositions).map(|p| (p, Claim::Proposition(p))).collect();
        let mut beside: HashMap<Term, u32> = HashMap::default();
        for term in terms.subterms(roots)? {
            let shape = terms.shape(term);
            let proposition = match shape {
                Shape::Now(label) if !label.is_constant() => terms.labels.decision(label).proposition,
                _ => shape.clone().operands().iter().map(|operand| beside[operand]).max().unwrap_or(0),
            };
            beside.insert(term, proposition);
            if matches!(shape, Shape::Until(..) | Shape::Release(..)) {
                claims.push((proposition, Claim::Holds(term)));
            }
            if matches!(shape, Shape::Until(..)) && with_postponed {
                claims.push((proposition, Claim::Postponed(term)));
            }
        }
        claims.sort_by_key(|&(proposition, _)| proposition);
        let claims: Vec<Claim> = claims.into_iter().map(|(_, claim)| claim).collect();
        let mut unfolder = Self {
            terms,
            first_later: propositions,
            places: claims.iter().copied().zip(0..).collect(),
            claims,
            anything: Unfolding(letters),
            diagrams: HashMap::default(),
            stepped: HashMap::default(),
        };
        let next_letters = unfolder.ahead(letters, 1)?;
        unfolder.anything.0 = unfolder.and(letters, next_letters)?;
        Ok(unfolder)
    }

    pub(super) fn labels(&self) -> &Labels {
        &self.terms.labels
    }

    pub(super) fn and(&mut self, a: LabelId, b: LabelId) -> Result<LabelId> {
        self.terms.labels.and(a, b, self.terms.budget)
    }

    pub(super) fn or(&mut self, a: LabelId, b: LabelId) -> Result<LabelId> {
        self.terms.labels.or(a, b, self.terms.budget)
    }

    /// The `U` terms that can be put off.
    pub(super) fn postponable(&self) -> impl Iterator<Item = Term> {
        self.claims
            .iter()
            .filter_map(|&claim| if let Claim::Postponed(term) = claim { Some(term) } else { None })
    }

    /// What a variable of a duty says, and of how many positions ahead.
    pub(super) fn claim(&self, variable: u32) -> (Claim, u32) {
        let (offset, width) = (variable - self.first_later, self.claims.len() as u32);
        (self.claims[(offset % width) as usize], 1 + offset / width)
    }

    fn variable(&self, claim: Claim, ahead: u32) -> Result<u32> {
        let layer = u64::from(ahead - 1) * self.claims.len() as u64;
        let variable = u32::try_from(layer + u64::from(self.first_later + self.places[&claim])).ok();
        variable
            .filter(|&variable| variable != NONE)
            .ok_or_else(|| Error::invalid("the formula has too many subformulas for how far it looks ahead"))
    }

    fn claimed(&mut self, claim: Claim, ahead: u32) -> Result<LabelId> {
        let variable = self.variable(claim, ahead)?;
        Ok(self.terms.labels.literal(variable, true))
    }

    /// A condition on the current letter as one on a later letter.
    fn ahead(&mut self, label: LabelId, ahead: u32) -> Result<LabelId> {
        self.substitute(label, &mut HashMap::default(), |unfolder, proposition, low, high| {
            let variable = unfolder.variable(Claim::Proposition(proposition), ahead)?;
            Ok(unfolder.terms.labels.branch(variable, low, high))
        })
    }

    /// Rebuilds a diagram from the bottom up, where `node` makes a node from its variable and its new children.
    fn substitute(
        &mut self,
        root: LabelId,
        done: &mut HashMap<LabelId, LabelId>,
        mut node: impl FnMut(&mut Self, u32, LabelId, LabelId) -> Result<LabelId>,
    ) -> Result<LabelId> {
        let known = |done: &HashMap<_, _>, label: LabelId| {
            if label.is_constant() { Some(label) } else { done.get(&label).copied() }
        };
        if let Some(result) = known(done, root) {
            return Ok(result);
        }
        let mut pending = vec![root];
        while let Some(&label) = pending.last() {
            self.terms.budget.spend(2)?;
            let test = self.labels().decision(label);
            match (known(done, test.low), known(done, test.high)) {
                (None, _) => pending.push(test.low),
                (_, None) => pending.push(test.high),
                (Some(low), Some(high)) => {
                    done.insert(label, node(self, test.proposition, low, high)?);
                    pending.pop();
                }
            }
        }
        Ok(done[&root])
    }

    pub(super) fn unfold_term(&mut self, root: Term) -> Result<Unfolding> {
        let mut pending = vec![(root, 0)];
        while let Some(&(term, ahead)) = pending.last() {
            if self.diagrams.contains_key(&(term, ahead)) {
                pending.pop();
                continue;
            }
            let (shape, waiting) = (self.terms.shape(term), pending.len());
            let operands = match shape {
                Shape::Next(operand) => vec![(operand, ahead + 1)],
                Shape::Until(..) | Shape::Release(..) if ahead > 0 => {
                    Vec::from_iter(self.chained(term).map(|inner| (inner, ahead)))
                }
                Shape::Until(a, b) | Shape::Release(a, b) => vec![(a, 0), (b, 0), (term, 1)],
                Shape::Iff(a, b) => [a, b, !a, !b].map(|operand| (operand, ahead)).into(),
                _ => shape.clone().operands().into_iter().map(|operand| (operand, ahead)).collect(),
            };
            self.terms.budget.spend(operands.len() + 1)?;
            pending.extend(operands.iter().filter(|operand| !self.diagrams.contains_key(operand)));
            if pending.len() == waiting {
                let operands = operands.iter().map(|operand| self.diagrams[operand]).collect();
                let mut diagram = self.diagram(term, ahead, operands)?;
                if ahead == 0 {
                    diagram = self.and(diagram, self.anything.0)?;
                }
                self.diagrams.insert((term, ahead), diagram);
            }
        }
        Ok(Unfolding(self.diagrams[&(root, 0)]))
    }

    /// The right operand, if it has the same operator. `b` implies `a U b`, and `a R b` implies `b`. With that
    /// written into the diagrams, a chain `a U (b U (c U ...))` has a duty for each link and not for each set
    /// of links. Where `U` terms are guessed, it would only add guesses.
    fn chained(&self, term: Term) -> Option<Term> {
        let inner = *self.terms.shape(term).operands().last()?;
        match (self.terms.shape(term), self.terms.shape(inner)) {
            (Shape::Until(..), Shape::Until(..)) if !self.places.contains_key(&Claim::Postponed(term)) => {
                Some(inner)
            }
            (Shape::Release(..), Shape::Release(..)) => Some(inner),
            _ => None,
        }
    }

    fn diagram(&mut self, term: Term, ahead: u32, mut operands: Vec<LabelId>) -> Result<LabelId> {
        match self.terms.shape(term) {
            Shape::Now(label) if ahead == 0 => Ok(label),
            Shape::Now(label) => self.ahead(label, ahead),
            Shape::Next(_) => Ok(operands[0]),
            shape @ (Shape::And(_) | Shape::Or(_)) => {
                let join = if matches!(shape, Shape::And(_)) { Self::and } else { Self::or };
                operands.sort_by_key(|&operand| self.labels().decision(operand).proposition);
                let last = operands.pop().expect("a junction has operands");
                operands.into_iter().try_rfold(last, |joined, operand| join(self, joined, operand))
            }
            Shape::Iff(..) => {
                let (both, neither) =
                    (self.and(operands[0], operands[1])?, self.and(operands[2], operands[3])?);
                self.or(both, neither)
            }
            shape @ (Shape::Until(..) | Shape::Release(..)) if ahead > 0 => {
                let join = if matches!(shape, Shape::Until(..)) { Self::or } else { Self::and };
                let holds = self.claimed(Claim::Holds(term), ahead)?;
                operands.into_iter().try_fold(holds, |holds, inner| join(self, holds, inner))
            }
            Shape::Until(..) => {
                let mut again = operands[2];
                if self.places.contains_key(&Claim::Postponed(term)) {
                    let postponed = self.claimed(Claim::Postponed(term), 1)?;
                    again = self.and(again, postponed)?;
                }
                let waits = self.and(operands[0], again)?;
                self.or(operands[1], waits)
            }
            Shape::Release(..) => {
                let ends_or_again = self.or(operands[0], operands[2])?;
                self.and(operands[1], ends_or_again)
            }
        }
    }

    /// Moves on to the next position. The duty must not tell what was postponed.
    pub(super) fn unfold(&mut self, duty: LabelId) -> Result<Unfolding> {
        let mut stepped = std::mem::take(&mut self.stepped);
        let diagram = self.substitute(duty, &mut stepped, Self::step)?;
        self.stepped = stepped;
        self.and(diagram, self.anything.0).map(Unfolding)
    }

    /// One node of a duty a position further on, whose children are that already.
    fn step(&mut self, variable: u32, low: LabelId, high: LabelId) -> Result<LabelId> {
        let earlier = match self.claim(variable) {
            (_, 2..) => variable - self.claims.len() as u32,
            (Claim::Proposition(proposition), _) => proposition,
            (Claim::Holds(term), _) => {
                let holds = self.unfold_term(term)?;
                let with_it = self.and(holds.0, high)?;
                return self.or(low, with_it);
            }
            (Claim::Postponed(_), _) => unreachable!("what was postponed marks an edge, and is no duty"),
        };
        self.choose(earlier, low, high)
    }

    /// "If `variable` then `high` else `low`", wherever the variable stands in the order.
    pub(super) fn choose(&mut self, variable: u32, low: LabelId, high: LabelId) -> Result<LabelId> {
        if [low, high].iter().all(|&child| variable < self.labels().decision(child).proposition) {
            return Ok(self.terms.labels.branch(variable, low, high));
        }
        let [unset, set] = [false, true].map(|value| self.terms.labels.literal(variable, value));
        let (low, high) = (self.and(unset, low)?, self.and(set, high)?);
        self.or(low, high)
    }
}
