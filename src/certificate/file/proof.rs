//! The file of a BT proof, as a graph or as a tree with discharge tokens and perhaps a control.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::bits::Word;
use super::table::Table;
use super::{CONTROL_PROOF, PROOF, QuestionName, VERSION, in_place};
use crate::certificate::proof::{AnnotationId, Bits, Control, Proof, Rule, Step, StepId};
use crate::certificate::rejection::{Checked, Place, Rejection, each, require};
use crate::certificate::{Certificate, Evidence};
use crate::formula::{Closure, NodeId, Question};
use crate::id::{Id, IdVec};

type Token = usize;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProofFile<'a> {
    format: Cow<'a, str>,
    version: u64,
    #[serde(with = "QuestionName")]
    question: Question,
    form: Form,
    #[serde(with = "Table")]
    table: Closure,
    annotations: Vec<Vec<Word>>,
    steps: Vec<StepEntry<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Graph,
    Tree,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StepEntry<'a> {
    step: Option<usize>,
    /// The rule D is applied below this step, with this token.
    #[serde(skip_serializing_if = "Option::is_none")]
    discharge: Option<Token>,
    #[serde(skip_serializing_if = "Option::is_none")]
    control: Option<Cow<'a, Control>>,
    sequent: Cow<'a, [(NodeId, AnnotationId)]>,
    rule: Cow<'a, Rule>,
    premises: Vec<Premise>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a premise must be a step's number, or a leaf such as {\"discharged\": 0}")]
enum Premise {
    Step(StepId),
    Leaf { discharged: Token },
}

impl<'a> ProofFile<'a> {
    /// A proof is written as a tree whenever it is one.
    pub fn of(proof: &'a Proof, question: Question) -> Self {
        let companions = proof.companions().ok();
        let tokens: FxHashMap<_, _> = companions.iter().flatten().copied().zip(0..).collect();
        let entry = |(id, step): (StepId, &'a Step)| {
            let premise = |&premise: &StepId| match tokens.get(&premise) {
                Some(&discharged) if premise <= id => Premise::Leaf { discharged },
                _ => Premise::Step(premise),
            };
            StepEntry {
                step: Some(id.index()),
                discharge: tokens.get(&id).copied(),
                control: proof.controls.as_ref().map(|controls| Cow::Borrowed(&controls[id])),
                sequent: Cow::Borrowed(&step.sequent),
                rule: Cow::Borrowed(&step.rule),
                premises: step.premises.iter().map(premise).collect(),
            }
        };
        let words = |strings: &Vec<Bits>| strings.iter().cloned().map(Word).collect();
        Self {
            format: if proof.controls.is_some() { CONTROL_PROOF } else { PROOF }.into(),
            version: VERSION,
            question,
            form: if companions.is_some() { Form::Tree } else { Form::Graph },
            table: proof.closure.clone(),
            annotations: proof.annotations.values().map(words).collect(),
            steps: proof.steps.iter().map(entry).collect(),
        }
    }

    pub fn certificate(mut self) -> Checked<Certificate> {
        let has_control = self.format == CONTROL_PROOF;
        require!(!has_control || self.form == Form::Tree, "a proof with a control must be a tree");
        let mut controls = IdVec::default();
        each(Place::Step, &mut self.steps, |entry| {
            let control = entry.control.take().map(|control| controls.push(control.into_owned()));
            require!(
                control.is_some() == has_control,
                "the steps have a control just in the format {CONTROL_PROOF:?}"
            );
            Ok(())
        })?;
        let controls = has_control.then_some(controls);
        let steps = steps(self.steps, self.form)?;
        let strings = |words: Vec<Word>| words.into_iter().map(|word| word.0).collect();
        let annotations = self.annotations.into_iter().map(strings).collect();
        let proof = Proof { closure: self.table, annotations, steps, controls };
        if self.form == Form::Tree {
            proof.well_formed()?;
            proof.companions()?;
        }
        Ok(Certificate { question: self.question, evidence: Evidence::Proof(proof) })
    }
}

/// Turns each discharged leaf into an edge to its companion.
fn steps(entries: Vec<StepEntry>, form: Form) -> Checked<IdVec<StepId, Step>> {
    let mut steps = IdVec::default();
    let mut companions = FxHashMap::default();
    each(Place::Step, entries, |entry| {
        in_place(entry.step, steps.len())?;
        let id = StepId::new(steps.len());
        let (sequent, rule) = (entry.sequent.into_owned(), entry.rule.into_owned());
        let mut step = Step { sequent, rule, premises: Vec::new() };
        if let Some(token) = entry.discharge {
            require!(form == Form::Tree, "only the tree form has discharge tokens");
            require!(step.may_be_companion(), "Resolve and Compress must come before D");
            require!(companions.insert(token, id).is_none(), "token {token} is not fresh");
        }
        for premise in entry.premises {
            step.premises.push(match premise {
                Premise::Step(next) if form == Form::Graph || next > id => next,
                Premise::Step(_) => {
                    return Err(Rejection::new("in a tree, a premise must come later"));
                }
                Premise::Leaf { discharged } => {
                    *(companions.get(&discharged)).ok_or_else(|| {
                        Rejection::new(format!("no step below discharges token {discharged}"))
                    })?
                }
            });
        }
        steps.push(step);
        Ok(())
    })?;
    Ok(steps)
}
