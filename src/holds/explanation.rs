//! From the transitions that refute a formula to a [`Counterexample`] that stands alone.

use rustc_hash::FxHashSet;

use super::runs::Run;
use super::structure::Structure;
use super::system::{Transition, TransitionId};
use crate::certificate::counterexample::{Counterexample, Walk};
use crate::certificate::model::{Model, State, StateId};
use crate::formula::{Action, ActionId, AtomId};
use crate::id::{Id, IdVec, Interner};

pub(super) enum Explanation {
    Run(Run),
    /// The way to where one run is not enough, and the transitions that are needed from there on.
    Part {
        way: Run,
        beyond: Vec<(StateId, TransitionId)>,
    },
}

impl Explanation {
    pub fn counterexample(self, structure: &Structure) -> Counterexample {
        let mut builder = Builder::new(structure);
        let walk = match self {
            Self::Run(run) => Some(builder.walk(&run)),
            Self::Part { way, beyond } => {
                builder.walk(&way);
                for (from, transition) in beyond {
                    builder.add(from, transition);
                }
                builder.only_walk()
            }
        };
        builder.finish(walk)
    }
}

struct Builder<'a> {
    structure: &'a Structure<'a>,
    /// The system's state for each of the counterexample, whose first is the initial one.
    states: Interner<StateId, StateId>,
    actions: Interner<ActionId, &'a str>,
    transitions: IdVec<StateId, Vec<(Action, StateId)>>,
    added: FxHashSet<TransitionId>,
}

impl<'a> Builder<'a> {
    fn new(structure: &'a Structure<'a>) -> Self {
        let (actions, added) = Default::default();
        let states = Interner::from_iter([structure.system.initial]);
        Self { structure, states, actions, transitions: vec![Vec::new()].into(), added }
    }

    fn state(&mut self, own: StateId) -> StateId {
        let state = self.states.intern(own);
        if state.index() == self.transitions.len() {
            self.transitions.push(Vec::new());
        }
        state
    }

    fn add(&mut self, from: StateId, id: TransitionId) -> (Action, StateId) {
        let system = self.structure.system;
        let Transition { label, to } = system.transition(id);
        let name = system.labels[label].as_deref();
        let action = name.map_or(Action::Unnamed, |name| Action::Named(self.actions.intern(name)));
        let (from, to) = (self.state(from), self.state(to));
        self.transitions[from].extend(self.added.insert(id).then_some((action, to)));
        (action, to)
    }

    fn walk(&mut self, run: &Run) -> Walk {
        let (mut state, mut steps) = (self.structure.system.initial, Vec::new());
        for &transition in run.stem.iter().chain(&run.cycle) {
            steps.push(self.add(state, transition));
            state = self.structure.system.transition(transition).to;
        }
        Walk { steps, loop_start: (!run.cycle.is_empty()).then_some(run.stem.len()) }
    }

    /// The walk through all transitions, if no state has two.
    fn only_walk(&self) -> Option<Walk> {
        let (mut state, mut steps) = (StateId::new(0), Vec::new());
        let mut places = IdVec::filled(self.transitions.len(), None);
        while places[state].is_none() {
            places[state] = Some(steps.len());
            match self.transitions[state][..] {
                [] => return Some(Walk { steps, loop_start: None }),
                [step] => {
                    steps.push(step);
                    state = step.1;
                }
                _ => return None,
            }
        }
        Some(Walk { steps, loop_start: places[state] })
    }

    fn finish(mut self, walk: Option<Walk>) -> Counterexample {
        let structure = self.structure;
        let mut atoms = Interner::<AtomId, &str>::default();
        let states = self.states.iter().map(|(id, &own)| {
            let names = structure.propositions(own).into_iter();
            let mut atoms = Vec::from_iter(names.map(|name| atoms.intern(name)));
            atoms.sort_unstable();
            atoms.dedup();
            State { atoms, transitions: std::mem::take(&mut self.transitions[id]) }
        });
        let model = Model {
            states: states.collect(),
            atoms: atoms.iter().map(|(_, &name)| name.to_owned()).collect(),
            actions: self.actions.iter().map(|(_, &name)| name.to_owned()).collect(),
            initial: StateId::new(0),
            linear: false,
            finite: false,
        };
        let own = || self.states.iter().map(|(_, &own)| own);
        Counterexample {
            model,
            numbers: own().map(|state| structure.system.number(state)).collect(),
            deadlocks: own().map(|state| structure.is_deadlock(state)).collect(),
            walk,
        }
    }
}
