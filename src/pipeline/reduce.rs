//! The order in which a deterministic parity automaton is reduced.

use super::plan::{Allowance, Plan};
use crate::base::cutoff::Cutoff;
use crate::base::error::Result;
use crate::minimize::layers::rebuild::{Rebuilt, rebuild_from_layers};
use crate::minimize::merge::search::search;
use crate::minimize::moore::merge_moore_equivalent;
use crate::minimize::priorities::Normalized;
use crate::minimize::residuals::classify::classify;
use crate::minimize::thresholds::{keep_last_components, merge_by_thresholds};
use crate::minimize::weak::minimal_if_weak;
use crate::verify::audit::{Subject, audit, audit_classes};
use crate::working::context::Context;
use crate::working::dpa::Dpa;

/// Up to here, classes are found before the first rebuilding.
const FEW_STATES: usize = 32;
/// Thresholds are tried if the layers end above their floor by more than one part in so many,
const TOLERATED_EXCESS: usize = 5;
/// on automata that are cheap to keep a copy of.
const MOST_FOR_THRESHOLDS: usize = 1 << 15;

/// A smaller automaton for the same language, by all that the plan allows.
pub(crate) fn reduce(dpa: Dpa, plan: &Plan, cx: Context) -> Result<Normalized> {
    let mut reduction = Reduction::new(dpa, plan, cx)?;
    reduction.polish(plan, cx)?;
    if plan.thorough {
        reduction.go_again(&plan.second_go(), cx)?;
    }
    Ok(reduction.dpa)
}

/// Which pass a large automaton gets first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    WithLayers,
    /// For an automaton that layers are known to shrink little.
    WithClasses,
}

/// An automaton on its way to being small. It is right after every pass, so a limit need not lose it.
#[derive(Clone)]
pub(super) struct Reduction {
    pub(super) dpa: Normalized,
    /// No pass gets below this many states, with the classes as they are.
    floor: usize,
    /// Whether states with the same language surely share a class.
    has_exact_classes: bool,
}

impl Reduction {
    /// Runs the passes that cost about as much as building the automaton did.
    pub(super) fn new(dpa: Dpa, plan: &Plan, cx: Context) -> Result<Self> {
        let as_built =
            (plan.thresholds && (2..=MOST_FOR_THRESHOLDS).contains(&dpa.len())).then(|| dpa.clone());
        let mut this = Self::shrunk(dpa, plan, Start::WithLayers, cx)?;
        // Where layers need many reserves, the construction's own bookkeeping may be the better one.
        if let Some(mut dpa) =
            as_built.filter(|_| this.dpa.len() > this.floor + this.floor / TOLERATED_EXCESS)
        {
            cx.budget.optionally(|| {
                let (states, given) = (dpa.len(), Before::new(&dpa));
                merge_by_thresholds(&mut dpa, cx)?;
                given.finish("merge by thresholds", &dpa, cx)?;
                if dpa.len() < states {
                    this.keep_smaller(Self::shrunk(dpa, plan, Start::WithClasses, cx)?);
                }
                Ok(())
            })?;
        }
        Ok(this)
    }

    pub(super) fn keep_smaller(&mut self, other: Self) {
        if other.dpa.len() < self.dpa.len() {
            *self = other;
        }
    }

    fn shrunk(dpa: Dpa, plan: &Plan, start: Start, cx: Context) -> Result<Self> {
        let given = Before::new(&dpa);
        let dpa = Normalized::new(dpa, Context { budget: &cx.budget.for_finishing(), ..cx })?;
        given.finish("lower priorities, drop empty states", &dpa, cx)?;
        let mut this = Self { floor: dpa.len().min(1), has_exact_classes: dpa.len() < 2, dpa };
        cx.budget.optionally(|| this.shrink(plan, start, cx))?;
        Ok(this)
    }

    /// Whether nothing is left to gain.
    pub(super) fn is_ideal(&self) -> bool {
        self.has_exact_classes && self.dpa.len() <= self.floor
    }

    /// Takes the result of a pass if it has fewer states.
    fn offer(&mut self, pass: &'static str, candidate: Dpa, cx: Context) -> Result<bool> {
        audit(pass, Subject::Dpa(&self.dpa), Subject::Dpa(&candidate), cx)?;
        let (states, is_smaller) = (self.dpa.len(), candidate.len() < self.dpa.len());
        if is_smaller {
            self.dpa = Normalized::new(candidate, cx)?;
        }
        cx.budget.report(pass, states, self.dpa.len());
        Ok(is_smaller)
    }

