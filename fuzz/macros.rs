//! The macros give code or an error on any input: they never panic or hang.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| matcher_fuzz::fuzz(bytes));
