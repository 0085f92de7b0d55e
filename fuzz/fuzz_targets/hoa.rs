//! The HOA reader, and what it accepts as a formula and in the determinization.
#![no_main]

use std::time::Duration;

use mudecide::automata::{Automaton, Determinizer};

libfuzzer_sys::fuzz_target!(|text: &str| {
    mudecide_fuzz::read(text.as_bytes(), mudecide::Logic::Hoa);
    match Automaton::from_hoa(text) {
        Ok(automaton) => {
            let determinizer = Determinizer::new().timeout(Duration::from_millis(50));
            if let Ok(rabin) = determinizer.determinize(&automaton) {
                assert!(rabin.to_hoa().contains("--END--"));
            }
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
