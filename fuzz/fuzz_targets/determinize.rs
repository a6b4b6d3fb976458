//! Determinizes under limits, verifies the result exactly, and checks it against the naive oracle.
#![no_main]

use std::time::Duration;

use omegadet::{Effort, Limits, Options, Reader};
use omegadet_fuzz::{is_small, testing};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Bytes that are no automaton choose the parts of a structured one.
    let input = match Reader::new(data).next() {
        Some(Ok(input)) if is_small(&input) => input,
        _ => testing::structured(&mut testing::Numbers::from_tape(data)),
    };
    let limits = Limits::new().max_states(2000).timeout(Duration::from_secs(2));
    let effort = [Effort::Low, Effort::Medium, Effort::High][data.len() % 3];
    match omegadet::determinize(&input, &Options::new().effort(effort).verify(true).limits(limits)) {
        Ok(output) if is_small(&input) => testing::assert_same_language(&input, &output),
        Ok(_) => {}
        Err(error) => assert!(error.is_limit(), "{error}\n{input}"),
    }
});
