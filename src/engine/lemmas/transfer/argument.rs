//! A chain of lemmas that ends in a contradiction, and its compact refutation.

use super::conjunction::{Member, SchemaId};
use crate::certificate::Refutation;
use crate::certificate::refutation::{Fact, Inference, Literal};
use crate::engine::halt::Halt;
use crate::engine::search::Schema;
use crate::formula::Closure;
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::Budget;

id! {
    /// The place of a schema or a fact in the refutation.
    Place
}

/// Members that are never true together, as they are a schema under other names.
#[derive(Debug)]
pub(super) struct Instance {
    pub schema: SchemaId,
    pub members: Vec<Member>,
}

/// Each instance has only conjuncts of the goal and what the one before it has shown.
#[derive(Debug)]
pub struct Argument {
    pub(super) schemas: IdVec<SchemaId, Schema>,
    pub(super) instances: Vec<Instance>,
}

impl Argument {
    pub fn refutation(&self, closure: &Closure, budget: &Budget) -> Result<Refutation, Halt> {
        let mut used = Interner::<Place, SchemaId>::default();
        let mut facts = Interner::<Place, Fact>::default();
        let mut literal = |&Member { formula, renaming, negated, .. }: &Member| {
            let index = renaming.map_or(formula.index(), |(from, to)| {
                closure.nodes.len() + facts.intern(Fact::Renamed { formula, from, to }).index()
            });
            (index as Literal + 1) * if negated { -1 } else { 1 }
        };
        let step = |Instance { schema, members }: &Instance| Inference::Instance {
            schema: used.intern(*schema).index(),
            literals: members.iter().map(&mut literal).collect(),
        };
        let steps = self.instances.iter().map(step).collect();
        let refute = |(_, &schema): (Place, &SchemaId)| self.schemas[schema].refutation(budget);
        Ok(Refutation {
            closure: closure.clone(),
            witnesses: Vec::new(),
            colours: IdVec::default(),
            facts: facts.iter().map(|(_, &fact)| fact).collect(),
            schemas: used.iter().map(refute).collect::<Result<_, _>>()?,
            steps,
        })
    }
}
