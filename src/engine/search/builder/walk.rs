//! Reads a move off the formulas of a position, by walking down from them.
//!
//! A SAT model is full of needless true variables. The walk takes only what the formulas reach.

use std::collections::VecDeque;

use varisat::Lit;

use super::choice::Move;
use super::encoding::{Encoding, Meaning, Operand};
use crate::certificate::refutation::Fact;
use crate::engine::sat::Assignment;
use crate::formula::{Node, NodeId};

/// Who says which operands may be chosen.
#[derive(Clone, Copy)]
pub enum Chooser<'m> {
    /// Any that unit propagation allows. No choice is taken back, so the walk may get stuck.
    Propagation,
    /// Those that are true in this model.
    Model(&'m Assignment),
}

/// Scratch space that is kept between walks.
#[derive(Default)]
pub struct Walker {
    reached: Vec<bool>,
    /// The literals reached, in order.
    order: Vec<Lit>,
    /// Disjunctions and diamonds that wait for a choice: those in a zone, then the others.
    choices: [VecDeque<(NodeId, Lit)>; 2],
    /// The number of formulas that the last move reached.
    last_size: usize,
    /// The choices by which the last guessing walk left a zone, and so fulfilled an eventuality.
    pub exits: Vec<Lit>,
}

impl Walker {
    pub fn walk(
        &mut self,
        encoding: &mut Encoding,
        formulas: &[Lit],
        chooser: Chooser,
    ) -> Option<Move> {
        self.reached.resize(2 * encoding.variable_count(), false);
        self.exits.clear();
        formulas.iter().for_each(|&formula| self.reach(formula));
        let found = self.complete(encoding, chooser);
        encoding.goal.tally.spend(self.order.len());
        self.order.drain(..).for_each(|literal| self.reached[literal.code()] = false);
        self.choices.iter_mut().for_each(VecDeque::clear);
        found
    }

    fn reach(&mut self, literal: Lit) {
        if !std::mem::replace(&mut self.reached[literal.code()], true) {
            self.order.push(literal);
        }
    }

    fn complete(&mut self, encoding: &mut Encoding, chooser: Chooser) -> Option<Move> {
        let mut found = Move { formulas: Vec::with_capacity(self.last_size), ..Move::default() };
        let mut done = 0;
        loop {
            while let Some(&literal) = self.order.get(done) {
                done += 1;
                self.expand(encoding, literal, &mut found);
            }
            let Some((id, literal)) = self.choices.iter_mut().find_map(VecDeque::pop_front) else {
                self.last_size = found.formulas.len();
                found.atoms.sort_unstable();
                found.picks.sort_unstable();
                return Some(found);
            };
            let operand = self.choose(encoding, literal, chooser)?;
            if let Meaning::Fact(Fact::Picks { operand, .. }) = encoding.meaning(operand.chosen) {
                found.picks.push((id, operand));
            } else if encoding.goal.zones.around(id).next().is_some() {
                self.exits.push(operand.chosen);
            }
            self.reach(operand.holds);
        }
    }

    fn expand(&mut self, encoding: &Encoding, literal: Lit, found: &mut Move) {
        let goal = encoding.goal;
        match encoding.meaning(literal) {
            Meaning::Atom(atom) if literal.is_positive() => found.atoms.push(atom),
            Meaning::Fact(Fact::Takes { diamond, action }) => {
                found.diamonds.push((diamond, action))
            }
            Meaning::Holds(id) if !goal.is_trivial(id) => {
                found.formulas.push(id);
                match (goal.node(id), encoding.witnesses(id)) {
                    (Node::Box(..), _) => found.boxes.push(id),
                    (Node::Diamond(..), &[action]) => found.diamonds.push((id, action)),
                    (Node::Or(..) | Node::Diamond(..), _) => {
                        let outside = goal.zones.around(id).next().is_none();
                        self.choices[usize::from(outside)].push_back((id, literal));
                    }
                    _ => {
                        if goal.zones.is_unguarded(id) {
                            found.unguarded.push(id);
                        }
                        encoding
                            .operands(literal)
                            .iter()
                            .for_each(|operand| self.reach(operand.holds));
                    }
                }
            }
            _ => {}
        }
    }

    /// An operand that costs nothing more if there is one, else the best that the chooser allows.
    fn choose(&self, encoding: &mut Encoding, formula: Lit, chooser: Chooser) -> Option<Operand> {
        let is_free = |operand: &&Operand| {
            operand.chosen == operand.holds
                && match chooser {
                    Chooser::Propagation => encoding.propagator.is_true(operand.holds),
                    Chooser::Model(_) => self.reached[operand.holds.code()],
                }
        };
        if let Some(&operand) = encoding.operands(formula).iter().find(is_free) {
            return Some(operand);
        }
        let effort = encoding.goal.tuning.guess_effort as usize * encoding.variable_count();
        for index in 0..encoding.operands(formula).len() {
            let operand = encoding.operands(formula)[index];
            let allowed = match chooser {
                Chooser::Propagation if encoding.propagator.wasted() > effort => return None,
                Chooser::Propagation => encoding.propagator.attempt(operand.chosen)?,
                Chooser::Model(model) => model.is_true(operand.chosen),
            };
            if allowed {
                return Some(operand);
            }
        }
        None
    }
}
