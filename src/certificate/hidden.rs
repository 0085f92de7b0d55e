//! A model of a goal as a model of its formulas: without hidden atoms, and ending where a finite word does.

use super::model::{Model, State};
use crate::formula::{AtomId, Problem};
use crate::id::IdVec;

/// What a translation has added to the atoms of a goal.
#[derive(Clone, Debug)]
pub(crate) struct Hidden {
    is_hidden: IdVec<AtomId, bool>,
    /// The atom that is true until the last position of a finite word.
    more: Option<AtomId>,
}

impl Hidden {
    pub fn of(problem: &Problem) -> Self {
        let terms = &problem.goal.terms;
        Self {
            is_hidden: terms.atoms.iter().map(|(atom, _)| terms.is_hidden(atom)).collect(),
            more: terms.constraints.more.and_then(|more| terms.atom(more)),
        }
    }

    /// `model` numbers its atoms as the goal does.
    pub fn removed_from(&self, model: Model) -> Model {
        if !self.is_hidden.values().any(|&is_hidden| is_hidden) {
            return model;
        }
        let mut atoms = IdVec::default();
        let shown = |(atom, name): (AtomId, &String)| {
            (!self.is_hidden[atom]).then(|| atoms.push(name.clone()))
        };
        let renumbered: IdVec<AtomId, Option<AtomId>> = model.atoms.iter().map(shown).collect();
        let states = model.states.values().map(|state| {
            let is_last = self.more.is_some_and(|more| !state.atoms.contains(&more));
            State {
                atoms: state.atoms.iter().filter_map(|&atom| renumbered[atom]).collect(),
                transitions: if is_last { Vec::new() } else { state.transitions.clone() },
            }
        });
        let (states, finite) = (states.collect(), self.more.is_some());
        Model { atoms, states, linear: model.linear && !finite, finite, ..model }.reduced()
    }
}
