//! Reads the trees of each construction into the form that a trace shows.

use super::record::{Hope, Node, Run, Step, Wait};
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::id::{Id, sorted_set};
use crate::construct::explore::Construction;
use crate::construct::hope::guide::{Guide, HopeId};
use crate::construct::hope::step::Fate;
use crate::construct::hope::trees::HopeTrees;
use crate::construct::place_set::PlaceSet;
use crate::construct::subsets::Move;
use crate::construct::textbook::rules::Rules;
use crate::construct::textbook::trees::Textbook;
use crate::working::ela::Ela;
use crate::working::ids::{Priority, State};

pub(super) trait Traced: Construction {
    /// Shows the `tree` that was made last, at the start or by a step with this `priority`.
    fn show(
        &mut self,
        reachable: &[State],
        tree: &[u8],
        priority: Option<u32>,
        budget: &Budget,
    ) -> Result<Step>;
}

impl Traced for Textbook<'_> {
    fn show(
        &mut self,
        reachable: &[State],
        _: &[u8],
        priority: Option<u32>,
        budget: &Budget,
    ) -> Result<Step> {
        let (outcome, of_states) = (self.outcome(), matches!(self.rules(), Rules::Published));
        // The hope of each node on the path to the current one.
        let (mut hopes, mut nodes) = (vec![vec![(1, self.indices())]], Vec::new());
        for survivor in &outcome.survivors {
            let (depth, index, mut states) =
                (survivor.node.depth as usize, survivor.node.annotation, Vec::new());
            survivor.node.places.for_each(|place| states.push(reachable[place].number()));
            let hope = without(&hopes[depth], index);
            budget
                .spend(hope.len() + reachable.len() + if of_states { self.indices() as usize } else { 0 })?;
            hopes.truncate(depth + 1);
            hopes.push(hope.clone());
            let (wait, hope) = if of_states {
                (
                    Wait::State(index.saturating_sub(1)),
                    Hope::States(hope.iter().flat_map(|&(first, last)| first - 1..last).collect()),
                )
            } else {
                (Wait::Pair(index), Hope::Pairs(hope))
            };
            nodes.push(Node {
                depth,
                name: survivor.node.name,
                wait: (depth > 0).then_some(if index == 0 { Wait::Nothing } else { wait }),
                states,
                progress: None,
                hope,
                former_name: survivor.former_name,
                reset: survivor.reset,
                succeeded: survivor.succeeded,
            });
        }
        let priority = priority.filter(|_| !matches!(self.rules(), Rules::Safra(_)));
        let shown = |name: Option<u32>| name.map_or(self.no_name(), |name| name.min(self.no_name()));
        let e_and_f = priority.map(|_| (shown(outcome.removed), shown(outcome.succeeded)));
        Ok(Step { reachable: numbers(reachable), nodes, priority, e_and_f, ..Step::default() })
    }
}

fn numbers(states: &[State]) -> Vec<u32> {
    states.iter().map(|state| state.number()).collect()
}

fn without(runs: &[Run], index: u32) -> Vec<Run> {
    let halves =
        |&(first, last): &Run| [(first, last.min(index.saturating_sub(1))), (first.max(index + 1), last)];
    runs.iter().flat_map(halves).filter(|(first, last)| first <= last).collect()
}

/// Hope trees, with what it takes to describe their hope sets.
#[derive(Clone)]
pub(super) struct Forests<'a, G> {
    trees: HopeTrees<G>,
    ela: &'a Ela,
    /// The acceptance sets of each colour, if hope sets are sets of edges and not of states.
    marks: Option<&'a [Vec<u32>]>,
    hopes: HashMap<HopeId, Hope>,
}

impl<'a, G: Guide> Forests<'a, G> {
    pub(super) fn new(
        guide: G,
        ela: &'a Ela,
        marks: Option<&'a [Vec<u32>]>,
        budget: &Budget,
    ) -> Result<Self> {
        Ok(Self { trees: HopeTrees::new(guide, ela, budget)?, ela, marks, hopes: HashMap::default() })
    }

    fn hope(&mut self, hope: HopeId, budget: &Budget) -> Result<Hope> {
        if let Some(known) = self.hopes.get(&hope) {
            return Ok(known.clone());
        }
        let states = sorted_set(numbers(&self.trees.guide().states(hope)));
        let found = match self.marks {
            None => Hope::States(states),
            Some(marks) => {
                let edges = self.trees.guide().clone().describe(hope, budget)?.edges;
                let colours = sorted_set(edges.into_iter().map(|edge| self.ela.graph.edges()[edge].colour));
                let marks = sorted_set(colours.iter().flat_map(|&colour| &marks[colour.index()]).copied());
                Hope::Cycles { states, marks }
            }
        };
        Ok(self.hopes.entry(hope).or_insert(found).clone())
    }
}

impl<G: Guide> Construction for Forests<'_, G> {
    fn start(&mut self, states: &[State], out: &mut Vec<u8>, budget: &Budget) -> Result<()> {
        self.trees.start(states, out, budget)
    }

    fn step(&mut self, tree: &[u8], letter: &Move, out: &mut Vec<u8>, budget: &Budget) -> Result<Priority> {
        self.trees.step(tree, letter, out, budget)
    }
}

impl<G: Guide> Traced for Forests<'_, G> {
    fn show(
        &mut self,
        reachable: &[State],
        tree: &[u8],
        priority: Option<u32>,
        budget: &Budget,
    ) -> Result<Step> {
        // Names close up, so the survivors have the first ones, in their old order.
        let survivors: Vec<(u32, Fate)> =
            ((0..).zip(self.trees.fates().iter().copied())).filter(|(_, fate)| fate.survives()).collect();
        let (mut nodes, mut path) = (Vec::<Node>::new(), Vec::<usize>::new());
        for process in self.trees.processes(reachable, tree) {
            budget.spend(self.ela.len())?;
            path.truncate(process.depth as usize);
            let wait = path.last().map(|&parent| match &nodes[parent] {
                Node { progress: Some((_, stages)), .. } if process.stage == *stages => Wait::Nothing,
                Node { hope: Hope::States(states), .. } => {
                    Wait::State(states[states.len() - 1 - process.stage as usize])
                }
                _ => Wait::Stage(process.stage),
            });
            path.push(nodes.len());
            let (states, passed) =
                process.progress.iter().map(|&(state, passed)| (state.number(), passed)).unzip();
            let survivor = survivors.get(process.name as usize);
            let succeeded = matches!(survivor, Some((_, Fate::Succeeded)));
            nodes.push(Node {
                depth: process.depth as usize,
                name: process.name,
                wait,
                states,
                progress: Some((passed, process.stages)),
                hope: self.hope(process.hope, budget)?,
                former_name: survivor.map(|&(name, _)| name),
                reset: succeeded,
                succeeded,
            });
        }
        Ok(Step { reachable: numbers(reachable), nodes, priority, ..Step::default() })
    }
}
