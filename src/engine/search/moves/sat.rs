//! varisat, with limits and with access to the clauses that it learns.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, Lit, ProofFormat, Solver};
use varisat_internal_proof::ProofStep;
use varisat_internal_proof::binary_format::Parser;

use crate::limits::{Budget, Limit};

pub enum SatAnswer {
    /// Which literals are true, by their code.
    Model(Vec<bool>),
    /// There is no model. varisat blames these assumptions, but may have left some out.
    Blamed(Vec<Lit>),
}

/// A change that varisat made to its clauses.
pub enum Learned {
    Added(Vec<Lit>),
    Deleted(Vec<Lit>),
}

/// varisat has no timeout, but it stops when its proof cannot be written. This is that writer.
struct ProofSink {
    budget: Budget,
    log: Rc<RefCell<Log>>,
}

#[derive(Default)]
struct Log {
    /// `None` if nobody wants the proof.
    proof: Option<Vec<u8>>,
    limit: Option<Limit>,
}

impl Write for ProofSink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut log = self.log.borrow_mut();
        if let Err(limit) = self.budget.check() {
            log.limit = Some(limit);
            return Err(io::Error::other(limit));
        }
        log.proof.iter_mut().for_each(|proof| proof.extend_from_slice(bytes));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Sat {
    solver: Solver<'static>,
    log: Rc<RefCell<Log>>,
}

impl Sat {
    pub fn new(budget: &Budget, keep_proof: bool) -> Self {
        let log = Rc::new(RefCell::new(Log { proof: keep_proof.then(Vec::new), limit: None }));
        let mut solver = Solver::new();
        // Few clauses and rare restarts are several times as fast on hard calls as varisat's
        // defaults, which suit problems with far more variables. It refuses only values out of range.
        _ = solver.config(&SolverConfigUpdate {
            reduce_locals_interval: Some(1000),
            luby_restart_interval_scale: Some(2048),
            vsids_decay: Some(0.99),
            ..SolverConfigUpdate::new()
        });
        // The other proof formats cannot express assumptions.
        solver.write_proof(
            ProofSink { budget: budget.clone(), log: log.clone() },
            ProofFormat::Varisat,
        );
        Self { solver, log }
    }

    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(clause);
    }

    /// After a limit, the solver must not be used again.
    pub fn solve(&mut self, assumptions: &[Lit], variables: usize) -> Result<SatAnswer, Limit> {
        self.solver.assume(assumptions);
        match self.solver.solve() {
            Ok(true) => {
                let mut is_true = vec![false; 2 * variables];
                // A variable that is in no clause yet may have any value.
                is_true.iter_mut().skip(1).step_by(2).for_each(|negative| *negative = true);
                for literal in self.solver.model().unwrap_or_default() {
                    (is_true[literal.code()], is_true[(!literal).code()]) = (true, false);
                }
                Ok(SatAnswer::Model(is_true))
            }
            Ok(false) => {
                Ok(SatAnswer::Blamed(self.solver.failed_core().unwrap_or(assumptions).to_vec()))
            }
            Err(_) => Err(self.log.borrow().limit.unwrap_or(Limit::Cancelled)),
        }
    }

    /// What varisat has learned and forgotten since this was last asked.
    pub fn learned(&mut self) -> Vec<Learned> {
        let proof = self.log.borrow_mut().proof.as_mut().map(std::mem::take).unwrap_or_default();
        let (mut rest, mut parser, mut learned) = (&proof[..], Parser::default(), Vec::new());
        while !rest.is_empty()
            && let Ok(step) = parser.parse_step(&mut rest)
        {
            match step {
                ProofStep::AtClause { clause, .. } => learned.push(Learned::Added(clause.to_vec())),
                ProofStep::DeleteClause { clause, .. } => {
                    learned.push(Learned::Deleted(clause.to_vec()))
                }
                _ => {}
            }
        }
        learned
    }
}
