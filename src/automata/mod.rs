//! Determinization of Büchi and parity automata by the binary-tree construction.
//!
//! This module knows no formulas. An [`Automaton`] is read from the Hanoi Omega-Automata format
//! (HOA), and a [`Determinizer`] turns it into a deterministic [`Rabin`] automaton.
//!
//! ```
//! use mudecide::automata::{Automaton, Determinizer};
//!
//! // From some point on, always `a`.
//! let automaton = Automaton::from_hoa(
//!     r#"HOA: v1  Start: 0  AP: 1 "a"  Acceptance: 1 Inf(0)
//!        --BODY--
//!        State: 0      [t] 0  [0] 1
//!        State: 1 {0}  [0] 1
//!        --END--"#,
//! )?;
//! let rabin = Determinizer::new().determinize(&automaton)?;
//! assert_eq!((rabin.states(), rabin.pairs()), (3, 1));
//! assert!(rabin.to_hoa().contains("acc-name: Rabin 1"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automaton;
mod determinize;
mod dot;
mod hoa;
mod letters;
mod macrostate;
mod rabin;
mod tree;

pub use automaton::Automaton;
pub use determinize::Determinizer;
pub use hoa::HoaError;
pub(crate) use hoa::{Alternating, Boolean, BooleanId, NodeId};
pub use macrostate::Pairs;
pub use rabin::Rabin;
pub(crate) use tree::{Colour, Leaf, Name, Names, Step, Tree};
