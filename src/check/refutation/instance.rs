//! Instances of a schema: its conjuncts under other names of the propositions.
//!
//! Two formulas whose graphs unfold alike have the same evaluation game. With dual connectives and
//! each priority one greater, the players change roles, so exactly one of the two formulas is true.

use rustc_hash::FxHashMap;

use super::meaning::Meaning;
use crate::certificate::refutation::{Fact, Literal};
use crate::certificate::rejection::{Checked, Place, each, require};
use crate::formula::{AtomId, Closure, Node, NodeId, Priority};
use crate::id::Id;

/// What a literal asserts: a formula of the table, perhaps renamed, perhaps negated.
#[derive(Clone, Copy)]
struct Assertion {
    formula: NodeId,
    renaming: Option<(AtomId, AtomId)>,
    negated: bool,
}

/// The root of the schema is a ∧ (b ∧ (…)), where one substitution turns each into its literal.
pub fn check(meaning: &Meaning, schema: &Closure, literals: &[Literal]) -> Checked {
    require!(!literals.is_empty(), "an instance needs a literal");
    let mut matcher = Matcher::new(schema, &meaning.refutation.closure);
    let mut rest = schema.root;
    each(Place::Literal, literals.iter().enumerate(), |(place, &literal)| {
        let mut conjunct = rest;
        if place + 1 < literals.len() {
            let split = matches!(schema.nodes[rest], Node::And(..));
            require!(split, "the schema has no further conjunct");
            if let Node::And(first, others) = schema.nodes[rest] {
                (conjunct, rest) = (first, others);
            }
        }
        matcher.walk(conjunct, assertion(meaning, literal)?)
    })
}

fn assertion(meaning: &Meaning, literal: Literal) -> Checked<Assertion> {
    let fact = meaning.fact(literal.abs());
    let (formula, renaming) = match fact {
        Some(Fact::Renamed { formula, from, to }) => (formula, Some((from, to))),
        _ => (NodeId::new(literal.unsigned_abs() as usize - 1), None),
    };
    require!(fact.is_none() || renaming.is_some(), "it is about no formula");
    Ok(Assertion { formula, renaming, negated: literal < 0 })
}

/// Compares formulas of a schema with those of the table, under one substitution.
pub struct Matcher<'a> {
    schema: &'a Closure,
    table: &'a Closure,
    /// For a proposition of the schema, the one that it stands for.
    substitution: FxHashMap<AtomId, AtomId>,
}

impl<'a> Matcher<'a> {
    pub fn new(schema: &'a Closure, table: &'a Closure) -> Self {
        Self { schema, table, substitution: FxHashMap::default() }
    }

    /// Has this proposition of the schema met one of the table?
    pub fn substitutes(&self, atom: AtomId) -> bool {
        self.substitution.contains_key(&atom)
    }

    fn walk(&mut self, conjunct: NodeId, assertion: Assertion) -> Checked {
        let mut met = FxHashMap::default();
        let mut pending = vec![(conjunct, assertion.formula)];
        while let Some((general, special)) = pending.pop() {
            let (m, n) = (general.index(), special.index());
            if let Some(before) = met.insert(general, special) {
                require!(before == special, "formula {m} of the schema meets two formulas");
                continue;
            }
            let (general, special) = (self.schema.nodes[general], self.table.nodes[special]);
            let agree = self.agree(general, special, assertion.renaming, assertion.negated);
            require!(agree, "formula {m} of the schema does not match formula {n}");
            pending.extend(general.operands().zip(special.operands()));
        }
        Ok(())
    }

    /// Do the outermost connectives match, when the table's is renamed and perhaps negated?
    pub fn agree(
        &mut self,
        general: Node,
        special: Node,
        renaming: Option<(AtomId, AtomId)>,
        negated: bool,
    ) -> bool {
        match (general, special) {
            (Node::True, Node::True) | (Node::False, Node::False) => !negated,
            (Node::True, Node::False) | (Node::False, Node::True) => negated,
            (Node::And(..), Node::And(..)) | (Node::Or(..), Node::Or(..)) => !negated,
            (Node::And(..), Node::Or(..)) | (Node::Or(..), Node::And(..)) => negated,
            (
                Node::Diamond(these, _) | Node::Box(these, _),
                Node::Diamond(those, _) | Node::Box(those, _),
            ) => {
                let dual = matches!(general, Node::Box(..)) != matches!(special, Node::Box(..));
                dual == negated && self.schema.action_sets[these] == self.table.action_sets[those]
            }
            (Node::Fix { priority, .. }, Node::Fix { priority: original, .. }) => {
                priority == original + Priority::from(negated)
            }
            (Node::Literal { atom: name, positive: sign }, Node::Literal { atom, positive }) => {
                let atom = renaming.filter(|&(from, _)| from == atom).map_or(atom, |(_, to)| to);
                (sign != positive) == negated
                    && *self.substitution.entry(name).or_insert(atom) == atom
            }
            _ => false,
        }
    }
}
