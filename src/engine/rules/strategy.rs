//! Reads a model off Builder's strategy in a [`Tableau`], or a proof off Prover's.

use rustc_hash::FxHashSet;

use super::tableau::{Tableau, Turn};
use crate::certificate::Model;
use crate::certificate::model::{State, StateId};
use crate::engine::bt::calculus::{action_classes, set};
use crate::engine::bt::nw::{ModalPremise, NwStep, NwStepId};
use crate::engine::halt::{Halt, ensure};
use crate::formula::{Closure, Node};
use crate::game::{Memory, Player, Vertex};
use crate::id::{Id, IdVec, Interner};
use crate::limits::{Budget, Limit};

impl Tableau {
    /// Builder must win the root.
    pub fn model(&self, closure: &Closure, budget: &Budget) -> Result<Model, Limit> {
        let mut plays = Interner::<StateId, (Vertex, Memory)>::default();
        let initial = plays.intern(self.settle(self.root, Memory::default(), budget)?);
        let mut states = IdVec::default();
        while states.len() < plays.len() {
            let (vertex, memory) = plays[StateId::new(states.len())].clone();
            let sequent = &self.positions[vertex].sequent;
            let mut transitions = Vec::new();
            for &option in &self.moves[vertex].next {
                let Some(Turn::Follow(diamond)) = self.turn(option) else { continue };
                let mut memory = memory.clone();
                let choice = self.solution.builder_step(option, &mut memory);
                let mut premises =
                    self.moves[option].next.iter().zip(action_classes(closure, sequent, diamond));
                if let Some((&next, class)) = premises.find(|premise| Some(*premise.0) == choice) {
                    transitions
                        .push((class.0[0], plays.intern(self.settle(next, memory, budget)?)));
                }
            }
            let atoms = sequent.iter().filter_map(|&(formula, _)| match closure.nodes[formula] {
                Node::Literal { atom, positive: true } => Some(atom),
                _ => None,
            });
            states.push(State { atoms: set(atoms), transitions: set(transitions) });
        }
        let (atoms, actions) = (closure.atoms.clone(), closure.actions.clone());
        Ok(Model { atoms, actions, states, initial, linear: false, finite: false })
    }

    /// Lets Prover sweep against Builder's strategy until nothing is left to expand or the play
    /// recurs. Any trace that reaches a literal or a modality in a later sweep finds it already there,
    /// and the play comes back to this point, so it can stand for a state.
    fn settle(
        &self,
        mut vertex: Vertex,
        mut memory: Memory,
        budget: &Budget,
    ) -> Result<(Vertex, Memory), Limit> {
        let mut seen = FxHashSet::default();
        loop {
            budget.check()?;
            let choice = self.solution.builder_step(vertex, &mut memory);
            if self.turn(vertex) == Some(Turn::Choose) && !seen.insert((vertex, memory.clone())) {
                return Ok((vertex, memory));
            }
            let mut moves = self.moves[vertex].next.iter().copied();
            let stays = |&next: &Vertex| !matches!(self.turn(next), Some(Turn::Follow(_)));
            match choice.or_else(|| moves.find(stays)) {
                Some(next) => vertex = next,
                None => return Ok((vertex, memory)),
            }
        }
    }

    /// Appends the NW proof that Prover's strategy gives, and returns its root. He must win the root.
    pub fn append_proof(
        &self,
        closure: &Closure,
        steps: &mut IdVec<NwStepId, NwStep>,
    ) -> Result<NwStepId, Halt> {
        let wins = self.solution.winner(self.root) == Player::Prover;
        ensure(wins, "the rules engine finds a model of a refuted set")?;
        let first = steps.len();
        let mut used = Interner::<NwStepId, Vertex>::default();
        let step_of = |used: &mut Interner<NwStepId, Vertex>, mut vertex| {
            while matches!(self.turn(vertex), None | Some(Turn::Choose)) {
                vertex = self.solution.prover_move(vertex).unwrap_or(self.moves[vertex].next[0]);
            }
            NwStepId::new(first + used.intern(vertex).index())
        };
        let root = step_of(&mut used, self.root);
        while steps.len() < first + used.len() {
            let vertex = used[NwStepId::new(steps.len() - first)];
            let premises = self.moves[vertex].next.iter().map(|&next| step_of(&mut used, next));
            steps.push(match self.positions[vertex].turn {
                Turn::Expand(principal) => {
                    NwStep::Expand { principal, premises: premises.collect() }
                }
                Turn::Follow(diamond) => {
                    let classes = action_classes(closure, &self.positions[vertex].sequent, diamond);
                    let premise = |(step, (actions, boxes))| ModalPremise { actions, boxes, step };
                    NwStep::Modal {
                        diamond,
                        premises: premises.zip(classes).map(premise).collect(),
                    }
                }
                Turn::Axiom | Turn::Choose => NwStep::Axiom,
            });
        }
        Ok(root)
    }
}
