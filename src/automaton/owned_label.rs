//! Labels as users hold them: each knows the automaton that gives it its meaning.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

use super::label::LabelId;

/// Tells a builder, the automaton built there and its clones from all others in the process.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Owner(u64);

impl Owner {
    /// Stands with the two constant labels, which mean the same everywhere.
    const ANYONE: Self = Self(0);

    pub(crate) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    /// A node of this owner's store, as users get it.
    pub(crate) fn hand_out(self, id: LabelId) -> Label {
        Label { id, owner: self }
    }

    /// The node of a label in this owner's store, unless the label is another's.
    pub(crate) fn take_back(self, label: Label) -> Option<LabelId> {
        (label.owner == self || label.id.is_constant()).then_some(label.id)
    }
}

/// A set of letters, given by a Boolean function of the propositions.
///
/// A label means something only to the [`Builder`](crate::Builder) that made it and to the
/// automaton built there. Two such labels are equal exactly when they hold the same letters.
/// Any other builder refuses it, unless it is [`FALSE`](Self::FALSE) or [`TRUE`](Self::TRUE).
#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    pub(crate) id: LabelId,
    owner: Owner,
}

impl Label {
    /// No letter.
    pub const FALSE: Self = Self { id: LabelId::FALSE, owner: Owner::ANYONE };
    /// Every letter.
    pub const TRUE: Self = Self { id: LabelId::TRUE, owner: Owner::ANYONE };
}

/// The owner is left out, so that automata that were built alike have equal edges.
impl PartialEq for Label {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Label {}

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}
