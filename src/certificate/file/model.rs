//! The file of a model. It uses names throughout, and all that can be left out is optional.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{MODEL, QuestionName, VERSION, in_place};
use crate::certificate::Certificate;
use crate::certificate::model::{Model, State, StateId};
use crate::certificate::rejection::{Checked, Place, each};
use crate::formula::{Action, ActionId, AtomId, Question};
use crate::id::{Id, IdVec, Interner};

type Name<'a> = Cow<'a, str>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModelFile<'a> {
    format: Name<'a>,
    version: u64,
    #[serde(with = "QuestionName", default = "sat")]
    question: Question,
    #[serde(default)]
    linear: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    finite: bool,
    #[serde(default)]
    propositions: Vec<Name<'a>>,
    #[serde(default)]
    actions: Vec<Name<'a>>,
    #[serde(default = "first")]
    initial: StateId,
    states: Vec<StateEntry<'a>>,
}

fn sat() -> Question {
    Question::Sat
}

fn first() -> StateId {
    StateId::new(0)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a state, such as {\"true\": [\"p\"], \"next\": [0]}")]
struct StateEntry<'a> {
    state: Option<usize>,
    #[serde(default, rename = "true")]
    atoms: Vec<Name<'a>>,
    #[serde(default)]
    next: Vec<Transition<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "a transition must be a state's number, or a pair such as [\"a\", 0]"
)]
enum Transition<'a> {
    Unnamed(StateId),
    Named(Name<'a>, StateId),
}

impl<'a> ModelFile<'a> {
    pub fn of(model: &'a Model, question: Question) -> Self {
        let transition = |(action, target): (Option<&'a str>, usize)| match action {
            None => Transition::Unnamed(StateId::new(target)),
            Some(name) => Transition::Named(name.into(), StateId::new(target)),
        };
        let entry = |state| StateEntry {
            state: Some(state),
            atoms: model.propositions(state).map(Name::from).collect(),
            next: model.transitions(state).map(transition).collect(),
        };
        Self {
            format: MODEL.into(),
            version: VERSION,
            question,
            linear: model.linear,
            finite: model.finite,
            propositions: model.atoms.values().map(Name::from).collect(),
            actions: model.actions.values().map(Name::from).collect(),
            initial: model.initial,
            states: (0..model.state_count()).map(entry).collect(),
        }
    }

    pub fn certificate(self) -> Checked<Certificate> {
        let mut atoms: Interner<AtomId, _> = interned(self.propositions);
        let mut actions: Interner<ActionId, _> = interned(self.actions);
        let mut states = IdVec::default();
        each(Place::State, self.states, |entry| {
            in_place(entry.state, states.len())?;
            let mut state = State::default();
            state.atoms.extend(entry.atoms.into_iter().map(|name| atoms.intern(name.into())));
            state.atoms.sort_unstable();
            state.atoms.dedup();
            state.transitions.extend(entry.next.into_iter().map(|transition| match transition {
                Transition::Unnamed(to) => (Action::Unnamed, to),
                Transition::Named(name, to) => (Action::Named(actions.intern(name.into())), to),
            }));
            states.push(state);
            Ok(())
        })?;
        let (atoms, actions) = (atoms.to_vec(), actions.to_vec());
        let model = Model {
            atoms,
            actions,
            states,
            initial: self.initial,
            linear: self.linear,
            finite: self.finite,
        };
        Ok(Certificate::from_model(model, self.question))
    }
}

fn interned<I: Id>(names: Vec<Name>) -> Interner<I, String> {
    let mut table = Interner::default();
    for name in names {
        table.intern(name.into_owned());
    }
    table
}
