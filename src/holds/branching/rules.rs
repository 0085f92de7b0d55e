//! The moves of the evaluation game. One move does all that a player can do without the other.

use crate::certificate::model::StateId;
use crate::formula::{Action, ActionSetId, Closure, Frame, Node, NodeId, Priority};
use crate::holds::structure::{Meaning, Structure};
use crate::holds::system::TransitionId;
use crate::id::IdVec;
use crate::rows::Rows;

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub via: Option<TransitionId>,
    pub state: StateId,
    pub node: NodeId,
    /// The truth of a literal or a constant, at which the play ends.
    pub truth: Option<bool>,
}

#[derive(Debug)]
pub(super) struct Rules {
    closure: Closure,
    /// For each formula at which a move may end, the choices of its owner.
    choices: Rows<NodeId, Choice>,
}

#[derive(Clone, Copy, Debug)]
enum Choice {
    /// To stay in the state, and go to this formula.
    Stay(NodeId),
    /// To take a transition with one of these actions, and go to this formula.
    Step(ActionSetId, NodeId),
}

impl Rules {
    pub fn new(closure: Closure) -> Self {
        let mut rules = Self { closure, choices: Rows::default() };
        let stops = rules.stops();
        for id in rules.closure.nodes.ids() {
            let (mut choices, mut pending) = (Vec::new(), Vec::from_iter(stops[id].then_some(id)));
            while let Some(part) = pending.pop() {
                match rules.closure.nodes[part] {
                    Node::True | Node::False | Node::Literal { .. } => {
                        choices.push(Choice::Stay(part))
                    }
                    Node::Diamond(set, body) | Node::Box(set, body) => {
                        choices.push(Choice::Step(set, body))
                    }
                    node => node.operands().for_each(|operand| match stops[operand] {
                        true => choices.push(Choice::Stay(operand)),
                        false => pending.push(operand),
                    }),
                }
            }
            rules.choices.push(choices);
        }
        rules
    }

    /// A move ends at a fixpoint, after a modality, where the owner changes, and at what is shared.
    fn stops(&self) -> IdVec<NodeId, bool> {
        let nodes = &self.closure.nodes;
        let mut stops: IdVec<NodeId, _> =
            nodes.values().map(|node| node.priority().is_some()).collect();
        let mut is_operand = IdVec::filled(nodes.len(), false);
        stops[self.closure.root] = true;
        for (id, node) in nodes.iter() {
            for operand in node.operands() {
                let is_shared = std::mem::replace(&mut is_operand[operand], true);
                stops[operand] |=
                    is_shared || node.is_modal() || self.owner(operand) != self.owner(id);
            }
        }
        stops
    }

    /// A fixpoint offers no choice of its own, so it goes to the owner of its body.
    pub fn owner(&self, id: NodeId) -> bool {
        let nodes = &self.closure.nodes;
        let node = if let Node::Fix { body, .. } = nodes[id] { nodes[body] } else { nodes[id] };
        matches!(node, Node::Or(..) | Node::Diamond(..))
    }

    /// `true` wins a play if the least priority that recurs is odd.
    pub fn priority(&self, id: NodeId) -> Option<Priority> {
        self.closure.nodes[id].priority()
    }

    /// Replaces `moves` by those from a position.
    pub fn moves(&self, structure: &Structure, state: StateId, id: NodeId, moves: &mut Vec<Move>) {
        moves.clear();
        let mut add = |via, state, node| {
            moves.push(Move { via, state, node, truth: self.truth(structure, state, node) });
        };
        for &choice in self.choices.of(id) {
            let (set, body) = match choice {
                Choice::Step(set, body) => (&self.closure.action_sets[set], body),
                Choice::Stay(node) => {
                    add(None, state, node);
                    continue;
                }
            };
            for (transition, meaning, to) in structure.steps(state) {
                if matches!(meaning, Meaning::Action(action) if set.contains(action)) {
                    add(Some(transition), to, body);
                }
            }
            let repeats = structure.frame == Frame::Serial && structure.is_deadlock(state);
            if repeats && set.contains(Action::Unnamed) {
                add(None, state, body);
            }
        }
    }

    fn truth(&self, structure: &Structure, state: StateId, id: NodeId) -> Option<bool> {
        match self.closure.nodes[id] {
            Node::True => Some(true),
            Node::False => Some(false),
            Node::Literal { atom, positive } => {
                Some(structure.truths(state).binary_search(&atom).is_ok() == positive)
            }
            _ => None,
        }
    }
}
