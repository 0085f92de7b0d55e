//! Finding a minimal set of conjuncts that cannot hold together.

use super::{Assumption, Incremental, Shrunk};
use crate::document::Conjuncts;
use crate::engine::Halt;
use crate::formula::Problem;
use crate::limits::Limit;
use crate::solver::{Outcome, Solver};

/// Some of the [`Conjuncts`] of a formula, or some [`Assumption`]s, which have no common model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    members: Vec<usize>,
    limit: Option<Limit>,
}

impl Conflict {
    fn of((members, halt): Shrunk) -> Self {
        Self { members, limit: halt.map(Halt::limit) }
    }

    /// Indices into [`Conjuncts::parts`], or into the assumptions, in increasing order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The limit that cut the search short. If there is none, the conflict is minimal: without
    /// any one member, the others have a model.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }
}

impl Incremental {
    /// Finds a minimal set of these assumptions that conflict, or `None` if all of them have a
    /// model. Its members are places in `assumptions`.
    ///
    /// The time limit holds for each question on the way; a [`Control`](crate::Control) bounds the
    /// whole search.
    ///
    /// # Errors
    ///
    /// When a limit is reached before it is known whether there is a conflict.
    pub fn conflict(&mut self, assumptions: &[Assumption]) -> Result<Option<Conflict>, Limit> {
        Ok(self.minimal(&[], assumptions).map_err(Halt::limit)?.map(Conflict::of))
    }
}

impl Solver {
    /// Finds a minimal set of conjuncts that conflict, or `None` if all of them have a model.
    ///
    /// This asks an [`Incremental`] solver up to a few questions for each member. The time limit
    /// holds for each of them; a [`Control`](crate::Control) bounds the whole search.
    ///
    /// ```
    /// use mudecide::{Solver, Source};
    ///
    /// let document = Source::new("wishes.mu", "[a*]p & <b>q & <a><a>!p").read(None)?;
    /// let conflict = Solver::new().conflict(&document.entries()[0].conjuncts())?;
    /// assert_eq!(conflict.unwrap().members(), [0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When a limit is reached before it is known whether there is a conflict.
    pub fn conflict(&self, conjuncts: &Conjuncts) -> Result<Option<Conflict>, Limit> {
        let (mut solver, parts) = self.holding(conjuncts);
        solver.conflict(&parts)
    }

    /// An incremental solver with the conjuncts as its formulas.
    pub(crate) fn holding(&self, conjuncts: &Conjuncts) -> (Incremental, Vec<Assumption>) {
        let mut solver = self.incremental();
        let parts = solver.add_conjuncts(conjuncts).expect("any formula may be the first");
        (solver, parts)
    }
}

impl Outcome {
    /// As [`Solver::conflict`]. If this outcome has refuted the formula of the conjuncts, the search
    /// starts from what the refutation rests on, and does not repeat it.
    ///
    /// # Errors
    ///
    /// When a limit is reached before it is known whether there is a conflict.
    pub fn conflict(&self, conjuncts: &Conjuncts) -> Result<Option<Conflict>, Limit> {
        let (mut solver, parts) = self.solver.holding(conjuncts);
        let (problem, terms) = (Problem::sat(conjuncts.whole()), Vec::from_iter(conjuncts.terms()));
        // With past operators the goal is rewritten, so its parts are not the conjuncts.
        let is_as_written = problem.goal.terms.constraints.memories.is_empty();
        let core = is_as_written.then(|| self.core(&problem, &terms, &self.solver.budget()));
        let Some(core) = core.flatten() else {
            return solver.conflict(&parts);
        };
        let core: Vec<_> = core.into_iter().map(|place| parts[place]).collect();
        Ok(Some(Conflict::of(solver.shrink(&[], &parts, &core))))
    }
}
