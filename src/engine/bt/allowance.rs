//! What an attempt at a BT proof may spend.

use crate::engine::halt::Halt;
use crate::engine::stats::Work;
use crate::engine::techniques::Tuning;
use crate::limits::{Budget, Limit};

/// Why an attempt gave no proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProofFailure {
    Halt(Halt),
    /// Its proof would have more steps or formulas than allowed.
    TooLarge,
    /// It might succeed with more work.
    OutOfWork,
}

impl From<Limit> for ProofFailure {
    fn from(limit: Limit) -> Self {
        Self::Halt(limit.into())
    }
}

impl From<Halt> for ProofFailure {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}

/// The most work that an attempt may do in all, and the most steps that its proof may have.
#[derive(Clone, Copy)]
pub struct Grant {
    pub work: Work,
    pub steps: usize,
}

/// Is told the work that has been done when a grant is used up, and gives the next.
pub type Renewal<'a> = &'a mut dyn FnMut(Work) -> Result<Grant, Halt>;

pub struct Allowance<'a> {
    pub budget: &'a Budget,
    pub tuning: &'a Tuning,
    spent: Work,
    /// No renewal takes the work beyond this.
    ceiling: Work,
    grant: Grant,
    /// The tighter bounds of a part of the attempt.
    part: Grant,
    renewal: Option<Renewal<'a>>,
}

impl<'a> Allowance<'a> {
    pub fn new(budget: &'a Budget, tuning: &'a Tuning, grant: Grant) -> Self {
        let part = Grant { work: Work::MAX, steps: usize::MAX };
        Self { budget, tuning, spent: 0, ceiling: grant.work, grant, part, renewal: None }
    }

    pub fn unlimited(budget: &'a Budget, tuning: &'a Tuning) -> Self {
        Self::new(budget, tuning, Grant { work: Work::MAX, steps: tuning.proof_steps as usize })
    }

    /// An allowance that has no work until it has been renewed.
    pub fn renewed(budget: &'a Budget, tuning: &'a Tuning, renewal: Renewal<'a>) -> Self {
        let grant = Grant { work: 0, steps: tuning.proof_steps as usize };
        let ceiling = tuning.proof_work;
        Self { ceiling, renewal: Some(renewal), ..Self::new(budget, tuning, grant) }
    }

    pub fn spent(&self) -> Work {
        self.spent
    }

    pub fn spend(&mut self, work: Work) -> Result<(), ProofFailure> {
        self.budget.check()?;
        self.spent = self.spent.saturating_add(work);
        if self.spent > self.grant.work
            && let Some(renewal) = &mut self.renewal
        {
            self.grant = renewal(self.spent)?;
        }
        let is_covered = self.spent <= self.grant.work.min(self.ceiling).min(self.part.work);
        if is_covered { Ok(()) } else { Err(ProofFailure::OutOfWork) }
    }

    /// Lets a part of the attempt spend at most a grant. The inner failure ends only that part.
    pub fn within<T>(
        &mut self,
        Grant { work, steps }: Grant,
        part: impl FnOnce(&mut Self) -> Result<T, ProofFailure>,
    ) -> Result<Result<T, ProofFailure>, ProofFailure> {
        let bounds = Grant { work: self.spent.saturating_add(work), steps };
        let whole = std::mem::replace(&mut self.part, bounds);
        let result = part(self);
        self.part = whole;
        match result {
            Err(ProofFailure::Halt(halt)) => Err(halt.into()),
            Err(failure) => self.spend(0).map(|()| Err(failure)),
            done => Ok(done),
        }
    }

    /// Spends work that goes into deciding the goal. Only the user's limits bound that.
    pub fn spend_on_search(&mut self, work: Work) -> Result<(), ProofFailure> {
        self.ceiling = self.ceiling.saturating_add(work);
        self.spend(work)
    }

    /// Pays for a step, of a proof or of the search for one, that looks at this many formulas.
    pub fn step(&mut self, formulas: usize) -> Result<(), ProofFailure> {
        self.spend(self.tuning.proof_step_work + formulas as Work)
    }

    /// Pays for a position of a game that has yet to be solved.
    pub fn position(&mut self, formulas: usize) -> Result<(), ProofFailure> {
        self.spend(self.tuning.proof_position_work + formulas as Work)
    }

    /// Notes that the proof has come to this many steps.
    pub fn reach(&self, steps: usize) -> Result<(), ProofFailure> {
        if steps > self.grant.steps.min(self.part.steps) {
            return Err(ProofFailure::TooLarge);
        }
        self.budget.count_proof_steps(steps);
        Ok(())
    }
}
