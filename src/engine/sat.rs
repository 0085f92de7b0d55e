//! varisat, with limits and with access to the clauses that it learns.
//!
//! All that is assumed of varisat 0.2.2 is in this file:
//!
//! - Its answer, model or none, is right. Debug builds check each model.
//! - Its `failed_core` may leave out an assumption, so it is only a hint: see [`Reply::Blamed`].
//! - It has no timeout, but stops when its proof cannot be written. It must not be used after that.
//! - It reorders and drops assumptions, so they are given anew for each call.
//! - A model leaves out the variables that it has never been given.
//! - Its proof names variables as we do, as long as none is hidden, and is flushed by each call.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use varisat::config::SolverConfigUpdate;
use varisat::{CnfFormula, ExtendFormula, Lit, ProofFormat, Solver};
use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

use super::halt::{Halt, ensure};
use super::stats::{Counter, Phase, Tally, Work};
use super::techniques::Tuning;
use crate::limits::{Budget, Limit};

pub enum Reply {
    Model(Assignment),
    /// There is no model. varisat blames these assumptions, but may have left some out: they are
    /// a core only once a call under them alone has failed too.
    Blamed(Vec<Lit>),
}

/// The values of the variables. One that is in no clause is false.
pub struct Assignment(Vec<bool>);

impl Assignment {
    pub fn is_true(&self, literal: Lit) -> bool {
        self.0.get(literal.index()).copied().unwrap_or(false) == literal.is_positive()
    }
}

/// A change that varisat made to its clauses.
pub enum Learned {
    Added(Vec<Lit>),
    Deleted(Vec<Lit>),
}

/// The writer of the proof, which stops varisat at a limit or when its allowance is spent.
struct ProofSink {
    budget: Budget,
    log: Rc<RefCell<Log>>,
}

#[derive(Default)]
struct Log {
    /// `None` if nobody wants the proof.
    proof: Option<Vec<u8>>,
    /// The call under way. Between calls, writing never fails.
    call: Option<Call>,
}

struct Call {
    bytes: u64,
    allowed_bytes: u64,
    writes: usize,
    limit: Option<Limit>,
}

