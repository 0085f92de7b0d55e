//! The semantics of each logic on small structures. It knows neither the product's readers nor its
//! translations, which the checker shares with the solver.

mod paths;
mod semantics;
mod structure;

pub use semantics::holds;
pub use structure::{Signature, Structure};
