//! Gives each edge its lowest priority (Carton and Maceiras), and drops states with an empty language.

use std::ops::Deref;

use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::base::id::{Id, IdVec, sorted_set};
use crate::cycles::cycle::{Cutter, Cycle};
use crate::cycles::parity::Least;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::graph::Graph;
use crate::working::ids::{Class, Priority, State};

/// An automaton in which each state accepts some word, and each edge has its lowest priority: the depth of
/// the deepest cycle of the decomposition that holds it, counted from 0 in an accepting component and
/// from 1 in a rejecting one. Edges between components have 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Normalized(Dpa);

impl Normalized {
    pub(crate) fn new(mut dpa: Dpa, cx: Context) -> Result<Self> {
        let mut cutter = Cutter::default();
        let (cycles, components) = (cutter.cycles(dpa.graph(), cx.budget)?, cutter.take_components());
        let mut accepting = components.table(false);
        dpa.graph_mut().recolour(|_, _| Priority::ACCEPT);
        for cycle in cycles {
            let component = components.of(cycle.first());
            accepting[component] = lower(cycle, dpa.graph_mut(), &mut cutter, cx.budget)?;
        }
        let useful = components.reaching(dpa.graph(), |state| accepting[components.of(state)], cx.budget)?;
        if useful.contains(&false) {
            dpa.redirect(|state| if useful[state] { state } else { State::NONE }, cx)?;
        }
        Ok(Self(dpa))
    }

    pub(super) fn set_classes(&mut self, classes: IdVec<State, Class>) {
        self.0 = Dpa::new(std::mem::take(&mut self.0).into_graph(), classes);
    }

    pub(crate) fn into_dpa(self) -> Dpa {
        self.0
    }
}

impl Deref for Normalized {
    type Target = Dpa;

    fn deref(&self) -> &Dpa {
        &self.0
    }
}

/// Writes the lowest priorities of a component into `graph`, and says whether any cycle in it accepts.
fn lower(
    component: Cycle<Priority>,
    graph: &mut Graph<Priority>,
    cutter: &mut Cutter,
    budget: &Budget,
) -> Result<bool> {
    let (mut pending, mut accepts) = (vec![(component, Priority::ACCEPT)], false);
    while let Some((cycle, outer)) = pending.pop() {
        budget.spend(cycle.arcs().len())?;
        let least = Least::of(cycle.colours());
        let priority = outer.raised_to(least.accepts());
        accepts |= least.accepts();
        if priority != outer {
            cycle.arcs().iter().for_each(|arc| graph.set_colour(arc.edge(), priority));
        }
        if let Some(floor) = least.floor(!least.accepts()) {
            let inner = cutter.cut(&cycle, |colour| colour >= floor, budget)?;
            pending.extend(inner.into_iter().map(|inner| (inner, priority)));
        }
    }
    Ok(accepts)
}

/// In ascending order.
pub(crate) fn priorities_in_use(graph: &Graph<Priority>) -> Vec<Priority> {
    let (mut small, mut large) = (0u64, HashSet::default());
    for edge in graph.edges() {
        if Cutoff::SmallPriority.is_exceeded_by(edge.colour.index()) {
            large.insert(edge.colour);
        } else {
            small |= 1 << edge.colour.index();
        }
    }
    let highest = small.checked_ilog2().map_or(0, |highest| highest.index() + 1);
    sorted_set(Priority::below(highest).filter(|priority| small >> priority.index() & 1 == 1).chain(large))
}
