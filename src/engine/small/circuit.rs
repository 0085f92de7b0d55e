//! Gates over varisat's variables, with constants folded.

use std::collections::BTreeSet;

use varisat::Lit;

use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::sat::{Reply, Sat};
use crate::engine::stats::Work;
use crate::formula::{Action, ActionSetId};
use crate::limits::Budget;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Modality {
    Diamond,
    Box,
}

/// The literal that is always true.
pub fn truth() -> Lit {
    Lit::from_index(0, true)
}

pub struct Circuit<'a> {
    goal: &'a Goal<'a>,
    sat: Sat<'a>,
    variables: usize,
    actions: Vec<Action>,
}

impl<'a> Circuit<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &Budget) -> Result<Self, Halt> {
        let mut sat = Sat::new(&goal.tuning, &goal.tally, budget, false)?;
        sat.add_clause(&[truth()]);
        let actions: BTreeSet<_> = goal.witnesses.values().flatten().copied().collect();
        Ok(Self { goal, sat, variables: 1, actions: actions.into_iter().collect() })
    }

    pub fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::from_index(self.variables - 1, true)
    }

    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.goal.tally.spend(clause.len());
        if !clause.contains(&truth()) {
            self.sat.add_clause(clause);
        }
    }

    /// varisat's answer, unless the work reaches `end` first.
    pub fn solve(&mut self, end: Work) -> Result<Option<Reply>, Halt> {
        self.sat.simplify(!truth())?;
        self.sat.solve_within(&[], end.saturating_sub(self.goal.tally.work()))
    }

    /// A new variable that implies each of these.
    pub fn implying(&mut self, consequences: &[Lit]) -> Lit {
        let premise = self.fresh();
        consequences.iter().for_each(|&consequence| self.add_clause(&[!premise, consequence]));
        premise
    }

    /// A literal that implies each of these, and can be true whenever they are.
    pub fn all(&mut self, mut inputs: Vec<Lit>) -> Lit {
        inputs.retain(|&input| input != truth());
        match inputs[..] {
            [] => truth(),
            [only] => only,
            _ if inputs.contains(&!truth()) => !truth(),
            _ => self.implying(&inputs),
        }
    }

    /// A literal that implies one of these, and can be true whenever one is.
    pub fn any(&mut self, mut inputs: Vec<Lit>) -> Lit {
        inputs.retain(|&input| input != !truth());
        match inputs[..] {
            [] => !truth(),
            [only] => only,
            _ if inputs.contains(&truth()) => truth(),
            _ => {
                let some = self.fresh();
                inputs.push(!some);
                self.add_clause(&inputs);
                some
            }
        }
    }

    /// The actions that some diamond may take, sorted. No other needs a transition.
    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    /// Those of them that matter to a modality.
    pub fn actions_of(&self, set: ActionSetId, modality: Modality) -> Vec<Action> {
        let members = &self.goal.closure.action_sets[set];
        match modality {
            Modality::Diamond => self.goal.witnesses[set].clone(),
            Modality::Box if members.complement => {
                self.goal.tally.spend(self.actions.len());
                self.actions.iter().copied().filter(|&action| members.contains(action)).collect()
            }
            Modality::Box => {
                let listed = members.listed.iter().copied().map(Action::Named);
                listed.filter(|action| self.actions.binary_search(action).is_ok()).collect()
            }
        }
    }

    /// That one of these transitions is there. For a diamond the literal implies that, and for a
    /// box it is implied.
    pub fn some_transition(&mut self, transitions: Vec<Lit>, modality: Modality) -> Lit {
        match modality {
            Modality::Diamond => self.any(transitions),
            Modality::Box => !self.all(transitions.into_iter().map(|there| !there).collect()),
        }
    }
}
