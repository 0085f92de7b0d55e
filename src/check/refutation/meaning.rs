//! The variables of a refutation, and the clauses that give them their meaning.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::clauses::Clauses;
use super::paths::{Path, Paths};
use crate::certificate::refutation::{ColourId, Fact, Literal, Refutation};
use crate::certificate::rejection::{Checked, Place, each, require};
use crate::formula::{Action, ActionSetId, Node, NodeId};
use crate::id::Id;

/// The variable that says that a formula is true.
pub fn holds(formula: NodeId) -> Literal {
    formula.index() as Literal + 1
}

/// What a box hands to a successor: a part, perhaps with a colour that is accepting or not.
type Cargo = (NodeId, Option<(ColourId, bool)>);

pub struct Meaning<'a> {
    pub refutation: &'a Refutation,
    pub paths: Paths<'a>,
    variables: FxHashMap<Fact, Literal>,
    /// The variables of [`Fact::Next`] and [`Fact::Carries`], with their actions.
    handovers: FxHashMap<Cargo, Vec<(Action, Literal)>>,
    witnesses: FxHashMap<ActionSetId, &'a [Action]>,
}

impl<'a> Meaning<'a> {
    pub fn new(refutation: &'a Refutation) -> Checked<Self> {
        let mut meaning = Self {
            refutation,
            paths: Paths::new(&refutation.closure),
            variables: FxHashMap::default(),
            handovers: FxHashMap::default(),
            witnesses: refutation.witnesses.iter().map(|(set, list)| (*set, &list[..])).collect(),
        };
        require!(
            meaning.witnesses.len() == refutation.witnesses.len(),
            "a set has two witness lists"
        );
        let box_set = |node: &Node| if let Node::Box(set, _) = *node { Some(set) } else { None };
        let boxes = refutation.closure.nodes.values().filter_map(box_set).collect();
        each(Place::WitnessList, &refutation.witnesses, |(set, list)| {
            meaning.covers(*set, list, &boxes)
        })?;
        each(Place::Fact, meaning.facts(), |(variable, fact)| meaning.declare(variable, fact))?;
        Ok(meaning)
    }

    pub fn variable(&self, fact: Fact) -> Option<Literal> {
        self.variables.get(&fact).copied()
    }

    /// The fact that a literal asserts.
    pub fn fact(&self, literal: Literal) -> Option<Fact> {
        let index =
            usize::try_from(literal).ok()?.checked_sub(self.refutation.closure.nodes.len() + 1)?;
        self.refutation.facts.get(index).copied()
    }

