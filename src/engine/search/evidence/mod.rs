//! Evidence from a game that is decided: a model, or a compact refutation.

mod model;
mod refutation;

pub use model::Strategy;

use super::learned::Journal;

/// The winner, and how he wins.
#[derive(Debug)]
pub enum Winner {
    Builder(Box<Strategy>),
    Prover(Box<Journal>),
}
