//! Finding a minimal set of conjuncts that cannot hold together.

use crate::document::Conjuncts;
use crate::formula::Problem;
use crate::limits::Limit;
use crate::solver::{Solver, Verdict};

/// Some of the [`Conjuncts`] of a formula, which have no common model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    members: Vec<usize>,
    limit: Option<Limit>,
}

impl Conflict {
    /// Indices into [`Conjuncts::parts`], in increasing order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The limit that cut the search short. If there is none, the conflict is minimal: without
    /// any one member, the others have a model.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }
}

impl Solver {
    /// Finds a minimal set of conjuncts that conflict, or `None` if all of them have a model.
    ///
    /// For k members among n conjuncts this solves about k log n problems. The time limit holds
    /// for each of them; a [`Control`](crate::Control) bounds the whole search.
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
        let open = conjuncts.parts().len();
        let mut search = Search { solver: self, conjuncts, open, needed: Vec::new() };
        if !search.conflicts_with(open)? {
            return Ok(None);
        }
        let limit = search.shrink().err();
        Ok(Some(Conflict { members: search.members(search.open).collect(), limit }))
    }
}

/// The first `open` conjuncts conflict together with the `needed` ones, and each needed conjunct
/// is in every conflict among these.
struct Search<'a> {
    solver: &'a Solver,
    conjuncts: &'a Conjuncts,
    open: usize,
    /// In decreasing order, and none below `open`.
    needed: Vec<usize>,
}

impl Search<'_> {
    /// Bisects for the shortest conflicting prefix, whose last member is needed, until it is empty.
    fn shrink(&mut self) -> Result<(), Limit> {
        while self.open > 0 && !self.conflicts_with(0)? {
            let mut consistent = 0;
            while self.open - consistent > 1 {
                let middle = usize::midpoint(consistent, self.open);
                if self.conflicts_with(middle)? {
                    self.open = middle;
                } else {
                    consistent = middle;
                }
            }
            self.open -= 1;
            self.needed.push(self.open);
        }
        self.open = 0;
        Ok(())
    }

    fn members(&self, prefix: usize) -> impl Iterator<Item = usize> {
        (0..prefix).chain(self.needed.iter().rev().copied())
    }

    fn conflicts_with(&self, prefix: usize) -> Result<bool, Limit> {
        let formula = self.conjuncts.conjunction(self.members(prefix));
        match self.solver.solve(&Problem::sat(&formula)).verdict() {
            Verdict::Unknown(limit) => Err(limit),
            verdict => Ok(verdict == Verdict::Unsatisfiable),
        }
    }
}
