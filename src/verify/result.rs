//! Checks a finished result against its input.

use super::difference::{common_word, difference};
use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::{Error, ErrorKind, Result};
use crate::inclusion::outcome::ToTheEnd;
use crate::working::shared_alphabet::SharedAlphabet;

/// A longer word would bury the message.
const MOST_LETTERS_SHOWN: usize = 200;

/// Fails unless `result` is deterministic and has the language of `input`, or else its complement.
pub(crate) fn verify(
    input: &Automaton,
    result: &Automaton,
    complemented: bool,
    budget: &Budget,
) -> Result<()> {
    let failure =
        |cause: &str| Error::new(ErrorKind::VerificationFailed, format!("verification failed: {cause}"));
    if result.propositions() != input.propositions() {
        return Err(failure("the result has other propositions than the input"));
    } else if !result.is_deterministic_within(budget)? {
        return Err(failure("the result is not deterministic"));
    }
    let (shared, [input, mut accepted]) = SharedAlphabet::new([input, result], budget)?;
    let cx = shared.context();
    // The words that the input accepts and rejects, according to the result.
    let mut rejected = accepted.complement_of_deterministic(cx)?;
    if complemented {
        std::mem::swap(&mut accepted, &mut rejected);
    }
    let (word, input_accepts) = if let Some(word) = common_word(&input, &rejected, cx)?.counterexample() {
        (word, true)
    } else if let Some(word) = difference(&accepted, &input, &ToTheEnd, cx)?.counterexample() {
        (word, false)
    } else {
        budget.report("verify the result", result.state_count(), result.state_count());
        return Ok(());
    };
    let shown = if word.len() <= MOST_LETTERS_SHOWN {
        shared.spell(&word)?.to_string()
    } else {
        format!("a word of {} letters", word.len())
    };
    let verdict = |accepts: bool| if accepts { "accepts" } else { "rejects" };
    let (first, second) = (verdict(input_accepts), verdict(input_accepts == complemented));
    Err(failure(&format!("the input {first} and the result {second} {shown}")))
}
