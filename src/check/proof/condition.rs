//! The soundness condition: on each strongly connected subgraph a pair (k, s) is preserved and
//! progresses.

use rustc_hash::FxHashSet;

use crate::certificate::proof::{Proof, Rule, Step, StepId};
use crate::certificate::rejection::{Checked, Place, Rejection, RejectionKind};
use crate::check::cycles::without_progress;
use crate::formula::Priority;
use crate::id::Id;

pub type Pair<'a> = (Priority, &'a [bool]);

pub fn check(proof: &Proof) -> Checked {
    let steps: Vec<_> = proof.steps.ids().collect();
    let premises = |id: StepId| proof.steps[id].premises.iter().copied();
    match without_progress(&steps, premises, |component| stalled(proof, component)) {
        None => Ok(()),
        Some(cycle) => {
            let reason =
                "no pair (k, s) is preserved and progresses on this strongly connected subgraph";
            let place = Place::Steps(cycle.iter().map(|id| id.index()).collect());
            Err(Rejection::new(reason).at(place).of(RejectionKind::Cycle))
        }
    }
}

/// The steps of a component at which no pair progresses that the component preserves.
fn stalled(proof: &Proof, component: &[StepId]) -> Vec<StepId> {
    let steps = || component.iter().map(|&id| &proof.steps[id]);
    let mut pairs: FxHashSet<Pair> = steps().flat_map(progressing).collect();
    pairs.retain(|&pair| steps().all(|step| preserves(proof, step, pair)));
    let stalls = |&id: &StepId| !progressing(&proof.steps[id]).any(|pair| pairs.contains(&pair));
    component.iter().copied().filter(stalls).collect()
}

/// s occurs at position k, and keeps its name.
fn preserves(proof: &Proof, step: &Step, (k, s): Pair) -> bool {
    let occurs = |&(_, sigma): &(_, _)| proof.annotations[sigma][k as usize / 2].starts_with(s);
    !renames(step, (k, s)) && step.sequent.iter().any(occurs)
}

/// The rule compresses a proper prefix of s at position k.
pub fn renames(step: &Step, (k, s): Pair) -> bool {
    matches!(&step.rule, Rule::Compress { priority, string: t, .. }
        if *priority == k && t.len() < s.len() && s.starts_with(t))
}

/// The pairs (k, s) for which the rule compresses s0…01 at position k.
pub fn progressing(step: &Step) -> impl Iterator<Item = Pair<'_>> {
    let longest = match &step.rule {
        Rule::Compress { priority, string, bit: true } => Some((*priority, &string[..])),
        _ => None,
    };
    std::iter::successors(longest, |&(k, s)| Some((k, s.strip_suffix(&[false])?)))
}
