//! Checks a BT proof: its conclusion, each rule, and the condition on cycles.

mod condition;
mod control;
mod rules;
mod strings;

use self::rules::Rules;
use super::Ground;
use super::formula::{Side, check_table};
use crate::certificate::proof::{Proof, StepId};
use crate::certificate::rejection::{Checked, Place, Rejection, RejectionKind, blame, each};
use crate::formula::Formula;
use crate::id::Id;

pub fn check(proof: &Proof, goal: &Formula) -> Checked<Ground> {
    check_table(&proof.closure, goal, Side::Negation)?;
    let concludes = matches!(proof.steps[StepId::new(0)].sequent[..], [(formula, sigma)]
        if formula == proof.closure.root && proof.annotations[sigma].iter().all(Vec::is_empty));
    if !concludes {
        let fault = Rejection::new("its sequent must be the root formula with empty strings");
        return Err(fault.at(Place::Step(0)).of(RejectionKind::Conclusion));
    }
    let rules = Rules::new(proof);
    blame(
        RejectionKind::Inference,
        each(Place::Step, proof.steps.values(), |step| rules.check(step)),
    )?;
    if let Some(controls) = &proof.controls {
        return blame(RejectionKind::Control, control::check(proof, controls))
            .map(|()| Ground::ProofWithControl);
    }
    condition::check(proof)?;
    Ok(if proof.companions().is_ok() { Ground::ProofTree } else { Ground::ProofGraph })
}
