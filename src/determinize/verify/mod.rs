//! Checks a finished result against its input, with none of the constructions that can have made it.

mod history_trees;
#[cfg(test)]
mod tests;

use crate::analysis::alphabet::Letters;
use crate::analysis::emptiness::{Clause, accepting_run};
use crate::analysis::inclusion::{Outcome, Part, decide};
use crate::analysis::joint::Joint;
use crate::analysis::lasso::Lasso;
use crate::analysis::nfa::Nfa;
use crate::analysis::product::{Ending, dual, formula_of, product};
use crate::automaton::Automaton;
use crate::base::budget::Budget;
use crate::base::error::{Error, ErrorKind, Result};
use crate::options::Options;
use history_trees::HistoryTrees;

/// The first parts take one component of the input each, which keeps their trees small. The later
/// ones take all, so that the rounds stay few where the components are many.
const MOST_NARROW_PARTS: usize = 32;
/// A longer word would bury the message.
const MOST_LETTERS_SHOWN: usize = 200;

/// The result, once it has passed verification if the options ask for that.
pub(super) fn if_asked(
    input: &Automaton,
    result: Automaton,
    options: &Options,
    complemented: bool,
    budget: &Budget,
) -> Result<Automaton> {
    if options.verify {
        verify(input, &result, complemented, budget)?;
    }
    Ok(result)
}

/// Fails unless `result` is deterministic and has the language of `input`, or else its complement.
fn verify(input: &Automaton, result: &Automaton, complemented: bool, budget: &Budget) -> Result<()> {
    let failure =
        |cause: &str| Error::new(ErrorKind::VerificationFailed, format!("verification failed: {cause}"));
    if result.propositions() != input.propositions() {
        return Err(failure("the result has other propositions than the input"));
    } else if !result.is_deterministic_within(budget)? {
        return Err(failure("the result is not deterministic"));
    }
    let (joint, [input, mut accepted]) = Joint::new([input, result], budget)?;
    // The words that the input accepts and rejects, according to the result.
    let mut rejected = dual(&accepted, joint.context())?;
    if complemented {
        std::mem::swap(&mut accepted, &mut rejected);
    }
    let (word, input_accepts) = if let Some(word) = common_word(&input, &rejected, &joint)? {
        (word, true)
    } else if let Some(word) = missing_word(&accepted, &input, &joint)? {
        (word, false)
    } else {
        budget.report("verify the result", result.state_count(), result.state_count());
        return Ok(());
    };
    let shown = if word.len() <= MOST_LETTERS_SHOWN {
        joint.spell(&word)?.to_string()
    } else {
        format!("a word of {} letters", word.len())
    };
    let verdict = |accepts: bool| if accepts { "accepts" } else { "rejects" };
    let (first, second) = (verdict(input_accepts), verdict(input_accepts == complemented));
    Err(failure(&format!("the input {first} and the result {second} {shown}")))
}

fn common_word(left: &Nfa, right: &Nfa, joint: &Joint) -> Result<Option<Lasso<Letters>>> {
    let (both, _) = product(left, right, joint.context())?;
    accepting_run(&both, joint.context().budget)?.map(|run| joint.word_of(&run)).transpose()
}

/// A word of `claimed` that `input` rejects.
fn missing_word(claimed: &Nfa, input: &Nfa, joint: &Joint) -> Result<Option<Lasso<Letters>>> {
    let cx = joint.context();
    if input.is_deterministic(cx.alphabet, cx.budget)? {
        return common_word(claimed, &dual(input, cx)?, joint);
    }
    let mut taken = Vec::new();
    let part_for = |ending: &Ending| {
        let clause = Clause::met_by(formula_of(input)?.terms(), &ending.marks);
        let key = (clause, Some(ending.state).filter(|_| taken.len() < MOST_NARROW_PARTS));
        if taken.contains(&key) {
            return Ok(None);
        }
        let trees = HistoryTrees::new(input, &key.0, key.1, cx.budget)?;
        taken.push(key);
        Ok(Some(Box::new(trees) as Box<dyn Part>))
    };
    match decide(claimed, input, part_for, u64::MAX, joint)? {
        Outcome::Included => Ok(None),
        Outcome::Counterexample(word) => Ok(Some(word)),
        Outcome::Undecided => Err(Error::new(ErrorKind::Timeout, "verification did not finish")),
    }
}
