//! The LBTT reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| if data.first().is_some_and(u8::is_ascii_digit) {
    omegadet_fuzz::read_and_write(b"", data)
});
