//! The word that a model stands for.

use crate::certificate::model::{Model, StateId};
use crate::certificate::rejection::{Checked, Place, require};
use crate::id::{Id, IdVec};

/// The first `stem` states once, and then the others for ever. A finite word has no others.
pub struct Word {
    states: Vec<StateId>,
    pub stem: usize,
}

impl Word {
    pub fn of(model: &Model, finite: bool) -> Checked<Self> {
        if !finite {
            model.is_word()?;
        }
        let (mut states, mut state) = (Vec::new(), model.initial);
        let mut positions = IdVec::filled(model.states.len(), None);
        loop {
            if let Some(stem) = positions[state].replace(states.len()) {
                require!(
                    !finite,
                    at Place::State(state.index()); "it lies on a loop, but a finite word ends"
                );
                return Ok(Self { states, stem });
            }
            states.push(state);
            let transitions = &model.states[state].transitions;
            let (n, count) = (state.index(), transitions.len());
            require!(
                count <= 1,
                at Place::State(n); "it has {count} successors, but a word has at most one"
            );
            let Some(&(_, next)) = transitions.first() else {
                return Ok(Self { stem: states.len(), states });
            };
            state = next;
        }
    }

    /// The length of the loop. It is zero for a finite word.
    pub fn period(&self) -> usize {
        self.states.len() - self.stem
    }

    pub fn has(&self, position: usize) -> bool {
        self.period() > 0 || position < self.stem
    }

    /// The first position that is a whole number of loops before this one, and not before `start`.
    pub fn folded(&self, position: usize, start: usize) -> usize {
        match (position.checked_sub(start), self.period()) {
            (Some(beyond), period @ 1..) => start + beyond % period,
            _ => position,
        }
    }

    pub fn state(&self, position: usize) -> StateId {
        self.states[self.folded(position, self.stem)]
    }
}
