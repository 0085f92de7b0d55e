//! For each requirement, a model of all in which that one has work to do.
//!
//! A part is *exercised* in a model if the requirement would be false there with the constant in its
//! place. Such a model is also called an *interesting witness*.

use super::parts::{Part, Role};
use super::stages::accepted;
use super::{Auditor, Example, FindingKind};
use crate::certificate::{Certificate, Model};
use crate::engine::Halt;
use crate::formula::Question;
use crate::verdict::Verdict;

impl Auditor<'_> {
    pub(super) fn find_examples(&mut self) -> Result<(), Halt> {
        log::info!("looking for examples");
        let mut is_wanted = vec![true; self.parts.len()];
        for finding in
            self.audit.findings().iter().filter(|one| one.kind() == FindingKind::Conflict)
        {
            finding.support().into_iter().for_each(|member| is_wanted[member] = false);
        }
        for (requirement, is_wanted) in is_wanted.into_iter().enumerate() {
            let model = is_wanted.then(|| self.scoped(|auditor| auditor.exercise(requirement)));
            let example = model.transpose()?.map(|model| Example { requirement, model });
            self.audit.add_example(example);
            (self.observe)(&self.audit);
        }
        Ok(())
    }

    /// Exercises first what triggers demand, and then as many atoms as go with that. There is no
    /// model if some trigger cannot happen.
    fn exercise(&mut self, requirement: usize) -> Result<Option<Model>, Halt> {
        let is_demanded =
            |part: &Part| matches!(part.role, Role::Response { .. } | Role::AfterSteps { .. });
        let parts = self.parts[requirement].iter().enumerate();
        let mut parts: Vec<_> = parts
            .filter_map(|(place, part)| {
                (is_demanded(part) || part.end == place + 1).then_some(part)
            })
            .collect();
        parts.sort_by_key(|part| !is_demanded(part));
        let variants = parts.iter().map(|&&part| self.variant(requirement, &[part]));
        let variants = variants.collect::<Result<Vec<_>, _>>()?;

        let specification = self.assumed(&self.left);
        let mut goal = specification.clone();
        for (part, variant) in parts.into_iter().zip(variants) {
            goal.push(!variant);
            if !self.solver.has_model(&goal)? {
                goal.pop();
                let alone = [&specification[..], &[!variant]].concat();
                if is_demanded(part) && !self.solver.has_model(&alone)? {
                    return Ok(None);
                }
            }
        }
        // A model that the solver has at hand may be large, and exercise other requirements too.
        let problem = self.solver.problem(&goal);
        let model = self.solved(&problem).model().map_err(Halt::of_evidence)?;
        if self.audit.options.verify {
            let certificate = Certificate::from_model(model.clone(), Question::Sat);
            accepted(&certificate, &problem, Verdict::Satisfiable)?;
        }
        Ok(Some(model))
    }
}
