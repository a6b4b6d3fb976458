//! The hope sets of Karmarkar and Chakraborty: sets of states, awaited one by one from the highest down.

use std::cmp::Reverse;

use super::guide::{Description, Guide, Stage};
use super::state_marked::{StateMarked, loops};
use crate::analysis::cycles::CycleSearch;
use crate::base::HashMap;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;

#[derive(Clone, Debug)]
pub(crate) struct StateGuide<'a> {
    input: &'a StateMarked,
    search: CycleSearch<'a>,
    /// The maximal accepting subsets of sets of colours.
    accepting: HashMap<Vec<u32>, Vec<Vec<u32>>>,
    /// The sorted states of each hope set.
    hopes: Interner<u32>,
}

impl<'a> StateGuide<'a> {
    pub(crate) fn new(input: &'a StateMarked) -> Self {
        let search = CycleSearch::new(&input.nfa.marks, &input.nfa.condition);
        Self { input, search, accepting: HashMap::default(), hopes: Interner::default() }
    }

    /// The maximal accepting subsets of the sorted `states`, largest first.
    ///
    /// The search is led by the formula. Under a Streett condition it never branches: it drops the
    /// requests that nothing answers until none is left, which is polynomial in the number of pairs.
    fn hopes_within(&mut self, states: &[u32], budget: &Budget) -> Result<Vec<u32>> {
        let colours = self.input.colours_of(states.iter().copied());
        if !self.accepting.contains_key(&colours) {
            let mut found = Vec::new();
            for all in self.search.cutter.cut_graph(&loops(&colours), budget)? {
                let all = self.search.marked(all);
                for part in self.search.maximal(all, true, budget)? {
                    found.push(part.cycle.arcs.iter().map(|arc| arc.colour).collect());
                }
            }
            self.accepting.insert(colours.clone(), found);
        }
        let mut subsets: Vec<Vec<u32>> = Vec::new();
        budget.spend(states.len())?;
        for kept in &self.accepting[&colours] {
            budget.spend(states.len())?;
            let is_kept = |state: &u32| kept.binary_search(&self.input.colours[*state as usize]).is_ok();
            subsets.push(states.iter().copied().filter(is_kept).collect());
        }
        subsets.sort_unstable_by(|a, b| (Reverse(a.len()), a).cmp(&(Reverse(b.len()), b)));
        Ok(subsets.iter().map(|subset| self.hopes.intern(subset)).collect())
    }
}

impl Guide for StateGuide<'_> {
    fn roots(&mut self, budget: &Budget) -> Result<Vec<u32>> {
        self.hopes_within(&Vec::from_iter(0..self.input.nfa.len() as u32), budget)
    }

    fn states(&self, hope: u32) -> Vec<u32> {
        self.hopes[hope].to_vec()
    }

    fn describe(&mut self, hope: u32, budget: &Budget) -> Result<Description> {
        let (states, graph) = (self.states(hope), &self.input.nfa.graph);
        let target = |edge: usize| graph.items()[edge].target;
        let leaving = states.iter().flat_map(|&state| graph.range(state));
        let edges: Vec<usize> = leaving.filter(|&edge| states.binary_search(&target(edge)).is_ok()).collect();
        let mut stages = Vec::new();
        for &awaited in states.iter().rev() {
            budget.spend(edges.len())?;
            let others: Vec<u32> = states.iter().copied().filter(|&state| state != awaited).collect();
            stages.push(Stage {
                inside: edges.iter().copied().filter(|&edge| target(edge) != awaited).collect(),
                hopes: self.hopes_within(&others, budget)?,
            });
        }
        Ok(Description { edges, stages })
    }
}
