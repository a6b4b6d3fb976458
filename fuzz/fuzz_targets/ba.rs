//! The BA reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| if data.contains(&b',') {
    omegadet_fuzz::read_and_write(b"", data)
});
