//! Prover's answers: which diamond he tries first, and the arguments by which he wins for good.

mod clash;
mod induction;
mod ranking;

pub use clash::Clashes;
pub use induction::DraftInduction;
pub use ranking::Ranking;
