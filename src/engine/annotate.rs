//! Adds annotations to an NW proof, which makes it a BT proof.
//!
//! Annotations follow from the rules deterministically, so the BT proof is the product of the NW proof
//! with the annotated sequents, with Resolve and Compress put in wherever they apply.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::ProofFailure;
use super::nw::{ModalPremise, NwProof, NwStep};
use super::rules::calculus::{Calculus, Sequent};
use crate::certificate::Proof;
use crate::certificate::proof::{Rule, Step, StepId};
use crate::formula::Closure;
use crate::id::{IdVec, Interner};
use crate::limits::Budget;

/// Every step spells out its sequent. So a proof is also too large if it has more than this many
/// formulas and strings for each step allowed.
const ENTRIES_PER_STEP: usize = 50;

/// A step of the NW proof with an annotated sequent. Resolve and Compress come before discharge, so no
/// back edge may lead to them: such a step also names its conclusion, and is never shared.
type Node = (StepId, Sequent, Option<StepId>);

/// The BT proof of the negation of the closure's root.
pub(crate) fn annotate(
    closure: &Closure,
    proof: &NwProof,
    max_steps: usize,
    budget: &Budget,
) -> Result<Proof, ProofFailure> {
    let mut calculus = Calculus::new(closure);
    let mut nodes = Interner::<StepId, Node>::default();
    let mut pending = vec![nodes.intern((proof.root, calculus.start(&[closure.root]), None))];
    // Steps are numbered in preorder, which is the order in which a proof is read.
    let mut numbers = FxHashMap::<StepId, StepId>::default();
    let mut applied = IdVec::<StepId, _>::default();
    let mut entries = 0;
    while let Some(node) = pending.pop() {
        let Entry::Vacant(number) = numbers.entry(node) else { continue };
        budget.check()?;
        let (step, sequent, _) = &nodes[node];
        entries += sequent.len();
        if nodes.len() > max_steps
            || (entries + calculus.strings_made()) / ENTRIES_PER_STEP > max_steps
        {
            return Err(ProofFailure::TooLarge);
        }
        let application = apply(&mut calculus, proof, *step, sequent);
        let (rule, premises) = application
            .ok_or(super::Halt::fault("a rule of the NW proof does not fit its sequent"))?;
        let premise = |(step, sequent)| {
            let conclusion = (!calculus.is_tidy(&sequent)).then_some(node);
            nodes.intern((step, sequent, conclusion))
        };
        let premises: Vec<_> = premises.into_iter().map(premise).collect();
        pending.extend(premises.iter().rev());
        number.insert(applied.push((node, rule, premises)));
    }
    let step = |(node, rule, premises): &(StepId, Rule, Vec<StepId>)| Step {
        sequent: nodes[*node].1.clone(),
        rule: rule.clone(),
        premises: premises.iter().map(|premise| numbers[premise]).collect(),
    };
    let steps = applied.values().map(step).collect();
    Ok(Proof { closure: closure.dual(), annotations: calculus.annotations(), steps, controls: None })
}

/// The BT rule for a sequent that stands at a step of the NW proof, and where its premises stand.
fn apply(
    calculus: &mut Calculus,
    proof: &NwProof,
    step: StepId,
    sequent: &Sequent,
) -> Option<(Rule, Vec<(StepId, Sequent)>)> {
    if let Some((rule, premise)) = calculus.tidy(sequent) {
        return Some((rule, vec![(step, premise)]));
    }
    if let Some(axiom) = calculus.axiom(sequent) {
        return Some((axiom, Vec::new()));
    }
    match &proof.steps[step] {
        NwStep::Axiom => None,
        NwStep::Expand { principal, premises } => {
            let (rule, sequents) = calculus.expand(sequent, *principal)?;
            Some((rule, premises.iter().copied().zip(sequents).collect()))
        }
        NwStep::Modal { diamond, premises } => {
            let actions = premises.iter().map(|premise| premise.actions.clone()).collect();
            let premise = |ModalPremise { boxes, step, .. }: &ModalPremise| {
                Some((*step, calculus.modal(sequent, *diamond, boxes)?))
            };
            let premises = premises.iter().map(premise).collect::<Option<_>>()?;
            Some((Rule::Box { principal: *diamond, actions }, premises))
        }
    }
}
