//! The reader of ltl2dstar's format.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| omegadet_fuzz::read_and_write(b"D", data));
