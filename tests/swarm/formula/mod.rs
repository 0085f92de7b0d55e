//! The tester's own formulas. They share nothing with the product's, which meets them as text.

mod language;
mod laws;
mod pattern;
mod rewrite;
mod text;
mod tree;

pub use language::Language;
pub use pattern::{Binding, pattern};
pub use rewrite::{dual, mutated, rewritten, weakened};
pub use text::{COMPARISONS, compared, file, inline, text};
pub use tree::{ACTIONS, Fixpoint, LABELS, Notation, Op, Phrase, Program, Quantifier, Tense, Tree};
