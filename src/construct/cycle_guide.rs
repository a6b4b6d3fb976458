//! Hope sets from the alternating cycle decomposition.
//!
//! A run that stays among cycles that share no state stays in one of them. So such cycles can act
//! as one hope set or one stage, which saves processes: all weak components share one breakpoint set.

use super::guide::{Description, Guide, Stage};
use crate::analysis::components::Components;
use crate::analysis::decomposition::Decomposition;
use crate::analysis::graph::Edge;
use crate::analysis::nfa::Nfa;
use crate::base::HashSet;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;

/// A hope set is a group of accepting cycles, and a stage a group of their maximal rejecting subcycles.
#[derive(Clone, Debug)]
pub(crate) struct CycleGuide<'a> {
    nfa: &'a Nfa,
    decomposition: Decomposition<'a>,
    /// The nodes of each hope set.
    hopes: Interner<u32>,
    patient: bool,
}

impl<'a> CycleGuide<'a> {
    pub(crate) fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self> {
        Ok(Self {
            nfa,
            decomposition: nfa.decomposition(budget)?,
            hopes: Interner::default(),
            patient: false,
        })
    }

    /// Whether a run passes a stage only by an edge with a mark that the stage lacks, as in Safra's
    /// construction, instead of by any edge outside the stage's cycles.
    pub(crate) fn patient(self, patient: bool) -> Self {
        Self { patient, ..self }
    }

    /// Those of `edges` that have no other marks than the cycles of `group`, and close no cycle among themselves.
    fn bridges(&self, edges: &[usize], group: &[u32], budget: &Budget) -> Result<Vec<usize>> {
        let (graph, mut components) = (&self.nfa.graph, Components::default());
        let marks: HashSet<u32> =
            group.iter().flat_map(|&node| &self.decomposition.node(node).marks).copied().collect();
        let mut harmless = vec![false; graph.items().len()];
        for &edge in edges {
            harmless[edge] =
                self.nfa.marks[graph.items()[edge].colour].iter().all(|mark| marks.contains(mark));
        }
        let target = |edge: usize| harmless[edge].then(|| graph.items()[edge].target);
        components.find(graph.len(), |state| graph.range(state), target, budget)?;
        let is_bridge = |(source, edge): (u32, &Edge)| {
            components.of[source as usize] != components.of[edge.target as usize]
        };
        Ok(graph
            .entries()
            .enumerate()
            .filter(|&(number, entry)| harmless[number] && is_bridge(entry))
            .map(|(number, _)| number)
            .collect())
    }

    fn hopes_of(&mut self, cycles: &[u32], budget: &Budget) -> Result<Vec<u32>> {
        Ok(self
            .decomposition
            .disjoint_groups(cycles, budget)?
            .iter()
            .map(|group| self.hopes.intern(group))
            .collect())
    }

    fn children(&mut self, group: &[u32], budget: &Budget) -> Result<Vec<u32>> {
        let mut children = Vec::new();
        for &node in group {
            children.extend(self.decomposition.children(node, budget)?);
        }
        Ok(children)
    }

    fn edges(&self, group: &[u32], budget: &Budget) -> Result<Vec<usize>> {
        let edges: Vec<usize> = group
            .iter()
            .flat_map(|&node| self.decomposition.edges(node, &self.nfa.graph, &self.nfa.marks))
            .collect();
        budget.spend(edges.len())?;
        Ok(edges)
    }
}

impl Guide for CycleGuide<'_> {
    fn roots(&mut self, budget: &Budget) -> Result<Vec<u32>> {
        let cycles = self.decomposition.accepting_roots(budget)?;
        self.hopes_of(&cycles, budget)
    }

    fn states(&self, hope: u32) -> Vec<u32> {
        self.hopes[hope].iter().flat_map(|&node| &self.decomposition.node(node).states).copied().collect()
    }

    fn describe(&mut self, hope: u32, budget: &Budget) -> Result<Description> {
        let cycles = self.hopes[hope].to_vec();
        let edges = self.edges(&cycles, budget)?;
        let (rejecting, mut stages) = (self.children(&cycles, budget)?, Vec::new());
        for group in self.decomposition.disjoint_groups(&rejecting, budget)? {
            let accepting = self.children(&group, budget)?;
            let mut inside = self.edges(&group, budget)?;
            if self.patient {
                inside.extend(self.bridges(&edges, &group, budget)?);
            }
            stages.push(Stage { inside, hopes: self.hopes_of(&accepting, budget)? });
        }
        Ok(Description { edges, stages })
    }
}
