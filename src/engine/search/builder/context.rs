//! One propositional problem, shared by the positions of one modal height.

use rustc_hash::FxHashSet;
use varisat::Lit;

use super::choice::Move;
use super::encoding::{Encoding, Meaning};
use super::walk::{Chooser, Walker};
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::sat::{Assignment, Learned, Reply, Sat};
use crate::engine::stats::Counter;
use crate::limits::Budget;

pub type Era = u64;

pub struct Context<'a> {
    pub encoding: Encoding<'a>,
    walker: Walker,
    sat: Option<Box<Sat<'a>>>,
    /// How many of the encoding's clauses varisat has.
    loaded: usize,
    /// The guards of the temporary clauses that varisat has.
    spent: Vec<Lit>,
    keep_proof: bool,
    /// How often the propagator has forgotten clauses.
    pub era: Era,
}

impl<'a> Context<'a> {
    pub fn new(goal: &'a Goal<'a>, keep_proof: bool) -> Self {
        let encoding = Encoding::new(goal);
        Self {
            encoding,
            walker: Walker::default(),
            sat: None,
            loaded: 0,
            spent: Vec::new(),
            keep_proof,
            era: 0,
        }
    }

    /// A move from `formulas` under `conditions` and the `temporary` clauses, or else those of the
    /// formulas and conditions that rule out every move.
    pub fn solve(
        &mut self,
        formulas: &[Lit],
        conditions: &[Lit],
        temporary: &[Vec<Lit>],
        budget: &Budget,
    ) -> Result<Result<Move, Vec<Lit>>, Halt> {
        budget.check()?;
        let Goal { tuning, tally, .. } = self.encoding.goal;
        tally.count(Counter::Queries);
        let mut assumptions = Vec::with_capacity(1 + conditions.len() + formulas.len());
        if !temporary.is_empty() {
            if self.spent.len() as u64 == tuning.temporary_guards {
                tally.count(Counter::SatRestarts);
                (self.sat, self.loaded) = (None, 0);
                self.spent.clear();
            }
            let guard = self.encoding.literal(Meaning::Temporary(self.spent.len()));
            temporary
                .iter()
                .for_each(|clause| self.encoding.propagator.add_temporary(guard, clause));
            assumptions.push(guard);
        }
        assumptions.extend(conditions.iter().chain(formulas));
        let guessed = match self.encoding.propagator.assume_all(&assumptions) {
            Err(core) => Some(Err(core)),
            Ok(()) => self.walker.walk(&mut self.encoding, formulas, Chooser::Propagation).map(Ok),
        };
        tally.spend(assumptions.len() + self.encoding.propagator.reset());
        self.review_clauses();
        if let Some(answer) = guessed.filter(|_| tuning.guessing || self.keep_proof) {
            let counter =
                if answer.is_ok() { Counter::GuessedMoves } else { Counter::PropagationCores };
            tally.count(counter);
            return Ok(answer);
        }
        match self.call_varisat(assumptions, temporary, budget)? {
            Err(core) => Ok(Err(core)),
            Ok(model) => {
                tally.count(Counter::SatMoves);
                let found = self.walker.walk(&mut self.encoding, formulas, Chooser::Model(&model));
                found
                    .map(Ok)
                    .ok_or(Halt::fault("a model leaves a true disjunction without a true operand"))
            }
        }
    }

    /// Reviews grow rarer, so that in the end all clauses that are needed together are kept.
    fn review_clauses(&mut self) {
        let Goal { tuning, tally, .. } = self.encoding.goal;
        let propagator = &mut self.encoding.propagator;
        let interval = tuning.review_interval + self.era * tuning.review_growth;
        if !tuning.forgetting || self.keep_proof || propagator.traffic.learned < interval {
            return;
        }
        let traffic = std::mem::take(&mut propagator.traffic);
        if traffic.visited >= traffic.assigned.saturating_mul(tuning.crowding) {
            tally.add(Counter::ForgottenClauses, propagator.forget_idle());
            self.era += 1;
        }
    }

    fn call_varisat(
        &mut self,
        mut assumptions: Vec<Lit>,
        temporary: &[Vec<Lit>],
        budget: &Budget,
    ) -> Result<Result<Assignment, Vec<Lit>>, Halt> {
        let Goal { tuning, tally, .. } = self.encoding.goal;
        let sat = match &mut self.sat {
            Some(sat) => sat,
            None => self.sat.insert(Box::new(Sat::new(tuning, tally, budget, self.keep_proof)?)),
        };
        self.encoding.clauses.iter().skip(self.loaded).for_each(|clause| sat.add_clause(clause));
        self.loaded = self.encoding.clauses.len();
        assumptions.extend(self.spent.iter().map(|&guard| !guard));
        if !temporary.is_empty() {
            let guard = assumptions[0];
            temporary.iter().for_each(|clause| sat.add_clause(&[clause, &[!guard][..]].concat()));
            self.spent.push(guard);
        }
        // varisat's phases cannot be set, so the walk's exits are assumed until they are in the way.
        let mut wishes = std::mem::take(&mut self.walker.exits);
        let demanded: FxHashSet<_> = assumptions.iter().collect();
        wishes.retain(|wish| tuning.eager && !self.keep_proof && !demanded.contains(wish));
        let mut refusals = 0;
        loop {
            let blamed = match sat.solve(&[&assumptions[..], &wishes].concat())? {
                Reply::Model(model) => return Ok(Ok(model)),
                // The writer of a refutation needs no core, and a second call would pad its proof.
                Reply::Blamed(_) if self.keep_proof => return Ok(Err(assumptions)),
                Reply::Blamed(blamed) => blamed,
            };
            let refused: FxHashSet<_> =
                blamed.iter().filter(|literal| !demanded.contains(literal)).collect();
            if let Some(&last) = wishes.iter().rfind(|wish| refused.contains(wish)) {
                tally.count(Counter::RefusedWishes);
                refusals += 1;
                wishes.retain(|&wish| wish != last && refusals < tuning.refusals);
            } else if refused.is_empty() && matches!(sat.solve(&blamed)?, Reply::Blamed(_)) {
                tally.count(Counter::SatCores);
                return Ok(Err(blamed));
            } else {
                tally.count(Counter::FalseCores);
                if wishes.is_empty() {
                    return Ok(Err(assumptions));
                }
                // The assumption that varisat left out may be a mere wish.
                wishes.clear();
            }
        }
    }

    /// What varisat has learned and forgotten since this was last asked, if its proof is kept.
    pub fn learned(&mut self) -> Result<Vec<Learned>, Halt> {
        self.sat.as_mut().map_or(Ok(Vec::new()), |sat| sat.learned())
    }
}
