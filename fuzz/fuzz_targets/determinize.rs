//! Reads, determinizes under limits, and checks the result against the naive oracle.
#![no_main]

use std::time::Duration;

use omegadet::{Effort, Limits, Options, Reader};
use omegadet_fuzz::{is_small, testing};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some(Ok(input)) = Reader::new(data).next() else { return };
    if !is_small(&input) {
        return;
    }
    let limits = Limits::new().max_states(300).timeout(Duration::from_secs(2));
    let effort = [Effort::Low, Effort::Medium, Effort::High][data.len() % 3];
    match omegadet::determinize(&input, &Options::new().effort(effort).limits(limits)) {
        Ok(output) => {
            assert!(testing::is_deterministic(&output), "{output}");
            testing::assert_same_language(&input, &output);
        }
        Err(error) => assert!(error.is_limit(), "{error}"),
    }
});
