//! The game on a schema, whose work is charged to the goal.

use rustc_hash::FxHashSet;

use crate::engine::goal::Goal;
use crate::engine::halt::Halt;
use crate::engine::search::{Search, Winner};
use crate::engine::stats::{Counter, Work};
use crate::formula::{AtomId, Closure, Node, NodeId, VarId};
use crate::id::IdVec;
use crate::limits::Budget;

/// The table of a schema. It has all the actions of the goal, and copies of some of its variables.
///
/// No literal may be there twice. The search would take the two for one variable, and its unit
/// propagation would then do more than the checker's.
pub fn table(
    goal: &Closure,
    nodes: IdVec<NodeId, Node>,
    root: NodeId,
    atoms: IdVec<AtomId, String>,
    variables: impl Iterator<Item = VarId>,
) -> Closure {
    debug_assert!({
        let mut seen = FxHashSet::default();
        nodes.values().all(|node| !matches!(node, Node::Literal { .. }) || seen.insert(node))
    });
    Closure {
        nodes,
        root,
        atoms,
        actions: goal.actions.clone(),
        action_sets: goal.action_sets.clone(),
        variables: variables.map(|id| goal.variables[id].clone()).collect(),
        is_nested: false,
    }
}

/// The winner of a schema, if about this much work finds him.
pub fn decide(
    goal: &Goal,
    schema: &Closure,
    allowance: Work,
    budget: &Budget,
) -> Result<Option<Winner>, Halt> {
    let Goal { tuning, tally, .. } = goal;
    let own = Goal::new(schema, *tuning, budget)?;
    let mut search = Search::new(&own, budget);
    search.begin(&[schema.root]);
    let winner = search.advance(allowance)?.then(|| search.winner()).transpose()?;
    let size = schema.nodes.len() + schema.actions.len() + schema.action_sets.len();
    tally.spend_work(own.tally.work() + tuning.schema_work * size as Work);
    tally.count(Counter::SchemasTried);
    tally.add(Counter::SchemasRefuted, matches!(winner, Some(Winner::Prover(_))).into());
    Ok(winner)
}
