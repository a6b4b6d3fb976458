//! The disjunctive normal form of an acceptance formula, where it is small.

use crate::automaton::acceptance::{Acceptance, Term};
use crate::base::budget::Budget;
use crate::base::error::Result;

const ALLOWANCE: u64 = 1 << 18;

/// Sorted atoms: a mark, and whether it must be seen infinitely often.
type Clause = Vec<(u32, bool)>;

/// Satisfiable conjunctions of atoms whose disjunction is the formula, none implying another.
/// `None` if some part of the formula needs more than `most`, or they take long to find.
pub(crate) fn clauses(formula: &Acceptance, most: usize, budget: &Budget) -> Result<Option<Vec<Acceptance>>> {
    let end = budget.work() + ALLOWANCE;
    let mut operands: Vec<Vec<Clause>> = Vec::new();
    for &term in formula.terms() {
        let (count, mut result) = match term {
            Term::Constant(value) => (0, vec![Clause::new(); usize::from(value)]),
            Term::Atom { set, infinitely, .. } => (0, vec![vec![(set, infinitely)]]),
            Term::And(count) => (count, vec![Clause::new()]),
            Term::Or(count) => (count, Vec::new()),
        };
        for operand in operands.drain(operands.len() - count as usize..) {
            let additions = match term {
                Term::And(_) => std::mem::take(&mut result)
                    .iter()
                    .flat_map(|a| operand.iter().filter_map(|b| conjoin(a, b)))
                    .collect(),
                _ => operand,
            };
            for clause in additions {
                budget.spend(clause.len() * (1 + result.len()))?;
                if !result.iter().any(|other| implies(&clause, other)) {
                    result.retain(|other| !implies(other, &clause));
                    result.push(clause);
                }
                if result.len() > most || budget.work() > end {
                    return Ok(None);
                }
            }
        }
        operands.push(result);
    }
    let conjunction = |clause: &Clause| {
        let atoms =
            clause.iter().map(|&(set, infinitely)| Term::Atom { set, infinitely, complemented: false });
        Acceptance::from_terms(0, atoms.chain([Term::And(clause.len() as u32)]))
    };
    Ok(Some(operands[0].iter().map(conjunction).collect()))
}

fn implies(stronger: &Clause, weaker: &Clause) -> bool {
    weaker.iter().all(|atom| stronger.binary_search(atom).is_ok())
}

fn conjoin(left: &Clause, right: &Clause) -> Option<Clause> {
    let mut both = [left.as_slice(), right].concat();
    both.sort_unstable();
    both.dedup();
    both.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(both)
}
