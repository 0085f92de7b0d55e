//! What the facts of an answer say about a successor state.

use rustc_hash::FxHashMap;

use super::meaning::Meaning;
use super::paths::{Parts, Path};
use crate::certificate::refutation::{ColourId, Fact, Literal};
use crate::certificate::rejection::{Checked, Rejection, require};
use crate::formula::{Action, Node, NodeId};
use crate::id::Id;

/// The successor that exists wherever all facts of an answer are true.
#[derive(Default)]
pub struct Successor {
    /// Formulas that are true there, in increasing order.
    pub formulas: Vec<NodeId>,
    /// The best path that is known to lead from a colour to a formula there.
    pub paths: FxHashMap<(ColourId, NodeId), Path>,
}

impl Successor {
    pub fn of(meaning: &Meaning, literals: &[Literal]) -> Checked<Self> {
        let fact = |&l: &Literal| {
            meaning.fact(l).ok_or_else(|| Rejection::new(format!("literal {l} asserts no fact")))
        };
        let facts = literals.iter().map(fact).collect::<Checked<Vec<_>>>()?;
        let (taken, diamond) = transition(&facts)?;
        let parts = |k| match diamond.map(|id| meaning.refutation.closure.nodes[id]) {
            Some(Node::Diamond(_, body)) => meaning.paths.parts(body, k),
            _ => Parts::default().into(),
        };
        let mut successor = Self::default();
        for (literal, fact) in literals.iter().zip(facts) {
            match fact {
                Fact::Steps { .. } => {}
                Fact::Takes { .. } => successor.formulas.extend(parts(0).keys()),
                Fact::Next { action, part } if action == taken => successor.formulas.push(part),
                Fact::Carries { colour, action, part, accepting } if action == taken => {
                    successor.formulas.push(part);
                    successor.arrives(colour, part, Path::Safe, accepting);
                }
                Fact::Reaches { colour, node, accepting } if Some(node) == diamond => {
                    for (&part, &path) in parts(meaning.refutation.colours[colour]).iter() {
                        successor.arrives(colour, part, path, accepting);
                    }
                }
                _ => {
                    return Err(Rejection::new(format!(
                        "variable {literal} is not about the transition taken"
                    )));
                }
            }
        }
        successor.formulas.sort_unstable();
        Ok(successor)
    }

    pub fn provides(&self, formula: NodeId) -> Checked {
        let provided = self.formulas.binary_search(&formula).is_ok();
        require!(provided, "its facts do not provide formula {}", formula.index());
        Ok(())
    }

    /// Notes a path whose first stretch is safe, and perhaps accepting, and whose second is `path`.
    fn arrives(&mut self, colour: ColourId, part: NodeId, path: Path, accepting: bool) {
        let path = if accepting && path == Path::Safe { Path::Accepting } else { path };
        let best = self.paths.entry((colour, part)).or_insert(path);
        *best = path.max(*best);
    }
}

/// The action that an answer takes, and its diamond if it names one.
fn transition(facts: &[Fact]) -> Checked<(Action, Option<NodeId>)> {
    let mut transitions = facts.iter().filter_map(|fact| match *fact {
        Fact::Takes { diamond, action } => Some((action, Some(diamond))),
        Fact::Steps { action } => Some((action, None)),
        _ => None,
    });
    match (transitions.next(), transitions.next()) {
        (Some(only), None) => Ok(only),
        _ => Err(Rejection::new("an answer needs exactly one fact \"takes\" or \"steps\"")),
    }
}
