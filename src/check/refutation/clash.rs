//! Pairs of formulas that are never both true, by an argument that follows one trace in each.

use crate::certificate::refutation::{Clash, ClashReason};
use crate::certificate::rejection::{
    Checked, Place, Rejection, RejectionKind, each, listed, require,
};
use crate::check::cycles::without_progress;
use crate::formula::{Closure, Node, NodeId, Priority};

pub fn check(table: &Closure, clashes: &[Clash]) -> Checked {
    each(Place::Pair, clashes, |clash| {
        let premises = clash.by.premises().iter().map(|&premise| clashes[premise].formulas);
        require!(follows(table, clash, &Vec::from_iter(premises)), "its reason does not apply");
        Ok(())
    })?;
    let unfolds = |pair: usize| {
        let [a, b] = clashes[pair].formulas.map(|id| table.nodes[id].priority());
        match clashes[pair].by {
            ClashReason::Left(_) => [a, None],
            ClashReason::Right(_) => [None, b],
            ClashReason::Axiom | ClashReason::Step(_) => [None, None],
        }
    };
    let premises = |pair: usize| clashes[pair].by.premises().iter().copied();
    check_cycles(clashes.len(), clashes.len(), premises, unfolds)
}

/// The least priority that is unfolded on the left, and on the right.
pub type Unfolded = [Option<Priority>; 2];

/// On every cycle of a graph, the least priority of one side is even. Its first vertices are pairs.
pub fn check_cycles<I: IntoIterator<Item = usize>>(
    pairs: usize,
    vertices: usize,
    successors: impl Fn(usize) -> I,
    unfolds: impl Fn(usize) -> Unfolded,
) -> Checked {
    let stalled = |component: &[usize]| {
        let least = |side: usize| component.iter().filter_map(|&at| unfolds(at)[side]).min();
        let good = [0, 1].map(|side| least(side).filter(|k| k % 2 == 0));
        let progresses =
            |at: usize| (0..2).any(|side| good[side].is_some() && unfolds(at)[side] == good[side]);
        component.iter().copied().filter(|&at| !progresses(at)).collect()
    };
    match without_progress(&Vec::from_iter(0..vertices), successors, stalled) {
        None => Ok(()),
        Some(cycle) => Err(Rejection::new(format!(
            "on the cycle of the pairs {} neither side has an even least priority",
            listed(&cycle[..cycle.partition_point(|&vertex| vertex < pairs)])
        ))
        .of(RejectionKind::Cycle)),
    }
}

fn follows(table: &Closure, clash: &Clash, premises: &[[NodeId; 2]]) -> bool {
    let [a, b] = clash.formulas;
    let decomposes = |id, with: &dyn Fn(NodeId) -> [NodeId; 2]| match table.nodes[id] {
        Node::Or(x, y) => premises == [with(x), with(y)],
        Node::And(x, y) => premises == [with(x)] || premises == [with(y)],
        Node::Fix { body, .. } => premises == [with(body)],
        _ => false,
    };
    match (&clash.by, table.nodes[a], table.nodes[b]) {
        (ClashReason::Left(_), ..) => decomposes(a, &|operand| [operand, b]),
        (ClashReason::Right(_), ..) => decomposes(b, &|operand| [a, operand]),
        (ClashReason::Axiom, Node::False, _) | (ClashReason::Axiom, _, Node::False) => true,
        (ClashReason::Axiom, Node::Literal { atom, positive }, other) => {
            other == Node::Literal { atom, positive: !positive }
        }
        (ClashReason::Step(_), Node::Diamond(some, x), Node::Box(all, y))
        | (ClashReason::Step(_), Node::Box(all, x), Node::Diamond(some, y)) => {
            let covered = |action| table.action_sets[all].contains(action);
            premises == [[x, y]] && table.members(some).into_iter().all(covered)
        }
        _ => false,
    }
}
