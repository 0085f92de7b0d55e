//! The clauses which say that one state, with some loops, is a model of the goal.
//!
//! In one state a least fixpoint is its body at false, and a greatest its body at true. So the goal
//! is a circuit without cycles, and most of its gates fold away. That fails for a system of
//! equations, whose variables also occur outside their fixpoints.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use varisat::Lit;

use super::circuit::{Circuit, Modality, truth};
use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::sat::Assignment;
use crate::formula::{Action, ActionSetId, AtomId, Fixpoint, Node, NodeId};
use crate::id::{Id, IdVec};
use crate::limits::Budget;

pub struct OneState<'a> {
    goal: &'a Goal<'a>,
    pub circuit: Circuit<'a>,
    atoms: IdVec<AtomId, Lit>,
    loops: BTreeMap<Action, Lit>,
    by_sets: FxHashMap<(ActionSetId, Modality), Lit>,
    /// For each formula, a literal that implies it.
    gates: IdVec<NodeId, Lit>,
}

impl<'a> OneState<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &Budget) -> Result<Self, Halt> {
        let closure = goal.closure;
        let mut circuit = Circuit::new(goal, budget)?;
        let atoms = closure.atoms.ids().map(|_| circuit.fresh()).collect();
        let loops = circuit.actions().to_vec().into_iter();
        let loops = loops.map(|action| (action, circuit.fresh())).collect();
        let gates = IdVec::filled(closure.nodes.len(), truth());
        let mut this = Self { goal, circuit, atoms, loops, by_sets: FxHashMap::default(), gates };
        let demanded = this.demand_loops();
        goal.tally.spend(closure.nodes.len());
        for id in closure.nodes.ids().filter(|&id| !goal.is_merged(id) && !goal.is_trivial(id)) {
            budget.check()?;
            this.gates[id] = this.gate(id, demanded[id]);
        }
        this.circuit.add_clause(&[this.gates[closure.root]]);
        Ok(this)
    }

    /// Finds the formulas that must hold whatever is chosen, and the loops that they demand.
    fn demand_loops(&mut self) -> IdVec<NodeId, bool> {
        let Goal { closure, witnesses, .. } = self.goal;
        let mut demanded = IdVec::filled(closure.nodes.len(), false);
        demanded[closure.root] = true;
        for id in closure.nodes.ids().rev() {
            let node = closure.nodes[id];
            if demanded[id] && !matches!(node, Node::Or(..) | Node::Box(..)) {
                node.operands().filter(|&below| below < id).for_each(|id| demanded[id] = true);
                if let Node::Diamond(set, _) = node
                    && let [action] = witnesses[set][..]
                {
                    self.loops.insert(action, truth());
                }
            }
        }
        demanded
    }

    fn gate(&mut self, id: NodeId, demanded: bool) -> Lit {
        let goal = self.goal;
        let input = |operand: NodeId| match goal.node(operand) {
            Node::Fix { kind, .. } if operand >= id => truth() ^ (kind == Fixpoint::Mu),
            _ => self.gates[operand],
        };
        let mut inputs: Vec<_> = goal.merged_operands(id).map(input).collect();
        let is_conjunction = match goal.node(id) {
            Node::Literal { atom, positive } => return self.atoms[atom] ^ !positive,
            Node::True | Node::And(..) | Node::Fix { .. } => true,
            Node::False | Node::Or(..) => false,
            Node::Diamond(set, _) => {
                inputs.push(self.some_loop(set, Modality::Diamond));
                true
            }
            Node::Box(set, _) => {
                inputs.push(!self.some_loop(set, Modality::Box));
                false
            }
        };
        match (is_conjunction, demanded) {
            (true, false) => self.circuit.all(inputs),
            (false, false) => self.circuit.any(inputs),
            (true, true) => {
                inputs.into_iter().for_each(|input| self.circuit.add_clause(&[input]));
                truth()
            }
            (false, true) => {
                self.circuit.add_clause(&inputs);
                truth()
            }
        }
    }

    fn some_loop(&mut self, set: ActionSetId, modality: Modality) -> Lit {
        *self.by_sets.entry((set, modality)).or_insert_with(|| {
            let actions = self.circuit.actions_of(set, modality);
            let loops = actions.iter().map(|action| self.loops[action]).collect();
            self.circuit.some_transition(loops, modality)
        })
    }

    pub fn model(&self, assignment: &Assignment) -> Model {
        let only = StateId::new(0);
        let atoms = self.atoms.iter().filter(|&(_, &atom)| assignment.is_true(atom));
        let loops = self.loops.iter().filter(|&(_, &there)| assignment.is_true(there));
        let state = State {
            atoms: atoms.map(|(atom, _)| atom).collect(),
            transitions: loops.map(|(&action, _)| (action, only)).collect(),
        };
        self.goal.model([state].into_iter().collect(), only)
    }
}
