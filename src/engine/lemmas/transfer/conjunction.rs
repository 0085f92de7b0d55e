//! Small conjunctions as schemas, each decided once for all that differ from it only in their names.

use rustc_hash::FxHashMap;

use super::conjuncts::{ConjunctId, Conjuncts};
use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::lemmas::schema;
use crate::engine::search::{Schema, Winner};
use crate::engine::stats::Work;
use crate::formula::{AtomId, Closure, Node, NodeId, Priority, VarId};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::Budget;

id! {
    /// A schema that is refuted.
    SchemaId
}

/// A conjunct of the goal as it enters a lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member {
    pub conjunct: ConjunctId,
    pub formula: NodeId,
    /// A proposition, and the one that replaces it.
    pub renaming: Option<(AtomId, AtomId)>,
    pub negated: bool,
}

#[derive(Clone, Copy)]
pub enum Standing {
    Refuted(SchemaId),
    Satisfiable,
    /// The work did not suffice.
    Open,
}

pub struct Schemas<'a> {
    goal: &'a Goal<'a>,
    budget: &'a Budget,
    standings: FxHashMap<(Vec<Node>, NodeId), Standing>,
    refuted: IdVec<SchemaId, Schema>,
}

/// The conjunction of some members. Its propositions and variables are numbered as they appear.
#[derive(Default)]
struct Table {
    nodes: Vec<Node>,
    /// The members share these.
    literals: FxHashMap<Node, NodeId>,
    atoms: Interner<AtomId, AtomId>,
    variables: Vec<VarId>,
}

impl<'a> Schemas<'a> {
    pub fn new(goal: &'a Goal<'a>, budget: &'a Budget) -> Self {
        Self { goal, budget, standings: FxHashMap::default(), refuted: IdVec::default() }
    }

    /// Lets the open schemas be tried again.
    pub fn reopen(&mut self) {
        self.standings.retain(|_, standing| !matches!(standing, Standing::Open));
    }

    pub fn take_refuted(&mut self) -> IdVec<SchemaId, Schema> {
        self.standings.clear();
        std::mem::take(&mut self.refuted)
    }

    /// Can the members be true together? A new schema may take about this much work.
    pub fn attempt(
        &mut self,
        conjuncts: &Conjuncts,
        members: &[Member],
        allowance: Work,
    ) -> Result<Standing, Halt> {
        let mut table = Table::default();
        let root = table.conjoin(self.goal, conjuncts, members);
        self.goal.tally.spend(table.nodes.len());
        let shape = (std::mem::take(&mut table.nodes), root);
        if let Some(&standing) = self.standings.get(&shape) {
            return Ok(standing);
        }
        let standing = self.decide(table.closure(self.goal.closure, shape.clone()), allowance)?;
        self.standings.insert(shape, standing);
        Ok(standing)
    }

    fn decide(&mut self, table: Closure, allowance: Work) -> Result<Standing, Halt> {
        Ok(match schema::decide(self.goal, &table, allowance, self.budget)? {
            None => Standing::Open,
            Some(Winner::Builder(_)) => Standing::Satisfiable,
            Some(Winner::Prover(journal)) => {
                Standing::Refuted(self.refuted.push(Schema { table, journal }))
            }
        })
    }
}

impl Table {
    /// Gives the root a ∧ (b ∧ (…)). It need not come last: an equation stands after its users.
    fn conjoin(&mut self, goal: &Goal, conjuncts: &Conjuncts, members: &[Member]) -> NodeId {
        let copy = |&member: &Member| self.copy(goal, &conjuncts[member.conjunct].nodes, member);
        let roots: Vec<_> = members.iter().map(copy).collect();
        let root = roots.into_iter().rev().reduce(|rest, first| self.push(Node::And(first, rest)));
        root.unwrap_or_else(|| self.push(Node::True))
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId::new(self.nodes.len() - 1)
    }

    /// Appends the sorted closure of a member, and gives the place of its formula.
    fn copy(&mut self, goal: &Goal, nodes: &[NodeId], member: Member) -> NodeId {
        let places = Vec::from_iter(nodes.iter().map(|&id| self.place(goal.node(id), member)));
        let place = |id: NodeId| places[nodes.partition_point(|&other| other < id)];
        for &id in nodes {
            let node = match goal.node(id) {
                Node::Literal { .. } => continue,
                constant @ (Node::True | Node::False) => constant,
                Node::And(a, b) => Node::And(place(a), place(b)),
                Node::Or(a, b) => Node::Or(place(a), place(b)),
                Node::Diamond(set, a) => Node::Diamond(set, place(a)),
                Node::Box(set, a) => Node::Box(set, place(a)),
                Node::Fix { kind, variable, priority, body } => {
                    self.variables.push(variable);
                    let variable = VarId::new(self.variables.len() - 1);
                    let priority = priority + Priority::from(member.negated);
                    Node::Fix { kind, variable, priority, body: place(body) }
                }
            };
            self.nodes[place(id).index()] = if member.negated { node.dual() } else { node };
        }
        place(member.formula)
    }

    /// The one place of a literal, or a new one for another formula.
    fn place(&mut self, node: Node, member: Member) -> NodeId {
        let Node::Literal { atom, positive } = node else { return self.push(Node::True) };
        let renamed = member.renaming.filter(|&(from, _)| from == atom);
        let atom = self.atoms.intern(renamed.map_or(atom, |(_, to)| to));
        let literal = Node::Literal { atom, positive: positive != member.negated };
        let known = self.literals.get(&literal).copied();
        let place = known.unwrap_or_else(|| self.push(literal));
        self.literals.insert(literal, place);
        place
    }

    /// It has the names that it has in the goal.
    fn closure(&self, goal: &Closure, (nodes, root): (Vec<Node>, NodeId)) -> Closure {
        let atoms = self.atoms.iter().map(|(_, &atom)| goal.atoms[atom].clone()).collect();
        schema::table(goal, nodes.into(), root, atoms, self.variables.iter().copied())
    }
}
