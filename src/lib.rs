//! Decides satisfiability and validity in the modal μ-calculus.

#[macro_use]
mod assertions;
pub mod automata;
mod certificate;
mod check;
mod conflict;
mod engine;
mod formula;
mod game;
mod id;
mod limits;
mod solver;
mod syntax;

pub use assertions::*;
pub use certificate::*;
pub use check::*;
pub use conflict::*;
pub use engine::{Engine, EvidenceError, Stats};
pub use formula::{Formula, Problem, ProblemError, Question};
pub use limits::{Control, Limit};
pub use solver::{Outcome, Solver, Verdict};
pub use syntax::*;
