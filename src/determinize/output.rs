//! Turns a working automaton into the public one, in the form that the options ask for.

use crate::analysis::components::Components;
use crate::analysis::dpa::Dpa;
use crate::analysis::graph::{Context, Graph};
use crate::automaton::acceptance::{Acceptance, Parity};
use crate::automaton::{Automaton, Header, NO_MARKS, StoredEdge};
use crate::base::error::Result;
use crate::base::{HashMap, NONE};
use crate::construct::state_based::move_priorities_to_states;
use crate::options::Options;
use crate::reduce::priorities::priorities_in_use;

/// If `reduced`, the priorities of each component must be its lowest ones.
pub(super) fn parity_automaton(
    mut dpa: Dpa,
    header: &Header,
    options: &Options,
    reduced: bool,
    cx: Context,
) -> Result<Automaton> {
    if options.complete {
        dpa.complete(cx)?;
    }
    let mut graph = dpa.graph;
    if graph.len() == 0 {
        graph.end_row();
    }
    let kind = options.parity.unwrap_or_default();
    if reduced {
        align_components(&mut graph, cx)?;
    }
    if options.state_based {
        graph = move_priorities_to_states(&graph, cx)?;
    }
    let palette = Palette::new(&graph, kind, options.colored);
    let mut automaton = export(
        &graph,
        header,
        Acceptance::parity(kind, palette.count),
        |priority| palette.colour(priority),
        cx,
    )?;
    automaton.acceptance_name = Some(format!("parity {kind} {}", palette.count));
    if options.state_based {
        let dead_end = if options.colored { automaton.mark_sets.intern(&[0]) } else { NO_MARKS };
        automaton.state_marks =
            automaton.edges.iter().map(|row| row.first().map_or(dead_end, |edge| edge.marks)).collect();
    }
    Ok(automaton)
}

/// The automaton of a deterministic graph, where `marks` gives the sorted marks for a colour.
pub(super) fn export<M: IntoIterator<Item = u32>>(
    graph: &Graph,
    header: &Header,
    acceptance: Acceptance,
    marks: impl Fn(u32) -> M,
    cx: Context,
) -> Result<Automaton> {
    let mut automaton = Automaton::blank(header.clone(), Default::default(), acceptance);
    let (mut exporter, mut mark_sets) = (cx.alphabet.exporter(), HashMap::default());
    for row in graph.iter() {
        cx.budget.spend(row.len() + 1)?;
        for edge in row {
            let marks = *mark_sets
                .entry(edge.colour)
                .or_insert_with(|| automaton.mark_sets.intern(&Vec::from_iter(marks(edge.colour))));
            automaton.edges.push(StoredEdge {
                label: exporter.label(edge.letters, cx.budget)?,
                target: edge.target,
                marks,
            });
        }
        automaton.edges.end_row();
    }
    automaton.labels = exporter.labels;
    automaton.initial.push(0);
    Ok(automaton)
}

/// Shifts the priorities of the components so that together they need the fewest, and gives the
/// edges between components one that is in use anyway.
fn align_components(graph: &mut Graph, cx: Context) -> Result<()> {
    let components = Components::of_graph(graph, cx.budget)?;
    let component = |state: u32| components.of[state as usize] as usize;
    let mut ranges = vec![(NONE, 0); components.count];
    for (source, edge) in
        graph.entries().filter(|&(source, edge)| component(source) == component(edge.target))
    {
        let (lowest, highest) = &mut ranges[component(source)];
        (*lowest, *highest) = (edge.colour.min(*lowest), edge.colour.max(*highest));
    }
    let shift = |lowest: u32, base: u32| if lowest < base { 2 } else { 0 };
    let top = |base: u32| {
        let cyclic = ranges.iter().filter(|&&(lowest, _)| lowest != NONE);
        cyclic.map(|&(lowest, highest)| highest + shift(lowest, base)).max().unwrap_or(base)
    };
    let base = u32::from(top(1) <= top(0));
    let top = top(base);
    for source in 0..graph.len() as u32 {
        let (lowest, _) = ranges[component(source)];
        for edge in &mut graph[source] {
            edge.colour = if component(source) == component(edge.target) {
                edge.colour + shift(lowest, base)
            } else {
                top
            };
        }
    }
    Ok(())
}

/// The colours of one kind of parity condition for the priorities of a graph.
struct Palette {
    /// Each priority in use, in ascending order, with its colour.
    colours: Vec<(u32, Option<u32>)>,
    count: u32,
}

impl Palette {
    fn new(graph: &Graph, kind: Parity, colored: bool) -> Self {
        let mut priorities = priorities_in_use(graph);
        if priorities.is_empty() {
            priorities.push(1);
        }
        if kind.is_max() {
            priorities.reverse();
        }
        // An edge without a colour counts as having the one after the last, or under `max` -1.
        let mut level = if kind.is_max() && !colored { -1 } else { 0i64 };
        let mut levels = Vec::new();
        for &priority in &priorities {
            level += (level + i64::from(priority) + i64::from(kind.is_odd())).rem_euclid(2);
            levels.push(level);
        }
        let count = (level + i64::from(colored || kind.is_max())) as u32;
        let colour = |level: i64| u32::try_from(level).ok().filter(|&colour| colour < count);
        let mut colours: Vec<_> = priorities.into_iter().zip(levels.into_iter().map(colour)).collect();
        colours.sort_unstable();
        Self { colours, count }
    }

    fn colour(&self, priority: u32) -> Option<u32> {
        self.colours[self.colours.partition_point(|&(other, _)| other < priority)].1
    }
}
