//! Finds the Streett pairs of a condition, however it is spelled.
//!
//! A condition has Streett pairs exactly if its accepting sets are closed under union. Where the
//! formula is a conjunction of clauses with at most one `Fin` each, possibly with atoms factored out
//! as in parity, those are the pairs. Other parts are decided by their meaning on the colours in use.

use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::id::sorted_set;
use crate::base::rows::Rows;
use crate::cycles::acd::Acd;
use crate::cycles::digraph::loops;
use crate::working::condition::{Condition, finite_marks, operands};
use crate::working::ela::Ela;
use crate::working::ids::MarkSet;
use crate::working::marks::MarkSets;

/// For each pair, a run that sees one of its requests infinitely often must do so with one of its
/// grants. Both are sorted colours. Pairs are numbered from 1; "pair 0" is empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Streett {
    requests: Rows<MarkSet>,
    grants: Rows<MarkSet>,
}

impl Streett {
    /// `algorithm` is named in the error if there are no pairs.
    pub(super) fn new(ela: &Ela, algorithm: &str, budget: &Budget) -> Result<Self> {
        let colours = sorted_set(ela.graph.edges().iter().map(|edge| edge.colour));
        let mut finder = Finder { marks: &ela.marks, colours, pairs: Self::default(), budget };
        if let Condition::Formula(formula) = &ela.condition
            && finder.add_by_form(formula.terms())?
        {
            return Ok(finder.pairs);
        }
        // A conjunction can be closed under union even though one of its parts is not.
        finder.pairs = Self::default();
        if finder.add_by_meaning(&ela.condition)? {
            return Ok(finder.pairs);
        }
        let cause = "in this one the union of two accepting sets can reject";
        Err(Error::invalid(format!("the algorithm `{algorithm}` needs a Streett condition, and {cause}"))
            .with_help("the algorithm `auto` takes any condition"))
    }

    pub(super) fn len(&self) -> u32 {
        self.requests.len() as u32
    }

    pub(super) fn requests(&self, pair: u32, colour: MarkSet) -> bool {
        pair > 0 && self.requests[pair - 1].binary_search(&colour).is_ok()
    }

    pub(super) fn grants(&self, pair: u32, colour: MarkSet) -> bool {
        pair > 0 && self.grants[pair - 1].binary_search(&colour).is_ok()
    }
}

struct Finder<'a> {
    marks: &'a MarkSets,
    colours: Vec<MarkSet>,
    pairs: Streett,
    budget: &'a Budget,
}

impl Finder<'_> {
    /// Adds pairs for a formula part by part, unless one of the parts has none.
    fn add_by_form(&mut self, formula: &[Term]) -> Result<bool> {
        // A pending part stands in a disjunction with that many of the first `atoms`.
        let (mut pending, mut atoms) = (vec![(formula, 0)], Vec::new());
        while let Some((part, outer)) = pending.pop() {
            self.budget.spend(part.len() + outer)?;
            atoms.truncate(outer);
            let disjuncts = match part[part.len() - 1] {
                Term::And(_) => {
                    pending.extend(operands(part).into_iter().rev().map(|conjunct| (conjunct, outer)));
                    continue;
                }
                Term::Or(_) => operands(part),
                _ => vec![part],
            };
            let (simple, compound): (Vec<_>, Vec<_>) =
                disjuncts.into_iter().partition(|part| part.len() == 1);
            atoms.extend(simple.concat());
            match (&compound[..], &sorted_set(finite_marks(&atoms))[..]) {
                _ if atoms.contains(&Term::Constant(true)) => {}
                ([conjunction], [] | [_]) => pending.push((*conjunction, atoms.len())),
                ([], request @ ([] | [_])) => self.add_clause(request.first().copied(), &atoms)?,
                _ => {
                    let operator = Term::Or((atoms.len() + compound.len()) as u32);
                    let terms = atoms.iter().copied().chain(compound.concat()).chain([operator]);
                    if !self.add_by_meaning(&Condition::Formula(Acceptance::from_terms(0, terms)))? {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Adds the pair for a disjunction of atoms whose only `Fin`, if any, is that of `request`.
    fn add_clause(&mut self, request: Option<u32>, atoms: &[Term]) -> Result<()> {
        self.colours.iter().try_for_each(|_| self.budget.spend(atoms.len()))?;
        let all_marks = self.marks;
        let has = |colour: MarkSet, mark: u32| all_marks[colour].binary_search(&mark).is_ok();
        self.add_pair(
            |colour| request.is_none_or(|mark| has(colour, mark)),
            |colour| {
                atoms
                    .iter()
                    .any(|atom| matches!(*atom, Term::Atom { set, infinitely: true, .. } if has(colour, set)))
            },
        )
    }

    /// Adds a pair for each rejecting set in the condition's Zielonka tree, unless one of those has
    /// two maximal accepting subsets: a run that stays in the set must stay in its accepting subset.
    fn add_by_meaning(&mut self, condition: &Condition) -> Result<bool> {
        let marks = self.marks;
        let mut tree = Acd::new(&loops(&self.colours), marks, condition, self.budget)?;
        let (mut pending, mut seen) = (tree.roots.clone(), HashSet::default());
        while let Some(number) = pending.pop() {
            let children = tree.children(number, self.budget)?.to_vec();
            let node = tree.node(number);
            if !node.accepting {
                if children.len() > 1 {
                    return Ok(false);
                }
                let inside = |colour: MarkSet| node.allows(&marks[colour]);
                let safe =
                    |colour: MarkSet| children.iter().any(|&child| tree.node(child).allows(&marks[colour]));
                self.add_pair(|colour| inside(colour) && !safe(colour), |colour| !inside(colour))?;
            }
            pending.extend(children.into_iter().filter(|&child| seen.insert(child)));
        }
        Ok(true)
    }

    fn add_pair(
        &mut self,
        requests: impl Fn(MarkSet) -> bool,
        grants: impl Fn(MarkSet) -> bool,
    ) -> Result<()> {
        self.budget.spend(self.colours.len())?;
        let colours = self.colours.iter().copied();
        self.pairs.requests.push_row(&Vec::from_iter(colours.clone().filter(|&colour| requests(colour))));
        self.pairs.grants.push_row(&Vec::from_iter(colours.filter(|&colour| grants(colour))));
        Ok(())
    }
}
