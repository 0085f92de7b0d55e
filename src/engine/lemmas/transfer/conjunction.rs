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
    standings: FxHashMap<Vec<Node>, Standing>,
    refuted: IdVec<SchemaId, Schema>,
}

/// The conjunction of some members. Its propositions and variables are numbered as they appear.
#[derive(Default)]
struct Table {
    nodes: Vec<Node>,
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
        let table = Table::of(self.goal, conjuncts, members);
        self.goal.tally.spend(table.nodes.len());
        if let Some(&standing) = self.standings.get(&table.nodes) {
            return Ok(standing);
        }
        let standing = self.decide(table.closure(self.goal.closure), allowance)?;
        self.standings.insert(table.nodes, standing);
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
    /// The root is a ∧ (b ∧ (…)), and comes last.
    fn of(goal: &Goal, conjuncts: &Conjuncts, members: &[Member]) -> Self {
        let mut table = Self::default();
        let copy = |&member: &Member| table.copy(goal, &conjuncts[member.conjunct].nodes, member);
        let roots: Vec<_> = members.iter().map(copy).collect();
        roots.into_iter().rev().reduce(|rest, first| {
            table.nodes.push(Node::And(first, rest));
            NodeId::new(table.nodes.len() - 1)
        });
        table
    }

    /// Appends the sorted closure of a member, and gives the place of its formula.
    fn copy(&mut self, goal: &Goal, nodes: &[NodeId], member: Member) -> NodeId {
        let start = self.nodes.len();
        let place = |id: NodeId| NodeId::new(start + nodes.partition_point(|&other| other < id));
        for &id in nodes {
            let node = match goal.node(id) {
                constant @ (Node::True | Node::False) => constant,
                Node::Literal { atom, positive } => {
                    let renamed = member.renaming.filter(|&(from, _)| from == atom);
                    let atom = self.atoms.intern(renamed.map_or(atom, |(_, to)| to));
                    Node::Literal { atom, positive }
                }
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
            self.nodes.push(if member.negated { node.dual() } else { node });
        }
        place(member.formula)
    }

    /// It has the names that it has in the goal.
    fn closure(&self, goal: &Closure) -> Closure {
        let atoms = self.atoms.iter().map(|(_, &atom)| goal.atoms[atom].clone()).collect();
        let (nodes, root) = (self.nodes.clone().into(), NodeId::new(self.nodes.len() - 1));
        schema::table(goal, nodes, root, atoms, self.variables.iter().copied())
    }
}
