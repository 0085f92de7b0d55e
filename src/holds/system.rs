//! Transition systems that may be large.

use crate::certificate::Model;
use crate::certificate::model::StateId;
use crate::formula::{Action, AtomId};
use crate::id::{Id, IdVec, id};
use crate::rows::Rows;

id! {
    /// A label of a [`TransitionSystem`].
    LabelId
}
id! {
    /// The place of a transition among all those of its system.
    TransitionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Transition {
    pub label: LabelId,
    pub to: StateId,
}

/// A labelled transition system, of which [`Solver::holds`](crate::Solver::holds) asks questions.
///
/// It is read from an Aldebaran file, or made from a [`Model`]. It takes eight bytes for each state
/// and each transition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TransitionSystem {
    pub(super) initial: StateId,
    pub(super) transitions: Rows<StateId, Transition>,
    /// The transitions of a model need not have names.
    pub(super) labels: IdVec<LabelId, Option<String>>,
    pub(super) vocabulary: Vocabulary,
    /// What the file calls each state, if it leaves most numbers out.
    pub(super) numbers: Option<IdVec<StateId, u64>>,
}

/// How a system says what is true in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Vocabulary {
    /// It lists the propositions of each state.
    Listed { names: IdVec<AtomId, String>, truths: Rows<StateId, AtomId> },
    /// It has only labels, as an Aldebaran file does.
    Labels,
}

impl TransitionSystem {
    /// The number of states. Where most states of a file have no transition from or to them, those
    /// are not counted.
    #[must_use]
    pub fn state_count(&self) -> usize {
        self.transitions.len()
    }

    /// The number of transitions.
    #[must_use]
    pub fn transition_count(&self) -> usize {
        self.transitions.items().len()
    }

    pub(super) fn transition(&self, id: TransitionId) -> Transition {
        self.transitions.items()[id.index()]
    }

    /// What the input calls a state.
    pub(super) fn number(&self, state: StateId) -> u64 {
        self.numbers.as_ref().map_or(state.index() as u64, |numbers| numbers[state])
    }
}

impl From<&Model> for TransitionSystem {
    fn from(model: &Model) -> Self {
        let mut labels: IdVec<LabelId, _> = model.actions.values().cloned().map(Some).collect();
        let unnamed = labels.push(None);
        let (mut transitions, mut truths) = (Rows::default(), Rows::default());
        for state in model.states.values() {
            truths.push(state.atoms.iter().copied());
            transitions.push(state.transitions.iter().map(|&(action, to)| match action {
                Action::Named(id) => Transition { label: LabelId::new(id.index()), to },
                Action::Unnamed => Transition { label: unnamed, to },
            }));
        }
        let vocabulary = Vocabulary::Listed { names: model.atoms.clone(), truths };
        Self { initial: model.initial, transitions, labels, vocabulary, numbers: None }
    }
}
