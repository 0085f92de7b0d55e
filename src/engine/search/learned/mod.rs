//! The record of what Prover has won for good, from which a refutation is made on request.

mod route;

pub use route::{Route, Step};

use crate::certificate::refutation::{Case, Clash, ColourId, Descent, Fact, ThreadId};
use crate::engine::goal::Height;
use crate::engine::techniques::Tuning;
use crate::formula::{Closure, NodeId};
use crate::id::{Interner, id};

id! {
    /// A sorted set of formulas that is known to be unsatisfiable.
    CoreId
}

#[derive(Debug)]
pub struct Journal {
    pub tuning: Tuning,
    pub cores: Interner<CoreId, Box<[NodeId]>>,
    /// Each event rests on the ones before it.
    pub events: Vec<Event>,
}

#[derive(Debug)]
pub enum Event {
    /// No move may close this cycle, which passes no modality.
    Cycle(Vec<NodeId>),
    /// These pairs of formulas exclude each other.
    Clashes(Vec<Clash>),
    Simulation(Simulation),
    /// The clauses at this height leave no move from the core.
    Refuted {
        height: Height,
        core: CoreId,
    },
    /// Prover answers by this route, wherever it leads to the core.
    Answer {
        height: Height,
        route: Route,
        core: CoreId,
    },
    Induction(Induction),
}

/// A small formula that was refuted on its own.
#[derive(Debug)]
pub struct Schema {
    pub table: Closure,
    pub journal: Box<Journal>,
}

/// Pairs of formulas that exclude each other.
#[derive(Debug)]
pub struct Simulation {
    /// A formula that forbids dead ends. The pairs exclude each other only where it is true.
    pub serial: Option<NodeId>,
    /// Each has the schema that leads from it to others.
    pub pairs: Vec<([NodeId; 2], Schema)>,
}

/// Lemmas that Prover wins by answers that lead from one to another for ever.
pub type Induction = Vec<Lemma>;

/// As in a refutation, but with facts that have no numbers yet.
#[derive(Debug)]
pub struct Lemma {
    pub threads: Vec<(ThreadId, Vec<ColourId>)>,
    pub cases: Vec<Case>,
    pub answers: Vec<Answer>,
}

#[derive(Debug)]
pub struct Answer {
    pub facts: Vec<Fact>,
    pub lemma: usize,
    pub case: usize,
    pub descents: Vec<Descent>,
}
