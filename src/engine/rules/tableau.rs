//! The proof-search game of BT: every position is an annotated sequent, and every move a rule.
//!
//! Prover needs little choice. He *sweeps* through the formulas in a fixed order and expands each
//! that is present when its turn comes. Then he picks a diamond, or sweeps again if an unguarded
//! variable has left something to expand. Builder picks among the premises of a rule.

use rustc_hash::FxHashMap;

use crate::certificate::proof::{AnnotationId, Rule};
use crate::engine::Halt;
use crate::engine::bt::allowance::{Allowance, ProofFailure};
use crate::engine::bt::calculus::{Calculus, NamedPair, Sequent, action_classes};
use crate::engine::bt::calculus::{annotations_of, is_expandable, set};
use crate::engine::bt::sweep::sweep_order;
use crate::formula::{Closure, Node, NodeId};
use crate::game::{Game, Mark, MarksId, Pair, Player, Solution, Vertex};
use crate::id::{Id, IdVec, Interner};

/// What happens to a sequent once Resolve and Compress no longer apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Turn {
    /// All axioms are one position, whose sequent is left out.
    Axiom,
    Expand(NodeId),
    /// A sweep is over.
    Choose,
    Follow(NodeId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub sequent: Sequent,
    pub turn: Turn,
}

#[derive(Debug)]
pub(super) struct Moves {
    /// The one move is Resolve or Compress.
    pub tidies: bool,
    /// The premises in order, or Prover's options.
    pub next: Vec<Vertex>,
}

/// Says whether a set of formulas may be unsatisfiable. Prover takes no modal step to any other.
pub type Oracle<'a> = &'a mut dyn FnMut(&[NodeId]) -> Result<bool, Halt>;

/// The solved game for a set of formulas.
#[derive(Debug)]
pub struct Tableau {
    pub(super) root: Vertex,
    pub(super) positions: Interner<Vertex, Position>,
    pub(super) moves: IdVec<Vertex, Moves>,
    pub(super) pairs: usize,
    pub(super) solution: Solution,
}

impl Tableau {
    pub fn solve(
        closure: &Closure,
        formulas: &[NodeId],
        oracle: Oracle,
        allowance: &mut Allowance,
    ) -> Result<Self, ProofFailure> {
        let budget = allowance.budget;
        let mut explorer = Explorer {
            closure,
            calculus: Calculus::new(closure),
            order: sweep_order(closure),
            positions: Interner::default(),
            game: Game::default(),
            pairs: Interner::default(),
            marks: FxHashMap::default(),
        };
        let start = explorer.calculus.start(formulas);
        let root = explorer.sweep(start, 0);
        let mut moves = IdVec::default();
        while moves.len() < explorer.positions.len() {
            budget.count_position();
            let vertex = Vertex::new(moves.len());
            allowance.position(explorer.positions[vertex].sequent.len())?;
            moves.push(explorer.explore(vertex, oracle, allowance)?);
        }
        let Explorer { positions, game, pairs, .. } = explorer;
        Ok(Self { root, positions, moves, pairs: pairs.len(), solution: game.solve(budget)? })
    }

    /// What happens at a position, unless that is Resolve or Compress.
    pub(super) fn turn(&self, vertex: Vertex) -> Option<Turn> {
        (!self.moves[vertex].tidies).then_some(self.positions[vertex].turn)
    }
}

struct Explorer<'a> {
    closure: &'a Closure,
    calculus: Calculus<'a>,
    order: IdVec<NodeId, usize>,
    positions: Interner<Vertex, Position>,
    game: Game,
    pairs: Interner<Pair, NamedPair>,
    /// The marks depend only on the annotations, and on whether it is the turn of Compress.
    marks: FxHashMap<(Vec<AnnotationId>, bool), MarksId>,
}

impl Explorer<'_> {
    /// Adds the next position to the game, with its moves.
    fn explore(
        &mut self,
        vertex: Vertex,
        oracle: Oracle,
        allowance: &mut Allowance,
    ) -> Result<Moves, ProofFailure> {
        let Position { sequent, turn } = self.positions[vertex].clone();
        let (rule, tidied) = self.calculus.tidy(&sequent).unzip();
        let next = match (tidied, turn) {
            (Some(sequent), turn) => vec![self.positions.intern(Position { sequent, turn })],
            (None, Turn::Axiom) => Vec::new(),
            (None, Turn::Expand(principal)) => {
                let premises = self.calculus.expand(&sequent, principal).into_iter();
                let from = self.order[principal] + 1;
                premises.flat_map(|rule| rule.1).map(|premise| self.sweep(premise, from)).collect()
            }
            (None, Turn::Choose) => self.options(&sequent, oracle, allowance)?,
            (None, Turn::Follow(diamond)) => {
                let premises = self.modal_premises(&sequent, diamond);
                premises.into_iter().map(|premise| self.sweep(premise, 0)).collect()
            }
        };
        let owner = if turn == Turn::Choose { Player::Prover } else { Player::Builder };
        let marks = self.marks(&sequent, rule.as_ref());
        self.game.add_vertex(owner, Some(marks));
        next.iter().for_each(|&next| self.game.add_edge(vertex, next));
        Ok(Moves { tidies: rule.is_some(), next })
    }

    /// The position at which a sweep goes on from the given place in the order.
    fn sweep(&mut self, sequent: Sequent, from: usize) -> Vertex {
        if self.calculus.axiom(&sequent).is_some() {
            return self.positions.intern(Position { sequent: Vec::new(), turn: Turn::Axiom });
        }
        let formulas = sequent.iter().map(|&(formula, _)| formula);
        let due =
            formulas.filter(|&f| self.order[f] >= from && is_expandable(self.closure.nodes[f]));
        let turn =
            due.min_by_key(|&formula| self.order[formula]).map_or(Turn::Choose, Turn::Expand);
        self.positions.intern(Position { sequent, turn })
    }

    /// Prover's options at the end of a sweep.
    fn options(
        &mut self,
        sequent: &Sequent,
        oracle: Oracle,
        allowance: &mut Allowance,
    ) -> Result<Vec<Vertex>, ProofFailure> {
        let mut options = Vec::new();
        'diamonds: for &(formula, _) in sequent {
            if let Node::Diamond(..) = self.closure.nodes[formula] {
                for premise in self.modal_premises(sequent, formula) {
                    allowance.step(sequent.len())?;
                    if !oracle(&set(premise.iter().map(|entry| entry.0)))? {
                        continue 'diamonds;
                    }
                }
                let position = Position { sequent: sequent.clone(), turn: Turn::Follow(formula) };
                options.push(self.positions.intern(position));
            }
        }
        if sequent.iter().any(|&(formula, _)| is_expandable(self.closure.nodes[formula])) {
            options.push(self.sweep(sequent.clone(), 0));
        }
        Ok(options)
    }

    fn modal_premises(&self, sequent: &Sequent, diamond: NodeId) -> Vec<Sequent> {
        let classes = action_classes(self.closure, sequent, diamond);
        classes.iter().filter_map(|class| self.calculus.modal(sequent, diamond, &class.1)).collect()
    }

    fn marks(&mut self, sequent: &Sequent, rule: Option<&Rule>) -> MarksId {
        let key = (annotations_of(sequent), matches!(rule, Some(Rule::Compress { .. })));
        *self.marks.entry(key).or_insert_with_key(|(used, _)| {
            let mark = |(pair, green)| Mark { pair: self.pairs.intern(pair), green };
            self.game.add_marks(self.calculus.pairs(used, rule).into_iter().map(mark).collect())
        })
    }
}
