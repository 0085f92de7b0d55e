//! The record of what Prover has won for good, from which a refutation is made on request.

use super::Tactics;
use super::goal::{Goal, Height};
use crate::certificate::refutation::{Case, Clash, ColourId, Descent, Fact, ThreadId};
use crate::formula::{Action, NodeId};
use crate::id::{Interner, id};

id! {
    /// A sorted set of formulas that is known to be unsatisfiable.
    CoreId
}

#[derive(Debug)]
pub struct Journal {
    pub tactics: Tactics,
    pub cores: Interner<CoreId, Box<[NodeId]>>,
    /// Each event rests on the ones before it.
    pub events: Vec<Event>,
}

#[derive(Debug)]
pub enum Event {
    /// No move may close this cycle, which passes no modality.
    Cycle(Vec<NodeId>),
    /// These pairs of formulas exclude each other.
    Clashes(Vec<Clash>),
    /// The clauses at this height leave no move from the core.
    Refuted {
        height: Height,
        core: CoreId,
    },
    /// Prover answers by this route, wherever it leads to the core.
    Answer {
        height: Height,
        route: Route,
        core: CoreId,
    },
    Induction(Induction),
}

/// Lemmas that Prover wins by answers that lead from one to another for ever.
pub type Induction = Vec<Lemma>;

/// As in a refutation, but with facts that have no numbers yet.
#[derive(Debug)]
pub struct Lemma {
    pub threads: Vec<(ThreadId, Vec<ColourId>)>,
    pub cases: Vec<Case>,
    pub answers: Vec<Answer>,
}

#[derive(Debug)]
pub struct Answer {
    pub facts: Vec<Fact>,
    pub lemma: usize,
    pub case: usize,
    pub descents: Vec<Descent>,
}

/// Prover's choice of a diamond, with the action that Builder took for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub diamond: NodeId,
    pub action: Action,
}

impl Step {
    /// What must hold of a move for this step to lead to `formulas`, along the given trails.
    pub fn facts(self, goal: &Goal, formulas: &[NodeId], trails: &[Fact]) -> Vec<Fact> {
        let Self { diamond, action } = self;
        let mut facts = trails.to_vec();
        let mut needs_diamond = trails.iter().any(|fact| matches!(fact, Fact::Reaches { .. }));
        for &part in formulas {
            if trails
                .iter()
                .any(|fact| matches!(*fact, Fact::Carries { part: carried, .. } if carried == part))
            {
                continue;
            } else if goal.parts_after(diamond).binary_search(&part).is_ok() {
                needs_diamond = true;
            } else {
                facts.push(Fact::Next { action, part });
            }
        }
        facts.push(if needs_diamond {
            Fact::Takes { diamond, action }
        } else {
            Fact::Steps { action }
        });
        facts
    }
}

/// How Prover gets to a successor that holds a core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Route {
    /// The diamond of the step gives what it can of the core, and boxes give the rest.
    Step(Step),
    /// Boxes give all of the core, and any diamond with this action will do.
    Boxes(Action),
}

impl Route {
    /// What must hold of a move for this route to lead to the core.
    pub fn facts(self, goal: &Goal, core: &[NodeId]) -> Vec<Fact> {
        match self {
            Self::Step(step) => step.facts(goal, core, &[]),
            Self::Boxes(action) => {
                let boxed = core.iter().map(|&part| Fact::Next { action, part });
                boxed.chain([Fact::Steps { action }]).collect()
            }
        }
    }
}
