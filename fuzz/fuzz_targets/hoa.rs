//! The HOA reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| omegadet_fuzz::read_and_write(b"HOA:", data));
