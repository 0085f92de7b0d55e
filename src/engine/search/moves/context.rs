//! One propositional problem, shared by the positions of one modal height.

use std::time::Instant;

use rustc_hash::FxHashSet;
use varisat::Lit;

use super::Move;
use super::encoding::{Encoding, Meaning};
use super::sat::{Learned, Sat, SatAnswer};
use super::walk::{Guide, Walker};
use crate::engine::search::Effort;
use crate::engine::search::goal::Goal;
use crate::limits::{Budget, Limit};

/// After this many queries with temporary clauses, varisat starts afresh to be rid of them.
const TEMPORARY_GUARDS: usize = 64;

/// After this many wishes have been refused, a query gives up the rest.
const REFUSALS: usize = 2;

pub struct Context<'a> {
    pub encoding: Encoding<'a>,
    walker: Walker,
    sat: Option<Box<Sat>>,
    /// How many of the encoding's clauses varisat has.
    loaded: usize,
    /// The guards of the temporary clauses that varisat has.
    spent: Vec<Lit>,
    keep_proof: bool,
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
        effort: &mut Effort,
    ) -> Result<Result<Move, Vec<Lit>>, Limit> {
        budget.check()?;
        effort.queries += 1;
        let mut assumptions = Vec::with_capacity(1 + conditions.len() + formulas.len());
        if !temporary.is_empty() {
            if self.spent.len() == TEMPORARY_GUARDS {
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
        let propagated = self.encoding.propagator.assume_all(&assumptions);
        let guessed =
            propagated.map(|()| self.walker.walk(&mut self.encoding, formulas, Guide::Propagation));
        self.encoding.propagator.reset();
        if let Some(answer) = guessed.transpose() {
            return Ok(answer);
        }

        let start = Instant::now();
        let answer = self.call_varisat(assumptions, temporary, budget, effort);
        effort.sat_time += start.elapsed();
        Ok(match answer? {
            Err(core) => Err(core),
            Ok(model) => {
                let found = self.walker.walk(&mut self.encoding, formulas, Guide::Model(&model));
                Ok(found.expect("a model makes an operand of each true disjunction true"))
            }
        })
    }

    fn call_varisat(
        &mut self,
        mut assumptions: Vec<Lit>,
        temporary: &[Vec<Lit>],
        budget: &Budget,
        effort: &mut Effort,
    ) -> Result<Result<Vec<bool>, Vec<Lit>>, Limit> {
        let sat = self.sat.get_or_insert_with(|| Box::new(Sat::new(budget, self.keep_proof)));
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
        wishes.retain(|wish| {
            self.encoding.goal.tactics.eager && !self.keep_proof && !demanded.contains(wish)
        });
        let (variables, mut refusals) = (self.encoding.variable_count(), 0);
        loop {
            effort.sat_calls += 1;
            let blamed = match sat.solve(&[&assumptions[..], &wishes].concat(), variables)? {
                SatAnswer::Model(model) => return Ok(Ok(model)),
                SatAnswer::Blamed(blamed) => blamed,
            };
            let refused: FxHashSet<_> =
                blamed.iter().filter(|literal| !demanded.contains(literal)).collect();
            if let Some(&last) = wishes.iter().rfind(|wish| refused.contains(wish)) {
                refusals += 1;
                wishes.retain(|&wish| wish != last && refusals < REFUSALS);
            } else if !self.keep_proof
                && matches!(sat.solve(&blamed, variables)?, SatAnswer::Blamed(_))
            {
                // Only a call under the blamed assumptions alone shows that they are a core.
                return Ok(Err(blamed));
            } else if wishes.is_empty() {
                return Ok(Err(assumptions));
            } else {
                wishes.clear();
            }
        }
    }

    /// What varisat has learned and forgotten since this was last asked, if its proof is kept.
    pub fn learned(&mut self) -> Vec<Learned> {
        self.sat.as_mut().map(|sat| sat.learned()).unwrap_or_default()
    }
}
