//! The syntax of words and of acceptance conditions: what is printed reads back.
#![no_main]

use omegadet::{Acceptance, Word};

libfuzzer_sys::fuzz_target!(|text: &str| {
    match text.parse::<Word>() {
        Ok(word) => {
            // Reading may number the propositions anew, and so order the literals differently.
            let printed = word.to_string();
            match printed.parse::<Word>() {
                Ok(again) => assert_eq!(steps(&again.to_string()), steps(&printed)),
                Err(error) => assert!(error.message().contains("too complex"), "{printed}: {error}"),
            }
        }
        Err(error) => omegadet_fuzz::check_error(&error),
    }
    if let Ok(condition) = text.parse::<Acceptance>() {
        assert_eq!(
            format!("{} {condition}", condition.set_count()).parse::<Acceptance>().unwrap(),
            condition
        );
    }
});

/// The number of semicolons outside quotes.
fn steps(text: &str) -> usize {
    let text = text.replace("\\\\", "").replace("\\\"", "");
    text.split('"').step_by(2).map(|part| part.matches(';').count()).sum()
}
