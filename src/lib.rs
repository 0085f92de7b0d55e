//! Decides satisfiability and validity in the full modal μ-calculus, and in the logics that
//! translate into it, such as CTL*, LTL and PDL.
//! Every answer comes with evidence that an independent checker verifies.
//!
//! ```
//! use mudecide::{Formula, Problem, Solver, Verdict};
//!
//! // If some path meets p again and again, does p hold for ever on some path?
//! let formula: Formula = "(nu X. mu Y. p & <>X | <>Y) -> nu X. p & <>X".parse()?;
//! let problem = Problem::valid(&formula);
//!
//! let outcome = Solver::new().solve(&problem);
//! assert_eq!(outcome.verdict(), Verdict::Invalid);
//! println!("{}", outcome.model()?);
//!
//! // Nobody has to trust the search.
//! let claim = outcome.certificate()?.check(&problem)?;
//! assert_eq!(claim.verdict(), Verdict::Invalid);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read or build a formula | [`Formula`], or [`Source`] for a file |
//! | ask a question | [`Problem`], [`Solver`], [`Outcome`] |
//! | set limits, or cancel | [`Solver::timeout`], [`Solver::memory`], [`Control`] |
//! | inspect, save and check evidence | [`Model`], [`Certificate`] |
//! | find conflicting requirements | [`Solver::conflict`] |
//! | find requirements that say less than they seem to | [`Solver::audit`] |
//! | ask many questions about the same formulas | [`Incremental`] |
//! | ask whether a formula holds in a system | [`TransitionSystem`], [`Solver::holds`] |
//! | test a specification | [`assert_valid!`] and its relatives |
//! | determinize an automaton | [`automata`] |

#[macro_use]
mod assertions;
mod audit;
pub mod automata;
mod certificate;
mod check;
mod destination;
mod document;
mod engine;
mod formula;
mod game;
mod holds;
mod id;
mod incremental;
mod limits;
mod render;
mod rows;
mod solver;
mod syntax;
mod translate;
mod verdict;

#[doc(hidden)]
pub use assertions::{__Operand, __expect_answer};
pub use audit::{Audit, AuditOptions, AuditVerdict, Example, Finding, FindingKind};
pub use certificate::{Certificate, Counterexample, Model, ReadError, UnfoldError};
pub use certificate::{Place, Rejection, RejectionKind};
pub use check::Claim;
pub use destination::Destination;
pub use document::{Conjunct, Conjuncts, Document, Entry};
pub use engine::{Engine, EvidenceError, InternalError, Setting, Stats, Tuning, TuningError};
pub use formula::{Actions, Equation, EquationError, Fixpoint, Operator, Subformula, Variable};
pub use formula::{Formula, Problem, ProblemError, Question};
pub use holds::{AldebaranError, Caveat, Evaluation, TransitionSystem};
pub use incremental::{Answer, Assumption, Conflict, Incremental};
pub use limits::{Control, Limit};
pub use render::{Format, System, walk as proof};
pub use solver::{Outcome, Smallest, Solver};
pub use syntax::Specification;
pub use syntax::{Dialect, Logic, ParseError, Source, UnknownDialect, UnknownLogic, Warning};
pub use verdict::Verdict;

/// Makes `cargo test` run the Rust examples of the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/syntax.md")]
struct Manual;