impl Write for ProofSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Log { proof, call } = &mut *self.log.borrow_mut();
        if let Some(call) = call {
            call.bytes += bytes.len() as u64;
            call.writes += 1;
            call.limit = call.limit.or(self.budget.check().err());
            if call.limit.is_some() || call.bytes > call.allowed_bytes {
                return Err(io::ErrorKind::Other.into());
            }
        }
        proof.iter_mut().for_each(|proof| proof.extend_from_slice(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Sat<'a> {
    /// `None` once it has been stopped.
    solver: Option<Solver<'static>>,
    log: Rc<RefCell<Log>>,
    tuning: &'a Tuning,
    tally: &'a Tally,
    variables: usize,
    /// Kept by debug builds only, to check models.
    clauses: CnfFormula,
}

impl<'a> Sat<'a> {
    pub fn new(
        tuning: &'a Tuning,
        tally: &'a Tally,
        budget: &Budget,
        keep_proof: bool,
    ) -> Result<Self, Halt> {
        let log = Rc::new(RefCell::new(Log { proof: keep_proof.then(Vec::new), call: None }));
        let mut solver = Solver::new();
        let config = SolverConfigUpdate {
            reduce_locals_interval: Some(tuning.sat_reduce_interval),
            luby_restart_interval_scale: Some(tuning.sat_restart_interval),
            vsids_decay: Some(1.0 - tuning.sat_decay as f32 / 1000.0),
            ..SolverConfigUpdate::new()
        };
        solver.config(&config).map_err(|_| Halt::fault("varisat refuses its configuration"))?;
        // The other proof formats cannot express assumptions.
        let sink = ProofSink { budget: budget.clone(), log: log.clone() };
        solver.write_proof(sink, ProofFormat::Varisat);
        Ok(Self {
            solver: Some(solver),
            log,
            tuning,
            tally,
            variables: 0,
            clauses: CnfFormula::new(),
        })
    }

    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.tally.spend_work(self.tuning.sat_literal_work * clause.len() as Work);
        self.solver.iter_mut().for_each(|solver| solver.add_clause(clause));
        self.variables = clause.iter().map(|lit| lit.index() + 1).fold(self.variables, usize::max);
        if cfg!(debug_assertions) {
            self.clauses.add_clause(clause);
        }
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Reply, Halt> {
        let reply = self.solve_within(assumptions, Work::MAX)?;
        reply.ok_or(Halt::fault("varisat stopped for no reason"))
    }

    /// Has varisat simplify its clauses by the units among them, which takes no search and is
    /// paid for by their literals. `absurd` must be false in every model.
    pub fn simplify(&mut self, absurd: Lit) -> Result<(), Halt> {
        let solver = self.solver.as_mut().ok_or(Halt::fault("varisat is used after it stopped"))?;
        solver.assume(&[absurd]);
        let answer = self.tally.timed(Phase::Varisat, || solver.solve());
        ensure(matches!(answer, Ok(false)), "varisat has a model of what is absurd")
    }

    /// Gives up, for good, when the call has taken this much work.
    pub fn solve_within(
        &mut self,
        assumptions: &[Lit],
        allowance: Work,
    ) -> Result<Option<Reply>, Halt> {
        let Self { tuning, tally, .. } = *self;
        let solver = self.solver.as_mut().ok_or(Halt::fault("varisat is used after it stopped"))?;
        let byte_work =
            tuning.sat_proof_work.saturating_mul(1 + self.variables as Work / tuning.sat_large);
        let allowed_bytes = allowance / byte_work;
        self.log.borrow_mut().call = Some(Call { bytes: 0, allowed_bytes, writes: 0, limit: None });
        let answer = tally.timed(Phase::Varisat, || {
            solver.assume(assumptions);
            solver.solve()
        });
        let call = self.log.borrow_mut().call.take().ok_or(Halt::fault("a call has no log"))?;
        tally.count(Counter::SatCalls);
        tally.add(Counter::HardSatCalls, usize::from(call.writes > 1 && answer.is_ok()));
        tally.spend_work(call.bytes.saturating_mul(byte_work));
        match answer {
            Ok(true) => {
                let model = solver.model().ok_or(Halt::fault("varisat has lost its model"))?;
                Ok(Some(Reply::Model(self.assignment(&model, assumptions))))
            }
            Ok(false) => {
                Ok(Some(Reply::Blamed(solver.failed_core().unwrap_or(assumptions).to_vec())))
            }
            Err(_) => {
                self.solver = None;
                match call.limit {
                    Some(limit) => Err(limit.into()),
                    None if call.bytes > allowed_bytes => Ok(None),
                    None => Err(Halt::fault("varisat has failed")),
                }
            }
        }
    }

    fn assignment(&self, model: &[Lit], assumptions: &[Lit]) -> Assignment {
        let variables = model.iter().map(|literal| literal.index() + 1).max().unwrap_or(0);
        self.tally.spend_work(self.tuning.sat_literal_work * variables as Work);
        let mut values = vec![false; variables];
        model.iter().for_each(|literal| values[literal.index()] = literal.is_positive());
        let assignment = Assignment(values);
        let is_true = |&literal: &Lit| assignment.is_true(literal);
        debug_assert!(assumptions.iter().all(is_true), "a model breaks an assumption");
        debug_assert!(self.clauses.iter().all(|clause| clause.iter().any(is_true)));
        assignment
    }

    /// What varisat has learned and forgotten since this was last asked.
    pub fn learned(&mut self) -> Result<Vec<Learned>, Halt> {
        let proof = self.log.borrow_mut().proof.as_mut().map(std::mem::take).unwrap_or_default();
        let (mut rest, mut parser, mut learned) = (&proof[..], Parser::default(), Vec::new());
        while !rest.is_empty() {
            let step = parser.parse_step(&mut rest);
            match step.map_err(|_| Halt::fault("varisat's proof cannot be read"))? {
                ProofStep::AtClause { clause, .. } => learned.push(Learned::Added(clause.to_vec())),
                ProofStep::DeleteClause { clause, .. } => {
                    learned.push(Learned::Deleted(clause.to_vec()));
                }
                _ => {}
            }
        }
        Ok(learned)
    }
}
