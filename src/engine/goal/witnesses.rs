//! The actions that Builder need consider for a diamond.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use crate::formula::{Action, ActionSetId, Closure, Node};
use crate::id::IdVec;

/// For each set of a diamond, its members that have a minimal set of boxes. Any other member only
/// puts more formulas into the successor.
pub fn witnesses(closure: &Closure) -> IdVec<ActionSetId, Vec<Action>> {
    let (mut of_diamonds, mut of_boxes) = (BTreeSet::new(), BTreeSet::new());
    for node in closure.nodes.values() {
        match *node {
            Node::Diamond(set, _) => of_diamonds.insert(set),
            Node::Box(set, _) => of_boxes.insert(set),
            _ => false,
        };
    }
    let boxes_with = |action: Action| -> FixedBitSet {
        let mut boxes = FixedBitSet::with_capacity(of_boxes.len());
        for (index, &set) in of_boxes.iter().enumerate() {
            boxes.set(index, closure.action_sets[set].contains(action));
        }
        boxes
    };
    let mut witnesses = IdVec::filled(closure.action_sets.len(), Vec::new());
    for set in of_diamonds {
        let members = closure.members(set);
        if members.len() == 1 {
            witnesses[set] = members;
            continue;
        }
        let mut seen = FxHashSet::default();
        let mut candidates: Vec<_> =
            members.into_iter().map(|action| (boxes_with(action), action)).collect();
        candidates.retain(|(boxes, _)| seen.insert(boxes.clone()));
        candidates.sort_by_cached_key(|(boxes, _)| boxes.count_ones(..));
        let mut minimal: Vec<(FixedBitSet, Action)> = Vec::new();
        for (boxes, action) in candidates {
            if !minimal.iter().any(|(fewer, _)| fewer.is_subset(&boxes)) {
                minimal.push((boxes, action));
            }
        }
        witnesses[set] = minimal.into_iter().map(|(_, action)| action).collect();
    }
    witnesses
}
