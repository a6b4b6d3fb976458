//! Gives a parity automaton a Rabin, Streett, Büchi or co-Büchi condition, on the same states and edges.
//!
//! A Rabin condition needs a pair for each accepting priority, and a Streett condition one for each rejecting
//! priority. Those are the *counted* ones. Components share their pairs, so with the lowest priorities the
//! number of pairs is that of the counted cycles in the longest chain of alternating cycles. No condition on
//! this graph can do with fewer.

use crate::automaton::acceptance::Acceptance;
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::id::IdVec;
use crate::cycles::components::{Component, Components};
use crate::options::AcceptanceForm;
use crate::working::context::Context;
use crate::working::graph::Graph;
use crate::working::ids::Priority;

/// The marks for the priorities of one graph.
///
/// A priority's *level* is `2i+2` if it is the counted one of pair `i`, and `2i+1` if it outweighs those of
/// the pairs from `i` on.
pub(super) struct Pairs {
    /// Whether the counted priorities reject.
    is_dual: bool,
    /// Whether there is one set, for the counted priority, and nothing that outweighs it.
    is_single_set: bool,
    count: u32,
}

impl Pairs {
    /// Shifts the priorities of each component, which must be its lowest ones, to share the pairs.
    pub(super) fn new(graph: &mut Graph<Priority>, form: AcceptanceForm, cx: Context) -> Result<Self> {
        debug_assert!(form != AcceptanceForm::Parity);
        let is_dual = matches!(form, AcceptanceForm::Streett | AcceptanceForm::CoBuchi);
        let components = Components::of_graph(graph, cx.budget)?;
        let ranges = priority_ranges(graph, &components);
        let level = |priority: Priority, lowest: Priority| {
            priority.number() - lowest.number() + if lowest.accepts() != is_dual { 2 } else { 1 }
        };
        let cyclic = ranges.iter().filter(|&&(lowest, _)| lowest != Priority::NONE);
        let spans = cyclic.map(|&(lowest, highest)| (level(lowest, lowest), level(highest, lowest)));
        let count = spans.clone().map(|(_, highest)| highest / 2).max().unwrap_or(0);
        let is_single_set = matches!(form, AcceptanceForm::Buchi | AcceptanceForm::CoBuchi);
        if is_single_set && (count > 1 || spans.clone().any(|(lowest, highest)| lowest == 1 && highest > 1)) {
            return Err(inexpressible(is_dual));
        }
        graph.recolour(|source, edge| {
            let (lowest, highest) = ranges[components.of(source)];
            // Where no counted priority can recur, no mark is needed to outweigh one.
            let matters = components.same(source, edge.target) && level(highest, lowest) > 1;
            Priority::from_number(
                u32::from(is_dual) + if matters { level(edge.colour, lowest) } else { 2 * count + 1 },
            )
        });
        Ok(Self { is_dual, is_single_set, count })
    }

    /// The condition and its `acc-name:`.
    pub(super) fn acceptance(&self) -> (Acceptance, String) {
        match (self.is_single_set, self.is_dual) {
            (true, false) => (Acceptance::inf(0), "Buchi".into()),
            (true, true) => (Acceptance::fin(0), "co-Buchi".into()),
            (false, false) => (Acceptance::rabin(self.count), format!("Rabin {}", self.count)),
            (false, true) => (Acceptance::streett(self.count), format!("Streett {}", self.count)),
        }
    }

    /// In ascending order. Pair `i` has set `2i` under `Fin` and set `2i+1` under `Inf`.
    pub(super) fn marks(&self, priority: Priority) -> Vec<u32> {
        let level = priority.number().saturating_sub(self.is_dual.into());
        let (counted_set, outweighing_set) = if self.is_dual { (0, 1) } else { (1, 0) };
        match (level > 0 && level.is_multiple_of(2), self.is_single_set) {
            (true, true) => vec![0],
            (true, false) => vec![level - 2 + counted_set],
            (false, true) => Vec::new(),
            (false, false) => (level / 2..self.count).map(|pair| 2 * pair + outweighing_set).collect(),
        }
    }
}

/// The lowest and the highest priority within each component. The lowest is `NONE` where there is no cycle.
pub(super) fn priority_ranges(
    graph: &Graph<Priority>,
    components: &Components,
) -> IdVec<Component, (Priority, Priority)> {
    let mut ranges = components.table((Priority::NONE, Priority::ACCEPT));
    for (source, edge) in components.inner_edges(graph) {
        let (lowest, highest) = &mut ranges[components.of(source)];
        (*lowest, *highest) = (edge.colour.min(*lowest), edge.colour.max(*highest));
    }
    ranges
}

fn inexpressible(is_dual: bool) -> Error {
    let kind = if is_dual { "co-Büchi" } else { "Büchi" };
    Error::new(ErrorKind::Inexpressible, format!("the language has no deterministic {kind} automaton"))
        .with_help("every language has one with a parity, Rabin or Streett condition")
}