    fn shrink(&mut self, plan: &Plan, start: Start, cx: Context) -> Result<()> {
        if self.is_ideal() {
            return Ok(());
        } else if plan.weak
            && let Some(minimal) = minimal_if_weak(&self.dpa, cx)?
        {
            self.offer("minimize as a weak automaton", minimal, cx)?;
            (self.floor, self.has_exact_classes) = (self.dpa.len(), true);
            return Ok(());
        }
        // Layers gain most from exact classes, and these are found soonest in a small automaton.
        let early = start == Start::WithLayers && self.dpa.len() > FEW_STATES;
        if early {
            self.rebuild(plan, cx)?;
        }
        // A floor holds only for the classes as they are, and to compare copies costs the square of their number.
        let may_hide_copies =
            self.dpa.len() <= self.floor && Cutoff::UnmergedClasses.is_exceeded_by(self.floor);
        let has_merged = may_hide_copies && self.merge_alike(plan, cx)?;
        if self.classify(plan, cx)? || has_merged || !early {
            self.rebuild(plan, cx)?;
        }
        Ok(())
    }

    /// Says whether any classes were joined.
    fn classify(&mut self, plan: &Plan, cx: Context) -> Result<bool> {
        if plan.residuals == Allowance::NONE || self.has_exact_classes {
            return Ok(false);
        }
        let allowance = plan.residuals.for_edges(self.edges());
        let found = classify(&mut self.dpa, allowance, cx)?;
        audit_classes(&self.dpa, cx)?;
        self.has_exact_classes = found.exact;
        Ok(found.joined)
    }

    fn rebuild(&mut self, plan: &Plan, cx: Context) -> Result<()> {
        if self.dpa.has_one_state_per_class() {
            self.floor = self.dpa.len();
            return Ok(());
        }
        self.floor = 0;
        if plan.layers != Allowance::NONE {
            let Rebuilt { dpa, ideal_states } =
                rebuild_from_layers(&self.dpa, plan.layers.for_edges(self.edges()), cx)?;
            self.floor = ideal_states;
            if let Some(mut dpa) = dpa {
                if dpa.len() > ideal_states {
                    keep_last_components(&mut dpa, cx)?;
                }
                self.offer("rebuild from layers", dpa, cx)?;
            }
        }
        if self.dpa.len() > self.floor {
            self.merge_alike(plan, cx)?;
        }
        Ok(())
    }

    /// Says whether any states were merged.
    fn merge_alike(&mut self, plan: &Plan, cx: Context) -> Result<bool> {
        let mut dpa = Dpa::clone(&self.dpa);
        if plan.moore {
            merge_moore_equivalent(&mut dpa, cx)?;
        }
        keep_last_components(&mut dpa, cx)?;
        self.offer("merge alike states", dpa, cx)
    }

    /// Searches for merges, which costs more than all else, and so is for finished automata.
    pub(super) fn polish(&mut self, plan: &Plan, cx: Context) -> Result<()> {
        cx.budget.optionally(|| {
            let end = cx.budget.work().saturating_add(plan.search.for_edges(self.edges()) as u64);
            // New priorities, and the layers of a smaller automaton, can open up further merges.
            while self.dpa.len() > self.floor && cx.budget.work() < end {
                let mut dpa = Dpa::clone(&self.dpa);
                search(&mut dpa, end, cx)?;
                if !self.offer("search for merges", dpa, cx)? {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Runs all passes once more, with the allowances of `plan`.
    pub(super) fn go_again(&mut self, plan: &Plan, cx: Context) -> Result<()> {
        cx.budget.optionally(|| {
            if !self.is_ideal() {
                self.classify(plan, cx)?;
                self.rebuild(plan, cx)?;
            }
            self.polish(plan, cx)
        })
    }

    fn edges(&self) -> usize {
        self.dpa.graph().edges().len()
    }
}

/// What is remembered of an automaton that a pass changes in place: in debug builds, all of it.
struct Before {
    states: usize,
    copy: Option<Dpa>,
}

impl Before {
    fn new(dpa: &Dpa) -> Self {
        Self { states: dpa.len(), copy: cfg!(debug_assertions).then(|| dpa.clone()) }
    }

    fn finish(self, pass: &'static str, after: &Dpa, cx: Context) -> Result<()> {
        cx.budget.report(pass, self.states, after.len());
        self.copy.map_or(Ok(()), |before| audit(pass, Subject::Dpa(&before), Subject::Dpa(after), cx))
    }
}
