//! Hope sets from the alternating cycle decomposition.
//!
//! A run that stays among cycles that share no state stays in one of them. So such cycles can act
//! as one hope set or one stage, which saves processes: all weak components share one breakpoint set.

use super::guide::{Description, Guide, Stage};
use crate::analysis::decomposition::Decomposition;
use crate::analysis::nfa::Nfa;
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
}

impl<'a> CycleGuide<'a> {
    pub(crate) fn new(nfa: &'a Nfa, budget: &Budget) -> Result<Self> {
        Ok(Self { nfa, decomposition: nfa.decomposition(budget)?, hopes: Interner::default() })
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
        let (rejecting, mut stages) = (self.children(&cycles, budget)?, Vec::new());
        for group in self.decomposition.disjoint_groups(&rejecting, budget)? {
            let accepting = self.children(&group, budget)?;
            stages.push(Stage {
                inside: self.edges(&group, budget)?,
                hopes: self.hopes_of(&accepting, budget)?,
            });
        }
        Ok(Description { edges: self.edges(&cycles, budget)?, stages })
    }
}
