//! Prover's ways from a move to a successor, and the facts of the move that open them.

use crate::certificate::refutation::Fact;
use crate::engine::goal::Goal;
use crate::formula::{Action, NodeId};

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
