//! Pairs of formulas that are never both true, by an argument that follows one trace in each.

use crate::certificate::refutation::{Clash, ClashReason};
use crate::certificate::rejection::{
    Checked, Place, Rejection, RejectionKind, each, listed, require,
};
use crate::check::cycles::without_progress;
use crate::formula::{Closure, Node, NodeId};

pub fn check(table: &Closure, clashes: &[Clash]) -> Checked {
    each(Place::Pair, clashes, |clash| {
        let premises = clash.by.premises().iter().map(|&premise| clashes[premise].formulas);
        require!(follows(table, clash, &Vec::from_iter(premises)), "its reason does not apply");
        Ok(())
    })?;
    // The side that a pair unfolds, and the priority there.
    let unfolds = |&pair: &usize| match clashes[pair] {
        Clash { formulas: [a, _], by: ClashReason::Left(_) } => {
            Some((0, table.nodes[a].priority()?))
        }
        Clash { formulas: [_, b], by: ClashReason::Right(_) } => {
            Some((1, table.nodes[b].priority()?))
        }
        _ => None,
    };
    let stalled = |component: &[usize]| {
        let least = |side| component.iter().filter_map(unfolds).filter(|at| at.0 == side).min();
        let good: Vec<_> = (0..2).filter_map(least).filter(|(_, k)| k % 2 == 0).collect();
        let progresses = |pair: &usize| unfolds(pair).is_some_and(|at| good.contains(&at));
        component.iter().copied().filter(|pair| !progresses(pair)).collect()
    };
    let premises = |pair: usize| clashes[pair].by.premises().iter().copied();
    match without_progress(&Vec::from_iter(0..clashes.len()), premises, stalled) {
        None => Ok(()),
        Some(cycle) => Err(Rejection::new(format!(
            "on the cycle of the pairs {} neither side has an even least priority",
            listed(&cycle)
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
