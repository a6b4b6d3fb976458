//! Decides whether one node of a layer *dominates* another: whether it can read every word that the other can.

use crate::base::HashMap;
use crate::base::error::Result;
use crate::base::id::IdVec;
use crate::base::numbering::Numbering;
use crate::working::alphabet::Letters;
use crate::working::context::Context;
use crate::working::graph::{Graph, domain};
use crate::working::ids::{Priority, State};
use crate::working::product::for_each_meeting;

/// The pairs of a layer are too many to settle all, so answers are found on demand and remembered.
pub(super) struct Dominance {
    domains: IdVec<State, Letters>,
    known: HashMap<(State, State), bool>,
    /// When no steps are left, every new question is answered with "no", which only costs states.
    steps_left: usize,
    /// Scratch space: the pairs of one search, and the pair that each was found from.
    pairs: Numbering<u32, (State, State)>,
    origins: Vec<u32>,
}

impl Dominance {
    pub(super) fn new(graph: &Graph<Priority>, allowance: usize, cx: Context) -> Result<Self> {
        let domains = graph.rows().map(|row| domain(row, cx)).collect::<Result<_>>()?;
        Ok(Self {
            domains,
            known: HashMap::default(),
            steps_left: allowance,
            pairs: Numbering::default(),
            origins: Vec::new(),
        })
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.steps_left == 0
    }

    pub(super) fn charge(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// The answer, if it needs no search.
    #[inline]
    fn at_a_glance(&self, (weaker, stronger): (State, State), cx: Context) -> Result<Option<bool>> {
        if weaker == stronger {
            return Ok(Some(true));
        }
        let fits =
            cx.alphabet.covers(self.domains[weaker], [self.domains[stronger]].into_iter(), cx.budget)?;
        Ok(if fits { self.known.get(&(weaker, stronger)).copied() } else { Some(false) })
    }

    /// Whether `stronger` is known to dominate `weaker` in `graph`, the one that this value was made for.
    pub(super) fn holds(
        &mut self,
        graph: &Graph<Priority>,
        weaker: State,
        stronger: State,
        cx: Context,
    ) -> Result<bool> {
        cx.budget.spend(1)?;
        self.charge(1);
        if let Some(answer) = self.at_a_glance((weaker, stronger), cx)? {
            return Ok(answer);
        }
        self.pairs.clear();
        self.pairs.number((weaker, stronger));
        self.origins.clear();
        self.origins.push(0);
        // Breadth first, since a word that only the weaker node can read is usually short.
        let mut next = 0;
        while let Some(&(left, right)) = self.pairs.values().get(next) {
            if self.is_exhausted() {
                return Ok(false);
            }
            self.charge(graph[left].len() + graph[right].len());
            let mut fails = false;
            for_each_meeting(&graph[left], &graph[right], cx, |a, b| {
                match self.at_a_glance((a.target, b.target), cx)? {
                    Some(answer) => fails |= !answer,
                    None => {
                        self.pairs.number((a.target, b.target));
                        self.origins.resize(self.pairs.len(), next);
                    }
                }
                Ok(())
            })?;
            if fails {
                let way_back = std::iter::successors(Some(next), |&pair| {
                    (pair > 0).then(|| self.origins[pair as usize])
                });
                self.known.extend(way_back.map(|pair| (self.pairs.values()[pair], false)));
                return Ok(false);
            }
            next += 1;
        }
        self.known.extend(self.pairs.values().iter().map(|&pair| (pair, true)));
        Ok(true)
    }

    /// Adds a node to a list in which none dominates another, and keeps it so.
    pub(super) fn insert(
        &mut self,
        graph: &Graph<Priority>,
        strongest: &mut Vec<State>,
        node: State,
        cx: Context,
    ) -> Result<()> {
        if !self.is_exhausted() {
            for &other in &*strongest {
                if self.holds(graph, node, other, cx)? {
                    return Ok(());
                }
            }
            for place in (0..strongest.len()).rev() {
                if self.holds(graph, strongest[place], node, cx)? {
                    strongest.remove(place);
                }
            }
        }
        strongest.push(node);
        Ok(())
    }
}
