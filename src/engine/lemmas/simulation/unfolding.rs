//! A pair of formulas, unfolded a few times: a schema without cycles, in which marks stand for fixpoints.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::certificate::Model;
use crate::engine::goal::Goal;
use crate::engine::lemmas::schema;
use crate::formula::{ActionSetId, AtomId, Closure, Fixpoint, Node, NodeId, Priority, VarId};
use crate::id::{Id, Interner};
use crate::limits::deeper;

/// A trace from one formula of the pair to a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stop {
    pub fixpoint: NodeId,
    /// The least priority that it unfolds on the way.
    pub least: Option<Priority>,
}

/// A trace from each formula of the pair, to the same state.
pub type Meeting = [Stop; 2];

/// What a proposition of the schema says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Atom(AtomId),
    /// A trace from the formula on this side stops here.
    Mark(usize, Stop),
}

pub struct Unfolding<'a> {
    goal: &'a Closure,
    /// Every state has a transition with one of these actions.
    step: Option<ActionSetId>,
    /// For a stop on the right, those on the left that may not be in the same state.
    avoided: FxHashMap<Stop, Vec<Stop>>,
    nodes: Interner<NodeId, Node>,
    roles: Interner<AtomId, Role>,
    variables: Interner<VarId, VarId>,
    copies: FxHashMap<Place, NodeId>,
    /// How many more formulas may be copied.
    room: usize,
}

/// An occurrence of a formula in the unfolding.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    side: usize,
    formula: NodeId,
    least: Option<Priority>,
    /// How many more fixpoints may be unfolded within each other.
    depth: u64,
}

impl<'a> Unfolding<'a> {
    pub fn new(goal: &'a Goal, serial: Option<NodeId>, meetings: &[Meeting]) -> Self {
        let mut avoided = FxHashMap::<_, Vec<_>>::default();
        meetings.iter().for_each(|&[left, right]| avoided.entry(right).or_default().push(left));
        let (nodes, roles, variables, copies) = Default::default();
        let (room, goal) = (goal.tuning.unfolding_capacity as usize, goal.closure);
        let step = serial.and_then(|serial| goal.serial_step(serial));
        Self { goal, step, avoided, nodes, roles, variables, copies, room }
    }

    /// It is satisfiable if both formulas can be true as far as they are unfolded, and none of the
    /// avoided meetings take place. `None` if it is too large.
    pub fn schema(&mut self, pair: [NodeId; 2], depth: u64) -> Option<Closure> {
        let [left, right] =
            [0, 1].map(|side| self.copy(Place { side, formula: pair[side], least: None, depth }));
        let root = self.nodes.intern(Node::And(left, right));
        let variables = self.variables.iter().map(|(_, &variable)| variable);
        let table =
            || schema::table(self.goal, self.nodes.to_vec(), root, self.names().into(), variables);
        (self.room > 0).then(table)
    }

    /// The meetings in a model of the schema, sorted. `None` if there are more than `capacity`.
    pub fn meetings(&self, model: &Model, capacity: usize) -> Option<Vec<Meeting>> {
        let mut meetings = FxHashSet::default();
        for state in model.states.values() {
            let mut stops = [Vec::new(), Vec::new()];
            for &atom in &state.atoms {
                if let Role::Mark(side, stop) = self.roles[atom] {
                    stops[side].push(stop);
                }
            }
            for &left in &stops[0] {
                meetings.extend(stops[1].iter().map(|&right| [left, right]));
                if meetings.len() > capacity {
                    return None;
                }
            }
        }
        let mut meetings = Vec::from_iter(meetings);
        meetings.sort_unstable();
        Some(meetings)
    }

    fn copy(&mut self, place: Place) -> NodeId {
        if let Some(&copy) = self.copies.get(&place) {
            return copy;
        } else if self.room == 0 {
            return self.nodes.intern(Node::True);
        }
        self.room -= 1;
        let node = deeper(|| self.copy_anew(place));
        let copy = self.nodes.intern(node);
        self.copies.insert(place, copy);
        copy
    }

    fn copy_anew(&mut self, place: Place) -> Node {
        let node = self.goal.nodes[place.formula];
        let mut copy = |formula| self.copy(Place { formula, ..place });
        match node {
            Node::True | Node::False => node,
            Node::Literal { atom, positive } => {
                Node::Literal { atom: self.roles.intern(Role::Atom(atom)), positive }
            }
            Node::And(a, b) => Node::And(copy(a), copy(b)),
            Node::Or(a, b) => Node::Or(copy(a), copy(b)),
            Node::Diamond(set, a) => Node::Diamond(set, copy(a)),
            Node::Box(set, a) => {
                let node = Node::Box(set, copy(a));
                self.step.map_or(node, |step| {
                    let step = Node::Diamond(step, self.nodes.intern(Node::True));
                    Node::And(self.nodes.intern(step), self.nodes.intern(node))
                })
            }
            Node::Fix { variable, priority, body, .. } => {
                let least = Some(place.least.map_or(priority, |least| least.min(priority)));
                let unfolded = place.depth.checked_sub(1).map_or(Node::True, |depth| Node::Fix {
                    kind: Fixpoint::Nu,
                    variable: self.variables.intern(variable),
                    priority: 1,
                    body: self.copy(Place { formula: body, least, depth, ..place }),
                });
                self.marked(place, unfolded)
            }
        }
    }

    /// A formula with the mark of its place, and on the right without the marks that that avoids.
    fn marked(&mut self, Place { side, formula, least, .. }: Place, mut node: Node) -> Node {
        let stop = Stop { fixpoint: formula, least };
        let avoided = self.avoided.get(&stop).filter(|_| side == 1).into_iter().flatten();
        let denied = avoided.map(|&left| (Role::Mark(0, left), false));
        for (role, positive) in denied.chain([(Role::Mark(side, stop), true)]) {
            let literal = Node::Literal { atom: self.roles.intern(role), positive };
            node = Node::And(self.nodes.intern(literal), self.nodes.intern(node));
        }
        node
    }

    /// A mark is named after the number of its fixpoint, and unlike any other proposition.
    fn names(&self) -> Vec<String> {
        let own = |(_, role): (AtomId, &Role)| match *role {
            Role::Atom(atom) => Some(self.goal.atoms[atom].as_str()),
            Role::Mark(..) => None,
        };
        let taken: FxHashSet<_> = self.roles.iter().filter_map(own).collect();
        let name = |(id, role): (AtomId, &Role)| match *role {
            Role::Atom(atom) => self.goal.atoms[atom].clone(),
            Role::Mark(_, Stop { fixpoint, .. }) => {
                let mut name = format!("at{}_{}", fixpoint.index(), id.index());
                while taken.contains(name.as_str()) {
                    name.push('_');
                }
                name
            }
        };
        self.roles.iter().map(name).collect()
    }
}
