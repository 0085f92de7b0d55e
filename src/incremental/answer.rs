//! The answer to one question of an incremental solver.

use super::Fate;
use super::store::{Assumption, Store};
use crate::engine::{Decision, Halt, InternalError};
use crate::formula::{Problem, Question};
use crate::solver::{Outcome, Solver};
use crate::verdict::Verdict;

/// What an [`Incremental`](crate::Incremental) solver has found. Evidence is made on request, also
/// after later questions.
#[derive(Clone, Debug)]
pub struct Answer {
    store: Store,
    solver: Solver,
    /// Those that were given, or of these the core.
    premises: Vec<Assumption>,
    conclusion: Option<Assumption>,
    fate: Result<Fate, Halt>,
}

impl Answer {
    pub(super) fn new(
        store: Store,
        solver: Solver,
        premises: Vec<Assumption>,
        conclusion: Option<Assumption>,
        fate: Result<Fate, Halt>,
    ) -> Self {
        Self { store, solver, premises, conclusion, fate }
    }

    fn question(&self) -> Question {
        if self.conclusion.is_some() { Question::Entails } else { Question::Sat }
    }

    /// The answer.
    #[must_use]
    pub fn verdict(&self) -> Verdict {
        let has_model = self.fate.as_ref().map(|found| matches!(found, Fate::Model(_)));
        Verdict::of(self.question(), has_model.map_err(|halt| halt.limit()))
    }

    /// The bug that the solver has met, if that is why the verdict is unknown.
    #[must_use]
    pub fn internal_error(&self) -> Option<InternalError> {
        self.fate.as_ref().err()?.internal_error()
    }

    /// Assumptions that suffice for the verdict `Unsatisfiable`, or premises that suffice for
    /// `Valid`, in the order given. For any other verdict it is empty.
    ///
    /// It need not be minimal; [`Incremental::conflict`](crate::Incremental::conflict) makes it so.
    #[must_use]
    pub fn core(&self) -> &[Assumption] {
        if matches!(self.fate, Ok(Fate::Core(_))) { &self.premises } else { &[] }
    }

    /// The question as a problem of its own, against which its evidence is checked. Its formula is
    /// the conjunction of the [core](Answer::core) if there is one, and else of all assumptions.
    #[must_use]
    pub fn problem(&self) -> Problem {
        self.store.problem(self.question(), &self.premises, self.conclusion).0
    }

    /// The outcome of [`Answer::problem`], which gives models, refutations and proofs. A model is
    /// the one that was found. A core is solved again, alone.
    #[must_use]
    pub fn outcome(&self) -> Outcome {
        let problem = self.problem();
        match &self.fate {
            Ok(Fate::Core(_)) => self.solver.solve(&problem),
            Ok(Fate::Model(model)) => {
                self.solver.outcome(&problem, |closure, _| Ok(Decision::by_model(model, closure)))
            }
            &Err(halt) => self.solver.outcome(&problem, |_, _| Err(halt)),
        }
    }
}
