//! Hope sets from the alternating cycle decomposition.
//!
//! A run that stays among cycles that share no state stays in one of them. So such cycles can act
//! as one hope set or one stage, which saves processes: all weak components share one breakpoint set.

use super::guide::{Description, Guide, HopeId, Stage};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::interner::Interner;
use crate::cycles::acd::{Acd, NodeId};
use crate::working::ela::Ela;
use crate::working::ids::State;

/// A hope set is a group of accepting cycles, and a stage a group of their maximal rejecting subcycles.
#[derive(Clone, Debug)]
pub(crate) struct CycleGuide<'a> {
    ela: &'a Ela,
    acd: Acd<'a>,
    /// The nodes of each hope set.
    hopes: Interner<NodeId>,
}

impl<'a> CycleGuide<'a> {
    pub(crate) fn new(ela: &'a Ela, budget: &Budget) -> Result<Self> {
        Ok(Self { ela, acd: Acd::of(ela, budget)?, hopes: Interner::default() })
    }

    fn hopes_of(&mut self, cycles: &[NodeId], budget: &Budget) -> Result<Vec<HopeId>> {
        Ok(self
            .acd
            .disjoint_groups(cycles, budget)?
            .iter()
            .map(|group| HopeId::from_number(self.hopes.intern(group)))
            .collect())
    }

    fn children(&mut self, group: &[NodeId], budget: &Budget) -> Result<Vec<NodeId>> {
        let mut children = Vec::new();
        for &node in group {
            children.extend(self.acd.children(node, budget)?);
        }
        Ok(children)
    }

    fn edges(&self, group: &[NodeId], budget: &Budget) -> Result<Vec<usize>> {
        let mut edges = Vec::new();
        for &node in group {
            edges.extend(self.acd.edges(node, self.ela, budget)?);
        }
        Ok(edges)
    }
}

impl Guide for CycleGuide<'_> {
    fn roots(&mut self, budget: &Budget) -> Result<Vec<HopeId>> {
        let cycles = self.acd.accepting_roots(budget)?;
        self.hopes_of(&cycles, budget)
    }

    fn states(&self, hope: HopeId) -> Vec<State> {
        self.hopes[hope].iter().flat_map(|&node| &self.acd.node(node).states).copied().collect()
    }

    fn describe(&mut self, hope: HopeId, budget: &Budget) -> Result<Description> {
        let cycles = self.hopes[hope].to_vec();
        let edges = self.edges(&cycles, budget)?;
        let (rejecting, mut stages) = (self.children(&cycles, budget)?, Vec::new());
        for group in self.acd.disjoint_groups(&rejecting, budget)? {
            let accepting = self.children(&group, budget)?;
            let inside = self.edges(&group, budget)?;
            stages.push(Stage { inside, hopes: self.hopes_of(&accepting, budget)? });
        }
        Ok(Description { edges, stages })
    }
}
