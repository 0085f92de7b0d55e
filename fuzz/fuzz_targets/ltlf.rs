//! The reader for `ltlf`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mudecide_fuzz::read(bytes, mudecide::Logic::Ltlf));
