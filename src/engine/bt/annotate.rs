//! Adds annotations to an NW proof, which makes it a BT proof.
//!
//! Annotations follow from the rules deterministically, so the BT proof is the product of the NW proof
//! with the annotated sequents, with Resolve and Compress put in wherever they apply. A sequent whose
//! proof is complete is not proved again, whichever step of the NW proof it stands at.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::allowance::{Allowance, ProofFailure};
use super::calculus::{Calculus, Sequent};
use super::nw::{ModalPremise, NwProof, NwStep, NwStepId};
use crate::certificate::Proof;
use crate::certificate::proof::{Rule, Step, StepId};
use crate::engine::halt::Halt;
use crate::formula::Closure;
use crate::id::{Id, IdVec};

/// An annotated sequent at a step of the NW proof.
type Premise = (NwStepId, Sequent);

/// The BT proof of the negation of the closure's root. Its steps are numbered in preorder, which is
/// the order in which a proof is read. If the NW proof is not whole, only their number is of use.
pub fn annotate(
    closure: &Closure,
    proof: &NwProof,
    allowance: &mut Allowance,
) -> Result<Proof, ProofFailure> {
    let mut calculus = Calculus::new(closure);
    let mut product = Product::default();
    let mut path: Vec<(StepId, std::vec::IntoIter<Premise>)> = Vec::new();
    let mut next = Some((proof.root, calculus.start(&[closure.root])));
    let mut formulas = 0;
    loop {
        let conclusion = path.last().map(|&(step, _)| step);
        if let Some((origin, sequent)) = next {
            allowance.step(sequent.len() + calculus.width())?;
            let hash = FxBuildHasher.hash_one(&sequent);
            let step = match product.find(origin, &sequent, hash) {
                Some(known) => known,
                None => {
                    formulas += sequent.len();
                    if (formulas + calculus.strings_made()) as u64 > allowance.tuning.proof_formulas
                    {
                        return Err(ProofFailure::TooLarge);
                    }
                    allowance.reach(product.steps.len() + 1)?;
                    let (rule, premises) = apply(&mut calculus, proof, origin, &sequent)
                        .ok_or(Halt::fault("a rule of the NW proof does not fit its sequent"))?;
                    let step = Step { sequent, rule, premises: Vec::with_capacity(premises.len()) };
                    let step = product.enter(step, origin, hash);
                    path.push((step, premises.into_iter()));
                    step
                }
            };
            conclusion.inspect(|&conclusion| product.steps[conclusion].premises.push(step));
        } else if let Some((step, _)) = path.pop() {
            product.leave(step);
        } else {
            let (annotations, steps) = (calculus.annotations(), product.steps);
            return Ok(Proof { closure: closure.dual(), annotations, steps, controls: None });
        }
        next = path.last_mut().and_then(|(_, premises)| premises.next());
    }
}

/// The BT rule for a sequent that stands at a step of the NW proof, and where its premises stand.
fn apply(
    calculus: &mut Calculus,
    proof: &NwProof,
    step: NwStepId,
    sequent: &Sequent,
) -> Option<(Rule, Vec<Premise>)> {
    if let Some((rule, premise)) = calculus.tidy(sequent) {
        return Some((rule, vec![(step, premise)]));
    }
    if let Some(axiom) = calculus.axiom(sequent) {
        return Some((axiom, Vec::new()));
    }
    match &proof.steps[step] {
        NwStep::Axiom => None,
        NwStep::Open => Some((Rule::Ax2, Vec::new())),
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    OnPath,
    /// All its premises have been made, but it leads back to the path.
    Open,
    /// It is the root of a proof.
    Complete,
}

/// The steps so far. Gabow's path-based search finds out which of them are complete.
#[derive(Default)]
struct Product {
    steps: IdVec<StepId, Step>,
    /// The step of the NW proof, the hash of the sequent, and the status.
    notes: IdVec<StepId, (NwStepId, u64, Status)>,
    by_sequent: HashTable<StepId>,
    /// The steps that are not complete, and those of them at which a component may begin.
    incomplete: Vec<StepId>,
    borders: Vec<StepId>,
}

impl Product {
    /// A step that can serve as this premise.
    fn find(&mut self, origin: NwStepId, sequent: &Sequent, hash: u64) -> Option<StepId> {
        let serves = |&step: &StepId| {
            let fits = match self.notes[step] {
                (_, other, _) if other != hash => false,
                (.., Status::Complete) => true,
                (own, _, Status::Open) => own == origin,
                (own, _, Status::OnPath) => own == origin && self.steps[step].may_be_companion(),
            };
            fits && self.steps[step].sequent == *sequent
        };
        let step = *self.by_sequent.find(hash, serves)?;
        if self.notes[step].2 != Status::Complete {
            while self.borders.pop_if(|border| *border > step).is_some() {}
        }
        Some(step)
    }

    fn enter(&mut self, step: Step, origin: NwStepId, hash: u64) -> StepId {
        let step = self.steps.push(step);
        self.notes.push((origin, hash, Status::OnPath));
        self.by_sequent.insert_unique(hash, step, |&step| self.notes[step].1);
        self.incomplete.push(step);
        self.borders.push(step);
        step
    }

    fn leave(&mut self, step: StepId) {
        self.notes[step].2 = Status::Open;
        if self.borders.pop_if(|border| *border == step).is_some() {
            while let Some(member) = self.incomplete.pop_if(|member| member.index() >= step.index())
            {
                self.notes[member].2 = Status::Complete;
            }
        }
    }
}
