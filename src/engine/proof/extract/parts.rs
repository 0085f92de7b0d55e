//! The parts of the bodies of modal formulas, in the sense of a [`Refutation`](crate::certificate::Refutation).

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formula::{Closure, NodeId, Priority};

/// The parts of `bodies` and all formulas on the way to them, each after all that lead to it.
pub(super) fn unpack(closure: &Closure, bodies: &[NodeId]) -> Vec<NodeId> {
    let (mut pending, mut met, mut seen) = (bodies.to_vec(), Vec::new(), FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if seen.insert(formula) {
            met.push(formula);
            pending.extend(closure.nodes[formula].operands().filter(|_| closure.splits(formula)));
        }
    }
    met.sort_unstable_by_key(|&formula| {
        (!closure.splits(formula), closure.nodes[formula].priority().is_some(), Reverse(formula))
    });
    met
}

/// The parts to which a k-safe path leads from `body`, and whether such a path is k-accepting.
pub(super) fn safe_parts(closure: &Closure, body: NodeId, k: Priority) -> Vec<(NodeId, bool)> {
    let mut reached = FxHashMap::from_iter([(body, false)]);
    let mut parts = Vec::new();
    for formula in unpack(closure, &[body]) {
        let Some(&accepting) = reached.get(&formula) else { continue };
        let node = closure.nodes[formula];
        if !closure.splits(formula) {
            parts.push((formula, accepting));
        } else if node.priority().is_none_or(|priority| priority >= k) {
            for operand in node.operands() {
                *reached.entry(operand).or_default() |= accepting || node.priority() == Some(k);
            }
        }
    }
    parts
}

/// The formulas to expand, in order, so that every trail from `bodies` to the parts `wanted` is laid.
pub(super) fn exposing(closure: &Closure, bodies: &[NodeId], wanted: &[NodeId]) -> Vec<NodeId> {
    let mut useful: FxHashSet<_> = wanted.iter().copied().collect();
    let mut principals = Vec::new();
    for formula in unpack(closure, bodies).into_iter().rev().filter(|&f| closure.splits(f)) {
        if closure.nodes[formula].operands().any(|operand| useful.contains(&operand)) {
            useful.insert(formula);
            principals.push(formula);
        }
    }
    principals.reverse();
    principals
}
