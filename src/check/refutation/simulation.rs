//! Pairs of formulas that are never both true, since a schema leads from each pair to others.
//!
//! Let both formulas be true in a state, and follow the verifier's picks through the two halves of
//! the schema. Make a mark true wherever a trace passes it unnegated. Then all that the traces pass
//! is true, unless one passes a negated mark where that is true. The schema is unsatisfiable, so that
//! happens, and the fixpoints of these two traces are another pair. This goes on for ever, and by
//! the condition on cycles one of the two traces is lost for the verifier.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clash::{Unfolded, check_cycles};
use super::instance::Matcher;
use crate::certificate::Refutation;
use crate::certificate::refutation::Exclusion;
use crate::certificate::rejection::{Checked, Place, Rejection, each, require};
use crate::formula::{ActionSetId, AtomId, Closure, Node, NodeId, Priority};
use crate::id::Id;

/// A fixpoint at which a trace passes a mark.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stop {
    side: usize,
    fixpoint: NodeId,
    /// The least priority that the trace has unfolded.
    least: Option<Priority>,
}

/// `is_known` says whether an earlier step shows that two formulas exclude each other.
pub fn check(
    refutation: &Refutation,
    serial: Option<NodeId>,
    pairs: &[Exclusion],
    mut is_known: impl FnMut([NodeId; 2]) -> bool,
) -> Checked {
    let table = &refutation.closure;
    let step = serial.and_then(|serial| table.serial_step(serial));
    require!(step.is_some() == serial.is_some(), "its serial formula does not forbid dead ends");
    let places: FxHashMap<_, _> = pairs.iter().map(|pair| pair.formulas).zip(0..).collect();
    // The pairs are the first vertices of a graph, and their meetings are the others.
    let mut graph: Vec<(Unfolded, Vec<usize>)> = vec![Default::default(); pairs.len()];
    each(Place::Pair, pairs.iter().enumerate(), |(from, pair)| {
        let schema = &refutation.schemas[pair.schema].closure;
        for meeting in meetings(marks(schema, table, step, pair.formulas)?)? {
            let formulas = meeting.map(|stop| stop.fixpoint);
            if let Some(&to) = places.get(&formulas) {
                let vertex = graph.len();
                graph[from].1.push(vertex);
                graph.push((meeting.map(|stop| stop.least), vec![to]));
            } else {
                let [a, b] = formulas.map(Id::index);
                require!(is_known(formulas), "it leads to formulas {a} and {b}, which are no pair");
            }
        }
        Ok(())
    })?;
    check_cycles(pairs.len(), graph.len(), |at| graph[at].1.iter().copied(), |at| graph[at].0)
}

/// The stops on the left and on the right that have one mark with opposite signs.
fn meetings(marks: Marks) -> Checked<Vec<[Stop; 2]>> {
    let mut meetings = Vec::new();
    for (mark, [denied, asserted]) in marks {
        for (&a, &b) in denied.iter().flat_map(|a| asserted.iter().map(move |b| (a, b))) {
            require!(a.side != b.side, "mark {} has both signs on one side", mark.index());
            meetings.push(if a.side == 0 { [a, b] } else { [b, a] });
        }
    }
    Ok(meetings)
}

/// For each mark, the stops at which it is negated, and those at which it is not.
type Marks = FxHashMap<AtomId, [FxHashSet<Stop>; 2]>;

/// Checks that the halves of the schema are finite unfoldings of the formulas, with marks.
/// Every state that they lead to has a transition with an action of `step`.
fn marks(
    schema: &Closure,
    table: &Closure,
    step: Option<ActionSetId>,
    [a, b]: [NodeId; 2],
) -> Checked<Marks> {
    let Node::And(left, right) = schema.nodes[schema.root] else {
        return Err(Rejection::new("the root of its schema is no conjunction"));
    };
    let (mut marks, mut matcher) = (Marks::default(), Matcher::new(schema, table));
    let (mut pending, mut seen) =
        (vec![(0, left, a, None), (1, right, b, None)], FxHashSet::default());
    while let Some(place @ (side, general, special, least)) = pending.pop() {
        if !seen.insert(place) {
            continue;
        }
        let (node, m, n) = (schema.nodes[general], general.index(), special.index());
        require!(
            node.operands().all(|id| id < general),
            "formula {m} of the schema has a variable"
        );
        match (node, table.nodes[special]) {
            (Node::True, _) => {}
            (Node::And(mark, rest), Node::Fix { .. }) => {
                let Node::Literal { atom, positive } = schema.nodes[mark] else {
                    return Err(Rejection::new(format!("formula {m} of the schema has no mark")));
                };
                let stops = &mut marks.entry(atom).or_default()[usize::from(positive)];
                stops.insert(Stop { side, fixpoint: special, least });
                pending.push((side, rest, special, least));
            }
            (Node::And(first, rest), Node::Box(..)) => {
                let is_step = matches!(schema.nodes[first], Node::Diamond(set, body)
                    if schema.nodes[body] == Node::True
                        && step.is_some_and(|step| schema.action_sets[set] == table.action_sets[step]));
                require!(is_step, "formula {m} of the schema asks for a step that may not exist");
                pending.push((side, rest, special, least));
            }
            (Node::Fix { body: unfolded, .. }, Node::Fix { priority, body, .. }) => {
                let least = least.map_or(priority, |least: Priority| least.min(priority));
                pending.push((side, unfolded, body, Some(least)));
            }
            (_, original) => {
                let agree = matcher.agree(node, original, None, false);
                require!(agree, "formula {m} of the schema does not match formula {n}");
                let operands = node.operands().zip(original.operands());
                pending.extend(operands.map(|(general, special)| (side, general, special, least)));
            }
        }
    }
    for &mark in marks.keys() {
        require!(!matcher.substitutes(mark), "mark {} is a proposition too", mark.index());
    }
    Ok(marks)
}
