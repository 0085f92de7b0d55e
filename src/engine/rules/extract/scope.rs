//! What can matter within one state: the formulas in reach, and the replies that could apply.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::guide::{ClaimId, Guide, ReplyId, holds};
use crate::engine::rules::calculus::is_expandable;
use crate::formula::{Node, NodeId};
use crate::id::{Id, IdVec, Interner};

pub(super) struct Scope<'a> {
    /// The replies all of whose claims are in reach, earliest first, with those claims.
    pub candidates: Vec<(ReplyId, &'a [ClaimId])>,
    /// For a claim, the indices of the candidates that need it.
    pub needed_by: FxHashMap<ClaimId, Vec<usize>>,
    /// For a claim about the next state, the boxes that can give it.
    pub givers: FxHashMap<ClaimId, Vec<NodeId>>,
    /// For a formula, those in reach whose expansion can bring it.
    pub parents: FxHashMap<NodeId, Vec<NodeId>>,
    /// The formulas that a colour can reach, with the claims that say so.
    pub tinted: FxHashMap<NodeId, Vec<ClaimId>>,
    /// The formulas in which Builder can avoid everything that helps to close a branch.
    pub harmless: FxHashSet<NodeId>,
}

impl<'a> Scope<'a> {
    /// The replies before `before` count with their plain claims, those in `own` with their painted ones.
    pub fn new(
        guide: &'a Guide,
        assumptions: &[ClaimId],
        before: ReplyId,
        own: Range<usize>,
        complements: &FxHashMap<NodeId, NodeId>,
        order: &IdVec<NodeId, usize>,
    ) -> Self {
        let mut reach = Interner::<ClaimId, ClaimId>::default();
        assumptions.iter().for_each(|&claim| _ = reach.intern(claim));
        let (mut givers, mut parents) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        let (mut formulas, mut tinted) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut done = 0;
        while done < reach.len() {
            let claim = reach[ClaimId::new(done)];
            done += 1;
            let Some(formula) = guide.formula(claim) else { continue };
            if claim == holds(formula) {
                formulas.push(formula);
            } else {
                tinted.entry(formula).or_default().push(claim);
            }
            for &next in guide.flows[claim].iter().flatten() {
                reach.intern(next);
                match guide.formula(next) {
                    None => givers.entry(next).or_default().push(formula),
                    Some(operand) if next == holds(operand) => {
                        parents.entry(operand).or_default().push(formula)
                    }
                    Some(_) => {}
                }
            }
        }

        let in_reach = |claim: &ClaimId| reach.find(claim).is_some();
        let listed = reach.iter().filter_map(|(_, claim)| guide.replies_needing.get(claim));
        let earlier = listed.flat_map(|ids| ids.iter().take_while(|&&id| id < before));
        let mut candidates: Vec<_> = earlier
            .map(|&id| (id, &guide.replies[id].plain[..]))
            .chain(own.map(ReplyId::new).map(|id| (id, &guide.replies[id].painted[..])))
            .filter(|(_, claims)| claims.iter().all(in_reach))
            .collect();
        candidates.sort_unstable_by_key(|candidate| candidate.0);
        let mut needed_by = FxHashMap::<_, Vec<_>>::default();
        for (index, (_, claims)) in candidates.iter().enumerate() {
            claims.iter().for_each(|&claim| needed_by.entry(claim).or_default().push(index));
        }

        let any_diamond = candidates.iter().any(|&(id, _)| guide.replies[id].diamond.is_none());
        let needed_boxes: FxHashSet<_> =
            needed_by.keys().filter_map(|claim| givers.get(claim)).flatten().collect();
        let mut harmless = FxHashSet::default();
        formulas.sort_unstable_by_key(|&formula| std::cmp::Reverse(order[formula]));
        for formula in formulas {
            let node = guide.closure.nodes[formula];
            let is_harmless = match node {
                Node::Or(a, b) => harmless.contains(&a) || harmless.contains(&b),
                _ if is_expandable(node) => node.operands().all(|a| harmless.contains(&a)),
                Node::Literal { .. } => {
                    !complements.get(&formula).is_some_and(|&other| in_reach(&holds(other)))
                }
                Node::Diamond(..) if any_diamond || is_absurd(guide, formula) => false,
                Node::Diamond(..) => !needed_by.contains_key(&holds(formula)),
                Node::Box(..) => !needed_boxes.contains(&formula),
                _ => node == Node::True,
            };
            if is_harmless {
                harmless.insert(formula);
            }
        }
        Self { candidates, needed_by, givers, parents, tinted, harmless }
    }
}

/// Is this `false`, or a diamond without actions?
pub(super) fn is_absurd(guide: &Guide, formula: NodeId) -> bool {
    match guide.closure.nodes[formula] {
        Node::Diamond(actions, _) => {
            let actions = &guide.closure.action_sets[actions];
            !actions.complement && actions.listed.is_empty()
        }
        node => node == Node::False,
    }
}
