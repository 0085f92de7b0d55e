//! The reader for `mu`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mudecide_fuzz::read(bytes, mudecide::Logic::Mu));
