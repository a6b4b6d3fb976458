//! The union of two deterministic parity automata: their product, paritized.

use super::paritize::paritize;
use crate::analysis::alphabet::Letters;
use crate::analysis::condition::{Condition, shifted};
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Edge, Graph};
use crate::analysis::nfa::Nfa;
use crate::analysis::pairs::Pairs;
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::base::NONE;
use crate::base::error::Result;
use crate::base::rows::Rows;

/// The priority of a side whose run has ended.
const DEAD: u32 = 1;

/// Both automata must have states, and priorities without large gaps.
pub(crate) fn union(left: &Dpa, right: &Dpa, cx: Context) -> Result<Dpa> {
    let (mut states, mut colours) = (Pairs::default(), Pairs::default());
    let (mut graph, mut row) = (Graph::default(), Vec::new());
    let (mut left_row, mut right_row) = (Vec::new(), Vec::new());
    states.number(0, 0);
    while let Some(&(p, q)) = states.list().get(graph.len()) {
        total_row(left, p, &mut left_row, cx)?;
        total_row(right, q, &mut right_row, cx)?;
        cx.budget.spend(left_row.len() * right_row.len())?;
        for (a, b) in left_row.iter().flat_map(|a| right_row.iter().map(move |b| (a, b))) {
            let letters = cx.alphabet.and(a.letters, b.letters, cx.budget)?;
            if letters.is_empty() || (a.target, b.target) == (NONE, NONE) {
                continue;
            }
            row.push(Edge {
                letters,
                target: states.number(a.target, b.target),
                colour: colours.number(a.colour, b.colour),
            });
        }
        cx.budget.check_states(states.list().len())?;
        cx.budget.reserve(states.growth())?;
        cx.append_row(&mut graph, &mut row)?;
    }

    let offset = colours.list().iter().map(|&(priority, _)| priority + 1).max().unwrap_or(0);
    let count = colours.list().iter().map(|&(_, priority)| priority + 1).max().unwrap_or(0);
    let second = shifted(&Acceptance::parity(Parity::MinEven, count), offset);
    let condition =
        Condition::Formula(Acceptance::any([Acceptance::parity(Parity::MinEven, offset), second]));
    let mut marks = Rows::default();
    colours.list().iter().for_each(|&(a, b)| marks.push_row(&[a, b + offset]));

    let mut classes = Pairs::default();
    let class = |side: &Dpa, state: u32| side.classes.get(state as usize).copied().unwrap_or(NONE);
    let class_of: Vec<u32> =
        states.list().iter().map(|&(p, q)| classes.number(class(left, p), class(right, q))).collect();
    drop(states);
    let mut result = paritize(&Nfa { initial: vec![0], graph, marks, condition }, cx)?;
    result.classes.iter_mut().for_each(|state| *state = class_of[*state as usize]);
    Ok(result)
}

/// The edges of a state, with one to [`NONE`] for the missing letters. [`NONE`] has only that one.
fn total_row(dpa: &Dpa, state: u32, row: &mut Vec<Edge>, cx: Context) -> Result<()> {
    row.clear();
    if state != NONE {
        row.extend(&dpa.graph[state]);
    }
    let letters = cx.alphabet.and_not(cx.alphabet.all(), cx.domain(row)?, cx.budget)?;
    if letters != Letters::NONE {
        row.push(Edge { letters, target: NONE, colour: DEAD });
    }
    Ok(())
}
