//! A proof with a control: how each rule changes the control, and the condition on the path from
//! each companion to its leaf. One pass over the tree checks both.

use rustc_hash::FxHashSet;

use super::condition::{Pair, progressing, renames};
use super::strings::annotations;
use crate::certificate::proof::{Control, Proof, Step, StepId};
use crate::certificate::rejection::{
    Checked, Place, Rejection, RejectionKind, blame, each, require,
};
use crate::id::{Id, IdVec};

/// What has become of a pair on the branch so far. On a branch, later steps have greater numbers.
#[derive(Clone, Copy)]
struct Age {
    /// It has been preserved from this step on.
    since: StepId,
    /// The last step since then at which it has progressed.
    progressed: Option<StepId>,
}

pub fn check(proof: &Proof, controls: &IdVec<StepId, Control>) -> Checked {
    blame(RejectionKind::Malformed, proof.companions())?;
    each(Place::Step, proof.steps.iter(), |(id, step)| {
        lists_the_pairs(proof, step, &controls[id])
    })?;
    // The root has empty strings, and so an empty control.
    let mut ages = IdVec::<StepId, Vec<Age>>::filled(proof.steps.len(), Vec::new());
    each(Place::Step, proof.steps.iter(), |(id, step)| {
        let mut here = std::mem::take(&mut ages[id]);
        for (pair, age) in pairs(&controls[id]).zip(&mut here) {
            if progressing(step).any(|other| other == pair) {
                age.progressed = Some(id);
            }
        }
        for &premise in &step.premises {
            let n = premise.index();
            let mut kept =
                inherited(step, &controls[id], &here, &controls[premise]).ok_or_else(|| {
                    Rejection::new(format!(
                        "its premise, step {n}, has its control in another order"
                    ))
                })?;
            if premise > id {
                kept.resize(controls[premise].len(), Age { since: premise, progressed: None });
                ages[premise] = kept;
            } else if !kept
                .iter()
                .any(|age| age.since <= premise && age.progressed >= Some(premise))
            {
                let reason = format!(
                    "no pair (k, s) is preserved and progresses on the path from its companion, step {n}"
                );
                return Err(Rejection::new(reason).of(RejectionKind::Cycle));
            }
        }
        Ok(())
    })
}

fn pairs(control: &Control) -> impl Iterator<Item = Pair<'_>> {
    control.iter().map(|pair| (pair.0, &pair.1[..]))
}

/// The control has each pair that occurs in the sequent and whose string ends in 1, once.
fn lists_the_pairs(proof: &Proof, step: &Step, control: &Control) -> Checked {
    let mut occurring = FxHashSet::<Pair>::default();
    for sigma in annotations(step) {
        for (string, k) in proof.annotations[sigma].iter().zip((0..).step_by(2)) {
            let prefixes = (0..string.len()).rev().filter(|&end| string[end]);
            // If a prefix is known, so are the shorter ones.
            prefixes.map(|end| (k, &string[..=end])).all(|pair| occurring.insert(pair));
        }
    }
    require!(
        pairs(control).all(|pair| occurring.remove(&pair)) && occurring.is_empty(),
        "its control must list just the pairs of its sequent whose strings end in 1"
    );
    Ok(())
}

/// The ages of the pairs that a premise keeps, if its control is these in their old order, and then
/// the new ones in increasing order.
fn inherited(step: &Step, control: &Control, ages: &[Age], next: &Control) -> Option<Vec<Age>> {
    let present = FxHashSet::from_iter(pairs(next));
    let stays = |&(pair, _): &(Pair, Age)| present.contains(&pair) && !renames(step, pair);
    let (kept, ages): (Vec<_>, Vec<_>) =
        pairs(control).zip(ages.iter().copied()).filter(stays).unzip();
    let is_in_order = pairs(next).take(kept.len()).eq(kept) && next[ages.len()..].is_sorted();
    is_in_order.then_some(ages)
}
