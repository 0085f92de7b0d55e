//! The audit of a specification: what is wrong with requirements, each of which may look right.
//!
//! Each stage sets aside the requirements that it reports, so later stages do not repeat it.
//!
//! | Stage | Its question for a requirement φ, where Γ are the others that are left |
//! |---|---|
//! | valid | ⊨ φ |
//! | conflict | Do Γ and φ have a model? |
//! | redundant | Γ ⊨ φ |
//! | vacuous | Γ ⊨ φ ↔ φ′, where φ′ has a constant in place of one part |
//! | example | A model of Γ and φ in which each φ′ is false |

mod examples;
mod finding;
mod json;
mod parts;
mod report;
mod stages;
mod vacuity;

use std::sync::Arc;

pub use finding::{Finding, FindingKind};
pub use report::{Audit, AuditVerdict, Example};

use self::parts::Parts;
use crate::document::Conjuncts;
use crate::engine::{Engine, Halt};
use crate::formula::Problem;
use crate::incremental::{Assumption, Incremental, Shrunk};
use crate::solver::{Outcome, Solver};
use crate::verdict::Verdict;

/// What an audit does beyond looking for findings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AuditOptions {
    verify: bool,
    examples: bool,
}

impl AuditOptions {
    /// Findings only.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports a finding or an example only when the checker has accepted its evidence.
    #[must_use]
    pub fn verify(self, verify: bool) -> Self {
        Self { verify, ..self }
    }

    /// Also makes an [`Example`] for each requirement that is in no conflict.
    #[must_use]
    pub fn examples(self, examples: bool) -> Self {
        Self { examples, ..self }
    }
}

impl Solver {
    /// Looks for conflicts among requirements, for those that are valid or follow from others, and
    /// for parts that make no difference. The time limit holds for the whole audit.
    ///
    /// ```
    /// use mudecide::{FindingKind, Solver, Source};
    ///
    /// let document = Source::new("bus.ltl", "G (req -> F ack) & G !ack").read(None)?;
    /// let audit = Solver::new().audit(&document.entries()[0].conjuncts());
    /// let [finding] = audit.findings() else { panic!("{audit}") };
    /// assert_eq!((finding.kind(), finding.part()), (FindingKind::Vacuous, Some("F ack")));
    /// assert_eq!((finding.requirement(), finding.causes()), (0, &[1][..]));
    /// # Ok::<(), mudecide::ParseError>(())
    /// ```
    #[must_use]
    pub fn audit(&self, requirements: &Conjuncts) -> Audit {
        self.audit_with(requirements, AuditOptions::new(), |_| ())
    }

    /// The same with options. After each step, `observe` sees the audit as far as it has got.
    #[must_use]
    pub fn audit_with(
        &self,
        requirements: &Conjuncts,
        options: AuditOptions,
        mut observe: impl FnMut(&Audit),
    ) -> Audit {
        let parts = Parts::of_each(requirements);
        let steps = parts.iter().map(|parts| Auditor::STEPS_AS_A_WHOLE + parts.len());
        let audit = Audit::begin(Arc::new(requirements.clone()), steps.collect(), options);
        observe(&audit);
        let (mut solver, assumptions) = self.holding(requirements);
        solver.bound(self.budget());
        let left = (0..parts.len()).collect();
        let mut auditor =
            Auditor { solver, assumptions, parts: &parts, left, audit, observe: &mut observe };
        let halt = auditor.run().err();
        auditor.audit.end(halt, auditor.solver.stats())
    }
}

/// An audit under way. A requirement goes by its index among the conjuncts.
struct Auditor<'a> {
    solver: Incremental,
    assumptions: Vec<Assumption>,
    parts: &'a [Parts],
    /// The requirements that have not been set aside, in order.
    left: Vec<usize>,
    audit: Audit,
    observe: &'a mut dyn FnMut(&Audit),
}

impl Auditor<'_> {
    /// Of each requirement it is asked whether it is valid, and whether it is redundant.
    const STEPS_AS_A_WHOLE: usize = 2;

    fn run(&mut self) -> Result<(), Halt> {
        self.find_valid()?;
        self.find_conflicts()?;
        self.find_redundant()?;
        self.find_vacuous()?;
        let AuditOptions { verify, examples } = self.audit.options;
        if verify {
            self.verify_that_conflicts_are_minimal()?;
        }
        if examples {
            self.find_examples()?;
        }
        Ok(())
    }

    fn assumed(&self, requirements: &[usize]) -> Vec<Assumption> {
        requirements.iter().map(|&requirement| self.assumptions[requirement]).collect()
    }

    /// The requirements that are left, but for one.
    fn others(&self, requirement: usize) -> Vec<usize> {
        self.left.iter().copied().filter(|&other| other != requirement).collect()
    }

    /// A minimal set of the `suspects` that has no model with the `given` assumptions.
    fn blame(&mut self, given: &[Assumption], suspects: &[usize]) -> Result<Option<Shrunk>, Halt> {
        let found = self.solver.minimal(given, &self.assumed(suspects))?;
        Ok(found.map(|(places, halt)| (places.into_iter().map(|at| suspects[at]).collect(), halt)))
    }

    /// Adds a finding, once its evidence is checked if that is asked for.
    fn report(&mut self, finding: Finding) -> Result<(), Halt> {
        if self.audit.options.verify {
            let is_conflict = finding.kind() == FindingKind::Conflict;
            let verdict = if is_conflict { Verdict::Unsatisfiable } else { Verdict::Valid };
            self.verified(&finding.problem(), verdict)?;
        }
        log::info!("line {}: {}", finding.line(), finding.message());
        self.audit.add(finding);
        Ok(())
    }

    /// Notes that a requirement is this many steps nearer to being examined.
    fn advance(&mut self, requirement: usize, steps: usize) {
        self.audit.advance(requirement, steps);
        (self.observe)(&self.audit);
    }

    fn set_aside(&mut self, requirements: &[usize]) {
        self.left.retain(|left| requirements.binary_search(left).is_err());
        requirements.iter().for_each(|&requirement| self.audit.advance(requirement, usize::MAX));
        (self.observe)(&self.audit);
    }

    /// Solves a problem afresh, by the engine that always has evidence.
    fn solved(&self, problem: &Problem) -> Outcome {
        self.solver.solver().engine(Engine::Search).solve(problem)
    }

    /// Has the checker confirm the answer to a problem.
    fn verified(&self, problem: &Problem, verdict: Verdict) -> Result<(), Halt> {
        let certificate = self.solved(problem).certificate().map_err(Halt::of_evidence)?;
        stages::accepted(&certificate, problem, verdict)
    }
}
