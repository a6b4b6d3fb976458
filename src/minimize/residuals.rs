//! Finds all states of a parity automaton that have the same language: the same *residual*.

use crate::base::error::Result;
use crate::base::id::Id;
use crate::base::interner::Interner;
use crate::prepare::containment::Containment;
use crate::prepare::trim::Trimmed;
use crate::working::context::Context;
use crate::working::dpa::Dpa;
use crate::working::ids::Class;

/// Gives two states of `dpa` the same class exactly if they have the same language, unless that takes
/// more than `allowance` steps, and says whether any classes were joined. `source` must have the language
/// of `dpa`, in which each state must accept some word.
///
/// The language of a state of `dpa` is a union of languages of states of `source`, so those that it
/// includes identify it. That costs one product, where comparing states pairwise would cost many.
pub(crate) fn classify(dpa: &mut Dpa, source: &Trimmed, allowance: usize, cx: Context) -> Result<bool> {
    if allowance == 0 || dpa.classes().windows(2).all(|pair| pair[0] == pair[1]) {
        return Ok(false);
    }
    let Some(containment) = Containment::new(dpa, source, allowance, cx)? else { return Ok(false) };
    let (mut languages, examples) = (Interner::default(), containment.examples.len());
    let classes =
        Vec::from_iter(u32::below(examples).map(|place| languages.intern(containment.exceeding(place))));
    dpa.rename_classes(|class| Class::from_number(classes[containment.places[class].index()]));
    Ok(languages.len() < examples)
}
