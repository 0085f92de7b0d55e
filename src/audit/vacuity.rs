//! Parts that make no difference.
//!
//! A part is vacuous if the specification means the same with a constant in its place. No system is
//! needed for that, so this is *inherent* vacuity.
//!
//! If a part matters, so does each part around it. So the search climbs from the atoms, and a clean
//! requirement costs one question for each atom. A round replaces one part in every requirement, so
//! that one translation and one game serve them all.

use std::sync::Arc;

use super::Auditor;
use super::finding::{Claim, Finding, Vacuity};
use super::parts::Part;
use crate::document::{Conjuncts, Replacement};
use crate::engine::Halt;
use crate::incremental::Assumption;

/// How far the search has got in one requirement.
struct Climb {
    requirement: usize,
    /// The parts from this place on are done.
    done: usize,
    matters: Vec<bool>,
}

impl Auditor<'_> {
    pub(super) fn find_vacuous(&mut self) -> Result<(), Halt> {
        log::info!("looking for parts that make no difference");
        let climb = |&requirement: &usize| {
            let done = self.parts[requirement].len();
            Climb { requirement, done, matters: vec![false; done] }
        };
        // A change in a requirement that another one names would change both.
        let (shared, apart): (Vec<_>, Vec<_>) =
            self.left.iter().map(climb).partition(|climb| self.parts[climb.requirement].is_shared);
        for mut climbs in [apart].into_iter().chain(shared.into_iter().map(|climb| vec![climb])) {
            loop {
                climbs.retain_mut(|climb| self.reach_next_part(climb));
                if climbs.is_empty() {
                    break;
                }
                self.scoped(|auditor| auditor.round(&mut climbs))?;
            }
        }
        self.leave_out_consequences()
    }

    /// Passes the parts that are known to matter. Says whether another is left.
    fn reach_next_part(&mut self, climb: &mut Climb) -> bool {
        let before = climb.done;
        while climb.done > 0 && climb.matters[climb.done - 1] {
            climb.pass(&self.parts[climb.requirement][climb.done - 1], true);
        }
        if climb.done < before {
            self.advance(climb.requirement, before - climb.done);
        }
        climb.done > 0
    }

    fn round(&mut self, climbs: &mut [Climb]) -> Result<(), Halt> {
        let parts = self.parts;
        let next = |climb: &Climb| parts[climb.requirement][climb.done - 1];
        let requirements: Vec<_> = climbs.iter().map(|climb| climb.requirement).collect();
        let replacements: Vec<_> = climbs.iter().map(|climb| next(climb).replacement()).collect();
        let variants = Arc::new(self.variants(&requirements, &replacements)?);
        let changed = self.add(&variants)?;
        let denials = climbs.iter().zip(changed).map(|(climb, changed)| {
            self.denial(climb.requirement, changed, next(climb).is_two_way)
        });
        let denials: Vec<_> = denials.collect();

        for (index, (climb, denial)) in climbs.iter_mut().zip(denials).enumerate() {
            let (requirement, part, place) = (climb.requirement, next(climb), climb.done - 1);
            let blamed = self.blame(&denial, &self.others(requirement))?;
            climb.pass(&part, blamed.is_none());
            if let Some((causes, halt)) = blamed {
                if !self.is_just_frequent(requirement, &part)? {
                    let vacuity = Vacuity { part, place, variants: variants.clone(), index };
                    let claim = Claim::Vacuous(vacuity);
                    self.report(self.finding(claim, requirement, causes, halt.is_none()))?;
                }
                self.audit.findings_mut().retain(|other| {
                    let is_within = |inner: &Vacuity| place < inner.place && inner.place < part.end;
                    other.requirement != requirement || !other.vacuity().is_some_and(is_within)
                });
                halt.map_or(Ok(()), Err)?;
            }
            self.advance(requirement, 1);
        }
        Ok(())
    }

    /// Given `G F req`, the `req` of `G (req -> F ack)` is vacuous, but that is no fault. It is one
    /// if the request is always made.
    fn is_just_frequent(&mut self, requirement: usize, part: &Part) -> Result<bool, Halt> {
        let Some(insistence) = part.insistence() else { return Ok(false) };
        let always = self.add(&self.variants(&[requirement], &[insistence])?)?[0];
        self.solver.has_model(&[self.assumed(&self.left), vec![!always]].concat())
    }

    /// Assumptions which say that a requirement and its variant differ.
    fn denial(
        &mut self,
        requirement: usize,
        variant: Assumption,
        two_way: bool,
    ) -> Vec<Assumption> {
        let own = self.assumptions[requirement];
        if two_way { vec![!self.solver.equivalence(own, variant)] } else { vec![own, !variant] }
    }

    /// Of a cause and what follows from it, keeps the cause. That rests on fewer requirements.
    fn leave_out_consequences(&mut self) -> Result<(), Halt> {
        let all = self.audit.findings().iter().filter(|finding| finding.vacuity().is_some());
        let mut all: Vec<_> = all.cloned().collect();
        all.sort_by_key(|finding| finding.causes.len());
        let mut kept = Vec::new();
        for finding in all {
            if self.is_consequence(&finding, &kept)? {
                self.audit.findings_mut().retain(|other| other.rank() != finding.rank());
                (self.observe)(&self.audit);
            } else {
                kept.push(finding);
            }
        }
        Ok(())
    }

    fn is_consequence(&mut self, finding: &Finding, earlier: &[Finding]) -> Result<bool, Halt> {
        // Either `p` of `p | p` can be spared, but not both.
        let beside = earlier.iter().filter(|other| other.requirement == finding.requirement);
        let together: Vec<_> = beside.chain([finding]).collect();
        let others = self.assumed(&self.others(finding.requirement));
        if together.len() > 1 && !self.scoped(|auditor| auditor.follow(&together, others))? {
            return Ok(true);
        }
        let support = finding.support();
        for cause in earlier.iter().filter(|cause| !cause.causes.is_empty()) {
            let inner = cause.support();
            if !inner.iter().all(|member| support.binary_search(member).is_ok()) {
                continue;
            }
            let rest = finding.causes.iter().filter(|other| inner.binary_search(other).is_err());
            let mut premises = self.assumed(&rest.copied().collect::<Vec<_>>());
            let follows = self.scoped(|auditor| {
                premises.push(auditor.variant(cause.requirement, &parts_of(&[cause]))?);
                auditor.follow(&[finding], premises)
            });
            if follows? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Do the premises show that the parts of these findings, which are about one requirement, can
    /// all be spared at once?
    fn follow(&mut self, findings: &[&Finding], premises: Vec<Assumption>) -> Result<bool, Halt> {
        let (requirement, parts) = (findings[0].requirement, parts_of(findings));
        let variant = self.variant(requirement, &parts)?;
        let denial = self.denial(requirement, variant, parts.iter().any(|part| part.is_two_way));
        Ok(!self.solver.has_model(&[premises, denial].concat())?)
    }

    /// Adds a requirement with constants in place of some of its parts.
    pub(super) fn variant(
        &mut self,
        requirement: usize,
        parts: &[Part],
    ) -> Result<Assumption, Halt> {
        let replacements: Vec<_> = parts.iter().map(Part::replacement).collect();
        Ok(self.add(&self.variants(&[requirement], &replacements)?)?[0])
    }

    fn variants(&self, of: &[usize], replacements: &[Replacement]) -> Result<Conjuncts, Halt> {
        self.solver.budget().check()?;
        let variants = self.audit.requirements().varied(of, replacements);
        variants.ok_or(Halt::fault("a requirement has no translation once a part is replaced"))
    }

    fn add(&mut self, variants: &Conjuncts) -> Result<Vec<Assumption>, Halt> {
        let added = self.solver.add_conjuncts(variants);
        added.map_err(|_| Halt::fault("a requirement and its variant cannot be combined"))
    }

    /// Lets the solver forget afterwards the formulas that are added meanwhile.
    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.solver.mark();
        let result = work(self);
        self.solver.rewind(mark);
        result
    }
}

impl Climb {
    /// Leaves the next part behind.
    fn pass(&mut self, part: &Part, matters: bool) {
        self.done -= 1;
        if let Some(around) = part.around.filter(|_| matters && !part.is_two_way) {
            self.matters[around] = true;
        }
    }
}

fn parts_of(findings: &[&Finding]) -> Vec<Part> {
    findings.iter().filter_map(|finding| Some(finding.vacuity()?.part)).collect()
}
