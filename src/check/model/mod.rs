//! Model checking, by the evaluation game.
//!
//! A position is a state and a formula. The search goes depth first, and leaves a position as soon as
//! its owner has a winning move. What stays open lies on cycles, and is solved as a parity game when
//! its strongly connected component is complete (found as in Gabow's path-based algorithm).

mod parity;

use rustc_hash::FxHashMap;

use self::parity::Vertex;
use super::formula::prioritised;
use crate::certificate::model::{Model, StateId};
use crate::certificate::rejection::{Checked, Place, Rejection, RejectionKind, each, require};
use crate::formula::{Action, ActionId, AtomId, Closure, Frame, Node, NodeId, Priority};
use crate::formula::{Labels, Problem, Question};
use crate::id::IdVec;

pub fn check(model: &Model, problem: &Problem) -> Checked {
    match problem.goal.frame {
        Frame::Linear | Frame::Finite => model.is_word()?,
        Frame::Serial => is_serial(model)?,
        Frame::Any => {}
    }
    let table = prioritised(&problem.goal);
    let found = match problem.question {
        Question::Sat => "the formula is false",
        Question::Valid => "the formula is true",
        Question::Entails => "the first formula is false or the second true",
        Question::Equiv => "the formulas agree",
    };
    let holds = Evaluation::new(model, problem, &table).value((model.initial, table.root));
    if holds { Ok(()) } else { Err(initially(model, found)) }
}

/// What has been found in the initial state, and should not be so.
pub fn initially(model: &Model, found: &str) -> Rejection {
    let reason = format!("{found} in this state, which is the initial one");
    Rejection::new(reason).at(Place::State(model.initial())).of(RejectionKind::Truth)
}

fn is_serial(model: &Model) -> Checked {
    each(Place::State, model.states.values(), |state| {
        require!(!state.transitions.is_empty(), "it has no successor, but this logic needs one");
        Ok(())
    })
}

type Position = (StateId, NodeId);

/// What is known of a position that has been met.
#[derive(Clone, Copy)]
enum Status {
    Known(bool),
    /// It has this place in [`Evaluation::open`].
    Open(usize),
}

/// A position on the path of the search.
struct Call {
    place: usize,
    /// How many of its moves have been looked at.
    tried: usize,
}

struct Evaluation<'a> {
    model: &'a Model,
    table: &'a Closure,
    /// The model's number for each proposition of the formula.
    atoms: IdVec<AtomId, Option<AtomId>>,
    /// What each action of the model is to the formula.
    actions: IdVec<ActionId, Action>,
    /// A position with any other formula has one predecessor, so it is not met twice.
    recurs: IdVec<NodeId, bool>,
    /// One small table for each state keeps the search within the cache.
    statuses: IdVec<StateId, FxHashMap<NodeId, Status>>,
    /// The positions of the components that are not complete, in the order in which they were met.
    open: Vec<(Position, Vertex)>,
    /// The first place of each of those components.
    starts: Vec<usize>,
}

impl<'a> Evaluation<'a> {
    fn new(model: &'a Model, problem: &Problem, table: &'a Closure) -> Self {
        let terms = &problem.goal.terms;
        let mut atoms = IdVec::filled(table.atoms.len(), None);
        for (id, name) in model.atoms.iter() {
            terms.atoms.find(name).into_iter().for_each(|atom| atoms[atom] = Some(id));
        }
        let labels = Labels::of(terms);
        let mut entrances = IdVec::filled(table.nodes.len(), 0_usize);
        entrances[table.root] += 1;
        let mut pending = vec![table.root];
        while let Some(node) = pending.pop().map(|id| table.nodes[id]) {
            for operand in node.operands() {
                pending.extend((entrances[operand] == 0).then_some(operand));
                entrances[operand] += if node.is_modal() { 2 } else { 1 };
            }
        }
        Self {
            model,
            table,
            atoms,
            actions: model.actions.values().map(|label| labels.action(label)).collect(),
            recurs: entrances.values().map(|&count| count > 1).collect(),
            statuses: IdVec::filled(model.states.len(), FxHashMap::default()),
            open: Vec::new(),
            starts: Vec::new(),
        }
    }

    /// Is the formula true in the state?
    fn value(&mut self, root: Position) -> bool {
        let mut path: Vec<Call> = Vec::new();
        let mut returned = self.meet(root, &mut path);
        while let Some(call) = path.last_mut() {
            let (position, vertex) = &mut self.open[call.place];
            let position = *position;
            match returned {
                Some(Status::Known(value)) if value == vertex.owner => vertex.winner = Some(value),
                Some(Status::Open(place)) => vertex.moves.push(place),
                _ => {}
            }
            let next = if vertex.winner.is_none() { self.next_move(position, call) } else { None };
            returned = match next {
                Some(next) => self.meet(next, &mut path),
                None => path.pop().map(|call| self.leave(call.place)),
            };
        }
        matches!(returned, Some(Status::Known(true)))
    }

    fn next_move(&self, (state, formula): Position, call: &mut Call) -> Option<Position> {
        let node = self.table.nodes[formula];
        loop {
            let index = call.tried;
            call.tried += 1;
            let (Node::Diamond(set, body) | Node::Box(set, body)) = node else {
                return node.operands().nth(index).map(|operand| (state, operand));
            };
            let &(action, target) = self.model.states[state].transitions.get(index)?;
            let action = if let Action::Named(id) = action { self.actions[id] } else { action };
            if self.table.action_sets[set].contains(action) {
                return Some((target, body));
            }
        }
    }

    /// The status of a position, or nothing if it is new and now ends the path.
    fn meet(
        &mut self,
        position @ (state, formula): Position,
        path: &mut Vec<Call>,
    ) -> Option<Status> {
        let node = self.table.nodes[formula];
        if let Node::Literal { atom, positive } = node {
            let listed = |atom| self.model.states[state].atoms.binary_search(&atom).is_ok();
            return Some(Status::Known(self.atoms[atom].is_some_and(listed) == positive));
        }
        let place = self.open.len();
        if self.recurs[formula] {
            if let Some(&status) = self.statuses[state].get(&formula) {
                let Status::Open(place) = status else { return Some(status) };
                self.starts.truncate(self.starts.partition_point(|&start| start <= place));
                return Some(self.status(place));
            }
            self.statuses[state].insert(formula, Status::Open(place));
        }
        let owner = matches!(node, Node::Or(..) | Node::Diamond(..) | Node::False);
        let priority = node.priority().unwrap_or(Priority::MAX);
        self.open.push((position, Vertex { owner, priority, moves: Vec::new(), winner: None }));
        self.starts.push(place);
        path.push(Call { place, tried: 0 });
        None
    }

    /// Ends the search from a position, and solves its component if that is now complete.
    fn leave(&mut self, place: usize) -> Status {
        let vertex = &mut self.open[place].1;
        if vertex.winner.is_none() && vertex.moves.is_empty() {
            vertex.winner = Some(!vertex.owner);
        }
        if self.starts.pop_if(|start| *start == place).is_none() {
            return self.status(place);
        }
        if self.open[place..].iter().any(|(_, vertex)| vertex.winner.is_none()) {
            parity::solve(self.open[place..].iter_mut().map(|entry| &mut entry.1).collect(), place);
        }
        let status = self.status(place);
        for ((state, formula), vertex) in self.open.drain(place..) {
            if self.recurs[formula] {
                self.statuses[state].insert(formula, Status::Known(vertex.winner == Some(true)));
            }
        }
        status
    }

    fn status(&self, place: usize) -> Status {
        self.open[place].1.winner.map_or(Status::Open(place), Status::Known)
    }
}
