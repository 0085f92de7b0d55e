//! The form of a proof with a control, in which each back edge can be checked on its own.
//!
//! The control of a step lists the pairs of its sequent, the oldest first. It follows from the
//! branch, so this form is the product of a proof with its controls, unfolded into a tree. A branch
//! that repeats a step and its control has gone round a cycle of the proof, on which some pair is
//! preserved and progresses. So the first repetition always makes a good leaf.

use std::collections::BTreeSet;

use super::proof::{Control, Pair, Proof, Step, StepId};
use super::tree::{MAX_FORMULAS, MAX_STEPS, unfold};
use super::{Certificate, Evidence, UnfoldError};
use crate::id::{Id, IdVec, Interner};

impl Certificate {
    /// The same BT proof as a tree whose sequents have a control. Its soundness condition speaks
    /// only of the path from each companion to its leaf.
    pub fn with_control(&self) -> Result<Self, UnfoldError> {
        let Evidence::Proof(proof) = &self.evidence else { return Err(UnfoldError::NotAProof) };
        let evidence = Evidence::Proof(proof.with_control().ok_or(UnfoldError::TooLarge)?);
        Ok(Self { question: self.question, evidence })
    }
}

impl Proof {
    fn with_control(&self) -> Option<Self> {
        let root = StepId::new(0);
        let mut product = Interner::<StepId, (StepId, Control)>::default();
        product.intern((root, self.pairs(root).into_iter().collect()));
        let (mut steps, mut entries) = (IdVec::<StepId, Step>::default(), 0);
        while steps.len() < product.len() {
            let (id, control) = product[StepId::new(steps.len())].clone();
            let step = &self.steps[id];
            entries += step.sequent.len() + control.len();
            if steps.len() == MAX_STEPS || entries > MAX_FORMULAS {
                return None;
            }
            let premise = |&premise: &StepId| {
                let mut new = self.pairs(premise);
                let kept = control.iter().filter(|pair| !step.rule.renames(pair));
                let mut next: Control = kept.filter_map(|pair| new.take(pair)).collect();
                next.extend(new);
                product.intern((premise, next))
            };
            let premises = step.premises.iter().map(premise).collect();
            steps.push(Step { premises, ..step.clone() });
        }
        let (steps, originals) = unfold(&steps, |id| product[id].1.len())?;
        let controls = Some(originals.values().map(|&id| product[id].1.clone()).collect());
        let (closure, annotations) = (self.closure.clone(), self.annotations.clone());
        Some(Self { closure, annotations, steps, controls })
    }

    /// The pairs that occur at a step and whose strings end in 1. No others are needed: where
    /// (k, s0) is preserved or progresses, so does (k, s).
    fn pairs(&self, step: StepId) -> BTreeSet<Pair> {
        let used = BTreeSet::from_iter(self.steps[step].sequent.iter().map(|entry| entry.1));
        let mut pairs = BTreeSet::new();
        for sigma in used {
            for (string, priority) in self.annotations[sigma].iter().zip((0..).step_by(2)) {
                let ends = (0..string.len()).filter(|&end| string[end]);
                pairs.extend(ends.map(|end| Pair(priority, string[..=end].to_vec())));
            }
        }
        pairs
    }
}