    fn facts(&self) -> impl Iterator<Item = (Literal, Fact)> + use<'a> {
        let first = self.refutation.closure.nodes.len() as Literal + 1;
        (first..).zip(self.refutation.facts.iter().copied())
    }

    fn node(&self, id: NodeId) -> Node {
        self.refutation.closure.nodes[id]
    }

    fn has(&self, set: ActionSetId, action: Action) -> bool {
        self.refutation.closure.action_sets[set].contains(action)
    }

    /// Each member of the set has a witness that is in no more boxes than it.
    fn covers(&self, set: ActionSetId, list: &[Action], boxes: &BTreeSet<ActionSetId>) -> Checked {
        let all = self.refutation.closure.actions.ids().map(Action::Named).chain([Action::Unnamed]);
        for a in all.filter(|&a| self.has(set, a) && !list.contains(&a)) {
            let stands_in =
                |&b: &Action| boxes.iter().all(|&of| !self.has(of, b) || self.has(of, a));
            require!(
                list.iter().any(stands_in),
                "it leaves an action of its set without a witness"
            );
        }
        Ok(())
    }

    fn declare(&mut self, variable: Literal, fact: Fact) -> Checked {
        require!(self.variables.insert(fact, variable).is_none(), "it is declared twice");
        let mut hand_over =
            |cargo, action| self.handovers.entry(cargo).or_default().push((action, variable));
        match fact {
            Fact::Next { action, part } => hand_over((part, None), action),
            Fact::Carries { colour, action, part, accepting } => {
                hand_over((part, Some((colour, accepting))), action);
            }
            Fact::Picks { or, operand } => {
                let fits = matches!(self.node(or), Node::Or(a, b) if operand == a || operand == b);
                require!(fits, "it must name a disjunction and one of its operands");
            }
            Fact::Takes { diamond, .. } => {
                require!(matches!(self.node(diamond), Node::Diamond(..)), "it must name a diamond");
            }
            Fact::Steps { .. } | Fact::Reaches { .. } | Fact::Guard(_) | Fact::Renamed { .. } => {}
        }
        Ok(())
    }

    /// The clauses that a refutation starts from.
    pub fn clauses(&self) -> Clauses {
        let mut clauses = Clauses::new(self.refutation.variable_count());
        let mut atoms = FxHashMap::default();
        for (id, &node) in self.refutation.closure.nodes.iter() {
            if let Node::Literal { atom, positive } = node {
                let this = if positive { holds(id) } else { -holds(id) };
                if let Some(other) = atoms.insert(atom, this) {
                    clauses.add([this, -other]);
                    clauses.add([-this, other]);
                }
            }
            for consequence in self.consequences_of_formula(id) {
                clauses.add(consequence.into_iter().chain([-holds(id)]));
            }
            if node == Node::True {
                clauses.add([holds(id)]);
            }
        }
        for (variable, fact) in self.facts() {
            for consequence in self.consequences_of_fact(fact) {
                clauses.add(consequence.into_iter().chain([-variable]));
            }
        }
        clauses
    }

    /// The clauses that are true wherever a formula is.
    fn consequences_of_formula(&self, id: NodeId) -> Vec<Vec<Literal>> {
        match self.node(id) {
            Node::True | Node::Literal { .. } => Vec::new(),
            Node::False => vec![Vec::new()],
            Node::And(a, b) => vec![vec![holds(a)], vec![holds(b)]],
            Node::Fix { body, .. } => vec![vec![holds(body)]],
            Node::Or(a, b) => {
                let picks = |operand| self.variable(Fact::Picks { or: id, operand });
                vec![[a, b].map(|operand| picks(operand).unwrap_or(holds(operand))).into()]
            }
            Node::Diamond(set, _) => {
                let takes = |&action: &Action| self.variable(Fact::Takes { diamond: id, action });
                let clause =
                    self.witnesses.get(&set).and_then(|list| list.iter().map(takes).collect());
                Vec::from_iter(clause)
            }
            Node::Box(set, body) => {
                let parts = self.paths.parts(body, 0);
                parts.keys().flat_map(|&part| self.handed_over(set, (part, None))).collect()
            }
        }
    }

    /// The clauses that are true wherever a fact is.
    fn consequences_of_fact(&self, fact: Fact) -> Vec<Vec<Literal>> {
        match fact {
            Fact::Picks { operand, .. } => vec![vec![holds(operand)]],
            Fact::Takes { action, .. } => {
                Vec::from_iter(self.variable(Fact::Steps { action }).map(|steps| vec![steps]))
            }
            Fact::Reaches { colour, node, accepting } => self.flow(colour, node, accepting),
            Fact::Steps { .. }
            | Fact::Next { .. }
            | Fact::Carries { .. }
            | Fact::Guard(_)
            | Fact::Renamed { .. } => Vec::new(),
        }
    }

    /// Where a colour goes from a formula that it reaches.
    fn flow(&self, colour: ColourId, from: NodeId, accepting: bool) -> Vec<Vec<Literal>> {
        let k = self.refutation.colours[colour];
        // The values of `accepting` that a further stretch of path justifies.
        let kinds = move |path: Path| {
            let gained = path == Path::Accepting && !accepting;
            [(path >= Path::Safe).then_some(accepting), gained.then_some(true)]
                .into_iter()
                .flatten()
        };
        let reaches = move |node: NodeId| {
            let path = Path::Safe.through(self.node(from), k);
            kinds(path).filter_map(move |accepting| {
                self.variable(Fact::Reaches { colour, node, accepting })
            })
        };
        match self.node(from) {
            node @ (Node::And(..) | Node::Fix { .. }) => {
                node.operands().flat_map(reaches).map(|there| vec![there]).collect()
            }
            node @ Node::Or(..) => {
                let along = |operand| {
                    let picks = self.variable(Fact::Picks { or: from, operand });
                    reaches(operand).filter_map(move |there| Some(vec![-picks?, there]))
                };
                node.operands().flat_map(along).collect()
            }
            Node::Box(set, body) => {
                let parts = self.paths.parts(body, k);
                let cargo = parts.iter().flat_map(|(&part, &path)| {
                    kinds(path).map(move |accepting| (part, Some((colour, accepting))))
                });
                cargo.flat_map(|cargo| self.handed_over(set, cargo)).collect()
            }
            Node::True | Node::False | Node::Literal { .. } | Node::Diamond(..) => Vec::new(),
        }
    }

    /// As unit clauses, the facts which say that a box over `set` hands over this cargo.
    fn handed_over(&self, set: ActionSetId, cargo: Cargo) -> impl Iterator<Item = Vec<Literal>> {
        let facts = self.handovers.get(&cargo).into_iter().flatten();
        facts
            .filter(move |&&(action, _)| self.has(set, action))
            .map(|&(_, variable)| vec![variable])
    }
}
