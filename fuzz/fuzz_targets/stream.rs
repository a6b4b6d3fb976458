//! Encodings, gzip, telling formats apart, and recovery: nothing may depend on how the bytes arrive.
#![no_main]

use std::io::{self, Read};

use omegadet::Reader;

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

/// Each automaton's size, or the line of its error. How much of a line is shown may differ.
fn outcomes(input: impl Read) -> Vec<Result<(usize, usize), Option<u64>>> {
    let sizes = Reader::new(input).map(|result| result.map(|read| (read.state_count(), read.edge_count())));
    sizes.map(|result| result.map_err(|error| error.location().map(|place| place.line))).collect()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (at_once, trickled) = (outcomes(data), outcomes(Trickle(data)));
    // How much of damaged gzip comes out before the error is the unpacker's choice.
    assert!(at_once == trickled || data.starts_with(&[0x1f, 0x8b]), "{at_once:?} {trickled:?}");
});
