//! The file of a model. It uses names throughout, and all that can be left out is optional.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, IntoDeserializer, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use super::{MODEL, QuestionName, VERSION, in_place};
use crate::certificate::Certificate;
use crate::certificate::model::{Model, State, StateId};
use crate::certificate::rejection::{Checked, Place, Rejection};
use crate::formula::{Action, ActionId, AtomId, Question};
use crate::id::{Id, IdVec, Interner};

type Name<'a> = Cow<'a, str>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModelFile<'a, S = States> {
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
    states: S,
}

fn sat() -> Question {
    Question::Sat
}

fn first() -> StateId {
    StateId::new(0)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a state, such as {\"true\": [\"p\"], \"next\": [0]}")]
pub struct StateEntry<'a> {
    state: Option<usize>,
    #[serde(default, rename = "true")]
    atoms: Vec<Name<'a>>,
    #[serde(default)]
    next: Vec<Transition<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Transition<'a> {
    Unnamed(StateId),
    Named(Name<'a>, StateId),
}

impl<'a> ModelFile<'a, Vec<StateEntry<'a>>> {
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
}

impl ModelFile<'_> {
    pub fn certificate(self) -> Checked<Certificate> {
        let States { mut states, atoms, actions, fault } = self.states;
        fault.map_or(Ok(()), Err)?;
        let (atoms, atom) = listed_first(self.propositions, atoms);
        let (actions, action) = listed_first(self.actions, actions);
        for state in &mut states {
            state.atoms.iter_mut().for_each(|id| *id = atom[*id]);
            state.atoms.sort_unstable();
            state.atoms.dedup();
            for transition in &mut state.transitions {
                if let Action::Named(id) = &mut transition.0 {
                    *id = action[*id];
                }
            }
        }
        let (initial, linear, finite) = (self.initial, self.linear, self.finite);
        let model = Model { atoms, actions, states: states.into(), initial, linear, finite };
        Ok(Certificate::from_model(model, self.question))
    }
}

/// The names that a file lists, then the others that it uses; and the place of each that it uses.
fn listed_first<I: Id>(
    listed: Vec<Name>,
    used: Interner<I, String>,
) -> (IdVec<I, String>, IdVec<I, I>) {
    let mut all: Interner<I, _> = listed.into_iter().map(Name::into_owned).collect();
    let places = used.iter().map(|(_, name)| all.intern(name.clone())).collect();
    (all.to_vec(), places)
}

/// The states of a file. Names become numbers as they are read, so a large model takes little room.
#[derive(Default)]
pub struct States {
    states: Vec<State>,
    atoms: Interner<AtomId, String>,
    actions: Interner<ActionId, String>,
    /// The first entry that is out of place.
    fault: Option<Rejection>,
}

impl States {
    fn add(&mut self, entry: StateEntry) {
        let place = self.states.len();
        let fault = in_place(entry.state, place).err().map(|fault| fault.at(Place::State(place)));
        self.fault = self.fault.take().or(fault);
        let transition = |transition: &Transition| match transition {
            Transition::Unnamed(to) => (Action::Unnamed, *to),
            Transition::Named(name, to) => (Action::Named(number(&mut self.actions, name)), *to),
        };
        let transitions = entry.next.iter().map(transition).collect();
        let atoms = entry.atoms.iter().map(|name| number(&mut self.atoms, name)).collect();
        self.states.push(State { atoms, transitions });
    }
}

fn number<I: Id>(names: &mut Interner<I, String>, name: &str) -> I {
    names.find(name).unwrap_or_else(|| names.intern(name.to_owned()))
}

impl<'de> Deserialize<'de> for States {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for States {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of states")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(entry) = entries.next_element()? {
            self.add(entry);
        }
        Ok(self)
    }
}

/// A derived reader would copy each transition in order to try both forms.
impl<'de> Deserialize<'de> for Transition<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherForm)
    }
}

struct EitherForm;

const FORMS: &str = "a state's number, or a pair such as [\"a\", 0]";

impl<'de> Visitor<'de> for EitherForm {
    type Value = Transition<'static>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a transition: {FORMS}")
    }

    fn visit_u64<E: de::Error>(self, to: u64) -> Result<Self::Value, E> {
        let to = u32::deserialize(to.into_deserializer())?;
        Ok(Transition::Unnamed(StateId::new(to as usize)))
    }

    fn visit_str<E: de::Error>(self, _: &str) -> Result<Self::Value, E> {
        Err(E::custom(format_args!("a transition must be {FORMS}")))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, pair: A) -> Result<Self::Value, A::Error> {
        let (name, to) = Deserialize::deserialize(de::value::SeqAccessDeserializer::new(pair))?;
        Ok(Transition::Named(name, to))
    }
}
