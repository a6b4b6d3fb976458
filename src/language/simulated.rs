//! Proves inclusion without determinizing, where one automaton simulates the other.

use crate::analysis::components::Components;
use crate::analysis::graph::{Context, Edge};
use crate::analysis::nfa::Nfa;
use crate::analysis::simulation::{ColourOrder, simulation};
use crate::base::error::Result;

/// Whether it can be shown within `allowance` steps that `right` has an answer to each edge of `left`,
/// with marks that are at least as good. The marks can be compared only if the formulas are the same.
pub(super) fn is_simulated(left: &Nfa, right: &Nfa, allowance: usize, cx: Context) -> Result<bool> {
    let states = left.len() + right.len();
    if left.condition.formula() != right.condition.formula() || states.saturating_mul(states) / 8 >= allowance
    {
        return Ok(false);
    }
    let (mut both, offset, colours) = (left.clone(), left.len() as u32, left.marks.len() as u32);
    for row in right.graph.iter() {
        cx.budget.spend(row.len())?;
        for edge in row {
            both.graph.push(Edge { target: offset + edge.target, colour: colours + edge.colour, ..*edge });
        }
        both.graph.end_row();
    }
    right.marks.iter().for_each(|marks| both.marks.push_row(marks));
    let Some(order) = ColourOrder::new(&both, cx.budget)? else { return Ok(false) };
    let components = Components::of_graph(&both.graph, cx.budget)?;
    // No run takes an edge between components twice, so its marks do not matter.
    let answers = |edge: &Edge, source: u32, answer: &Edge| {
        order.at_most(edge.colour, answer.colour)
            || components.of[source as usize] != components.of[answer.target as usize]
    };
    let Some(above) = simulation(&both, &components, answers, allowance, cx)? else { return Ok(false) };
    Ok(left
        .initial
        .iter()
        .all(|&state| right.initial.iter().any(|&other| above.contains(state, offset + other))))
}
