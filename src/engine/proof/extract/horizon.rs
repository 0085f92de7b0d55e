//! What can matter within one state: the formulas in reach, and the answers that could apply.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::playbook::{AnswerId, Playbook, StatementId, holds};
use crate::engine::bt::calculus::is_expandable;
use crate::formula::{Node, NodeId};
use crate::id::{Id, IdVec, Interner};

pub(super) struct Horizon<'a> {
    /// The answers all of whose statements are in reach, earliest first, with those statements.
    pub candidates: Vec<(AnswerId, &'a [StatementId])>,
    /// For a statement, the indices of the candidates that need it.
    pub needed_by: FxHashMap<StatementId, Vec<usize>>,
    /// For a statement about the next state, the boxes that can give it.
    pub givers: FxHashMap<StatementId, Vec<NodeId>>,
    /// For a formula, those in reach whose expansion can bring it.
    pub parents: FxHashMap<NodeId, Vec<NodeId>>,
    /// The formulas that a colour can reach, with the statements that say so.
    pub painted: FxHashMap<NodeId, Vec<StatementId>>,
    /// The formulas in which Builder can avoid everything that helps to close a branch.
    pub harmless: FxHashSet<NodeId>,
    /// How many statements can be established.
    pub size: usize,
}

impl<'a> Horizon<'a> {
    /// The answers before `before` count with their plain statements, those in `own` with their painted ones.
    pub fn new(
        playbook: &'a Playbook,
        assumptions: &[StatementId],
        before: AnswerId,
        own: Range<usize>,
        complements: &IdVec<NodeId, Option<NodeId>>,
        sweep: &IdVec<NodeId, usize>,
    ) -> Self {
        let mut reach = Interner::<StatementId, StatementId>::default();
        assumptions.iter().for_each(|&statement| _ = reach.intern(statement));
        let (mut givers, mut parents) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        let (mut formulas, mut painted) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut done = 0;
        while done < reach.len() {
            let statement = reach[StatementId::new(done)];
            done += 1;
            let Some(formula) = playbook.formula(statement) else { continue };
            if statement == holds(formula) {
                formulas.push(formula);
            } else {
                painted.entry(formula).or_default().push(statement);
            }
            for &next in playbook.flows[statement].iter().flatten() {
                reach.intern(next);
                match playbook.formula(next) {
                    None => givers.entry(next).or_default().push(formula),
                    Some(operand) if next == holds(operand) => {
                        parents.entry(operand).or_default().push(formula)
                    }
                    Some(_) => {}
                }
            }
        }

        let in_reach = |statement: &StatementId| reach.find(statement).is_some();
        let listed =
            reach.iter().filter_map(|(_, statement)| playbook.answers_needing.get(statement));
        let earlier = listed.flat_map(|ids| ids.iter().take_while(|&&id| id < before));
        let mut candidates: Vec<_> = earlier
            .map(|&id| (id, &playbook.answers[id].plain[..]))
            .chain(own.map(AnswerId::new).map(|id| (id, &playbook.answers[id].painted[..])))
            .filter(|(_, statements)| statements.iter().all(in_reach))
            .collect();
        candidates.sort_unstable_by_key(|candidate| candidate.0);
        let mut needed_by = FxHashMap::<_, Vec<_>>::default();
        for (index, (_, statements)) in candidates.iter().enumerate() {
            statements
                .iter()
                .for_each(|&statement| needed_by.entry(statement).or_default().push(index));
        }

        let any_diamond = candidates.iter().any(|&(id, _)| playbook.answers[id].diamond.is_none());
        let needed_boxes: FxHashSet<_> =
            needed_by.keys().filter_map(|statement| givers.get(statement)).flatten().collect();
        let mut harmless = FxHashSet::default();
        formulas.sort_unstable_by_key(|&formula| std::cmp::Reverse(sweep[formula]));
        for formula in formulas {
            let node = playbook.closure.nodes[formula];
            let is_harmless = match node {
                Node::Or(a, b) => harmless.contains(&a) || harmless.contains(&b),
                _ if is_expandable(node) => node.operands().all(|a| harmless.contains(&a)),
                Node::Literal { .. } => {
                    !complements[formula].is_some_and(|other| in_reach(&holds(other)))
                }
                Node::Diamond(..) if any_diamond || is_absurd(playbook, formula) => false,
                Node::Diamond(..) => !needed_by.contains_key(&holds(formula)),
                Node::Box(..) => !needed_boxes.contains(&formula),
                _ => node == Node::True,
            };
            if is_harmless {
                harmless.insert(formula);
            }
        }
        Self { candidates, needed_by, givers, parents, painted, harmless, size: reach.len() }
    }
}

/// Is this `false`, or a diamond without actions?
pub(super) fn is_absurd(playbook: &Playbook, formula: NodeId) -> bool {
    match playbook.closure.nodes[formula] {
        Node::Diamond(actions, _) => {
            let actions = &playbook.closure.action_sets[actions];
            !actions.complement && actions.listed.is_empty()
        }
        node => node == Node::False,
    }
}
