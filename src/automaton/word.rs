//! Ultimately periodic words.

use super::label::{LabelId, Labels};

/// A lasso word: a finite prefix, then a cycle repeated for ever.
///
/// It is read and written in Spot's syntax, `a & !b; cycle{a; !a}`. Each letter is a Boolean formula
/// over named propositions, so a word that leaves a proposition open stands for all ways to fill it in.
#[derive(Clone, Debug)]
pub struct Word {
    pub(crate) propositions: Vec<String>,
    /// Boxed, because answers that may hold a word should be small.
    pub(crate) labels: Box<Labels>,
    /// No letter is false.
    pub(crate) prefix: Vec<LabelId>,
    /// Not empty, and no letter is false.
    pub(crate) cycle: Vec<LabelId>,
}
