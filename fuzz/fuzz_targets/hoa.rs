//! The HOA reader, and the determinization of what it accepts.
#![no_main]

use std::time::Duration;

use mudecide::automata::{Automaton, Determinizer};

libfuzzer_sys::fuzz_target!(|text: &str| {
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
