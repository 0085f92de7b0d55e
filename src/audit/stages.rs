//! The stages that take each requirement as a whole.

use super::finding::{Claim, Finding};
use super::{Auditor, FindingKind};
use crate::certificate::Certificate;
use crate::engine::Halt;
use crate::formula::Problem;
use crate::verdict::Verdict;

impl Auditor<'_> {
    /// These questions are the easiest, so they come first, and the shortest first among them.
    pub(super) fn find_valid(&mut self) -> Result<(), Halt> {
        log::info!("looking for requirements that are always true");
        let mut all = self.left.clone();
        all.sort_by_key(|&requirement| self.parts[requirement].len());
        for requirement in all {
            if self.solver.has_model(&[!self.assumptions[requirement]])? {
                self.advance(requirement, 1);
            } else {
                self.report(self.finding(Claim::Valid, requirement, Vec::new(), true))?;
                self.set_aside(&[requirement]);
            }
        }
        Ok(())
    }

    /// Takes out one minimal conflict after another, until the rest has a model.
    pub(super) fn find_conflicts(&mut self) -> Result<(), Halt> {
        log::info!("looking for conflicts");
        while let Some((members, halt)) = self.blame(&[], &self.left.clone())? {
            let (&first, others) =
                members.split_first().ok_or(Halt::fault("a conflict is empty"))?;
            let is_minimal = others.is_empty() || halt.is_none() && !self.audit.options.verify;
            self.report(self.finding(Claim::Conflict, first, others.to_vec(), is_minimal))?;
            self.set_aside(&members);
            halt.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// Goes from the last to the first, so that of two equal requirements the later is reported.
    pub(super) fn find_redundant(&mut self) -> Result<(), Halt> {
        log::info!("looking for requirements that others entail");
        for requirement in self.left.clone().into_iter().rev() {
            let denied = !self.assumptions[requirement];
            let Some((causes, halt)) = self.blame(&[denied], &self.others(requirement))? else {
                self.advance(requirement, 1);
                continue;
            };
            self.report(self.finding(Claim::Redundant, requirement, causes, halt.is_none()))?;
            self.set_aside(&[requirement]);
            halt.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// This takes a model for each member, so it comes after all findings are made.
    pub(super) fn verify_that_conflicts_are_minimal(&mut self) -> Result<(), Halt> {
        let findings = self.audit.findings().iter();
        let conflicts = findings.take_while(|finding| finding.kind() == FindingKind::Conflict);
        let conflicts: Vec<_> = conflicts.map(Finding::support).collect();
        for (place, members) in conflicts.iter().enumerate() {
            for spared in members {
                let rest = members.iter().copied().filter(|member| member != spared);
                let problem = Problem::sat(&self.audit.requirements().conjunction(rest));
                self.verified(&problem, Verdict::Satisfiable)?;
            }
            self.audit.findings_mut()[place].is_minimal = true;
            (self.observe)(&self.audit);
        }
        Ok(())
    }

    pub(super) fn finding(
        &self,
        claim: Claim,
        requirement: usize,
        causes: Vec<usize>,
        is_minimal: bool,
    ) -> Finding {
        Finding { all: self.audit.requirements.clone(), claim, requirement, causes, is_minimal }
    }
}

/// It is a bug of the solver if the checker does not take the evidence for this verdict.
pub(super) fn accepted(
    certificate: &Certificate,
    problem: &Problem,
    verdict: Verdict,
) -> Result<(), Halt> {
    match certificate.check(problem) {
        Ok(claim) if claim.verdict() == verdict => Ok(()),
        Ok(_) => Err(Halt::fault("the checker accepts evidence against a finding")),
        Err(rejection) => {
            log::error!("{rejection}");
            Err(Halt::fault("the checker rejects the evidence for a finding"))
        }
    }
}
