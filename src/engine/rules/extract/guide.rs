//! A refutation, read as advice: which facts follow from expanding a formula, and which facts let
//! Prover take a modal step.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::parts::safe_parts;
use crate::certificate::Refutation;
use crate::certificate::refutation::{Case, Fact, Inference, Literal};
use crate::engine::rules::calculus::{is_box_with, set};
use crate::formula::{Closure, Node, NodeId};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::{Budget, Limit};

id! {
    /// An interned [`Claim`]. These are the variables of the refutation, and then some.
    ClaimId
}
id! {
    /// A [`Reply`]. The order is that of the refutation.
    ReplyId
}
id! {
    /// A case of some lemma.
    CaseId
}

/// Something that a branch of the proof can establish within one state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claim {
    /// The formula has been in the sequent.
    Holds(NodeId),
    Fact(Fact),
}

/// One of Prover's answers.
pub(super) struct Reply {
    /// Without one, any diamond will do.
    pub diamond: Option<NodeId>,
    /// What it needs within its own lemma.
    pub painted: Vec<ClaimId>,
    /// What it needs from anywhere later, where no trace has to go on because no play comes back.
    pub plain: Vec<ClaimId>,
    /// Where it leads, if it belongs to an induction.
    pub case: Option<CaseId>,
}

/// A case, with the replies that cover every move from it.
pub(super) struct GuidedCase<'a> {
    pub case: &'a Case,
    /// The replies before this one are from earlier steps of the refutation.
    pub before: ReplyId,
    pub own: Range<usize>,
}

pub(super) struct Guide<'a> {
    pub closure: &'a Closure,
    refutation: &'a Refutation,
    claims: Interner<ClaimId, Claim>,
    /// What a claim about a formula gives when the formula is expanded, or at once if it is a box.
    /// Only a disjunction has a second list, for its right operand.
    pub flows: IdVec<ClaimId, [Vec<ClaimId>; 2]>,
    pub replies: IdVec<ReplyId, Reply>,
    /// Each reply is listed under one of its plain claims.
    pub replies_needing: FxHashMap<ClaimId, Vec<ReplyId>>,
    pub cases: IdVec<CaseId, GuidedCase<'a>>,
}

/// The claim that a formula holds.
pub(super) fn holds(formula: NodeId) -> ClaimId {
    ClaimId::new(formula.index())
}

impl<'a> Guide<'a> {
    pub fn new(refutation: &'a Refutation, budget: &Budget) -> Result<Self, Limit> {
        let mut guide = Self {
            closure: &refutation.closure,
            refutation,
            claims: Interner::default(),
            flows: IdVec::default(),
            replies: IdVec::default(),
            replies_needing: FxHashMap::default(),
            cases: IdVec::default(),
        };
        let facts = refutation.facts.iter().copied().map(Claim::Fact);
        for claim in guide.closure.nodes.ids().map(Claim::Holds).chain(facts) {
            guide.claims.intern(claim);
        }
        for step in &refutation.steps {
            budget.check()?;
            guide.read(step);
        }
        let mut about_part = FxHashMap::<_, Vec<_>>::default();
        for (id, claim) in guide.claims.iter() {
            if let Claim::Fact(Fact::Next { part, .. } | Fact::Carries { part, .. }) = claim {
                about_part.entry(*part).or_default().push(id);
            }
        }
        while guide.flows.len() < guide.claims.len() {
            budget.check()?;
            guide.flows.push(guide.flows_of(ClaimId::new(guide.flows.len()), &about_part));
        }
        Ok(guide)
    }

    /// The formula of this state that a claim is about.
    pub fn formula(&self, claim: ClaimId) -> Option<NodeId> {
        match self.claims[claim] {
            Claim::Holds(node) | Claim::Fact(Fact::Reaches { node, .. }) => Some(node),
            Claim::Fact(_) => None,
        }
    }

    /// The claims with which a case starts.
    pub fn assumptions(&self, case: &Case) -> Vec<ClaimId> {
        let painted = case.painted.iter().filter_map(|&(colour, node)| {
            self.claims.find(&Claim::Fact(Fact::Reaches { colour, node, accepting: false }))
        });
        case.formulas.iter().copied().map(holds).chain(painted).collect()
    }

    fn read(&mut self, step: &'a Inference) {
        match step {
            Inference::Answer(facts) => self.add_reply(facts, None),
            Inference::Induction(induction) => {
                let before = ReplyId::new(self.replies.len());
                let mut first_cases = Vec::new();
                let mut own = before.index()..before.index();
                for lemma in &induction.lemmas {
                    first_cases.push(self.cases.len());
                    own = own.end..own.end + lemma.answers.len();
                    for case in &lemma.cases {
                        self.cases.push(GuidedCase { case, before, own: own.clone() });
                    }
                }
                for answer in induction.lemmas.iter().flat_map(|lemma| &lemma.answers) {
                    let case = CaseId::new(first_cases[answer.lemma] + answer.case);
                    self.add_reply(&answer.facts, Some(case));
                }
            }
            _ => {}
        }
    }

    fn add_reply(&mut self, facts: &[Literal], case: Option<CaseId>) {
        let (mut diamond, mut painted, mut plain) = (None, Vec::new(), Vec::new());
        for claim in facts.iter().map(|&variable| ClaimId::new(variable as usize - 1)) {
            match self.claims[claim] {
                Claim::Fact(Fact::Takes { diamond: taken, .. }) => {
                    diamond = Some(taken);
                    plain.push(holds(taken));
                    painted.push(holds(taken));
                }
                Claim::Fact(Fact::Next { action, part } | Fact::Carries { action, part, .. }) => {
                    plain.push(self.claims.intern(Claim::Fact(Fact::Next { action, part })));
                    painted.push(claim);
                }
                Claim::Fact(Fact::Reaches { .. }) => painted.push(claim),
                _ => {}
            }
        }
        let plain = set(plain);
        let listed = |claim: &&ClaimId| self.replies_needing.get(claim).map_or(0, Vec::len);
        if let Some(&key) = plain.iter().min_by_key(listed) {
            self.replies_needing.entry(key).or_default().push(ReplyId::new(self.replies.len()));
        }
        self.replies.push(Reply { diamond, painted: set(painted), plain, case });
    }

    /// This follows the clauses that give the facts their meaning.
    fn flows_of(
        &self,
        claim: ClaimId,
        about_part: &FxHashMap<NodeId, Vec<ClaimId>>,
    ) -> [Vec<ClaimId>; 2] {
        let (formula, paint) = match self.claims[claim] {
            Claim::Holds(formula) => (formula, None),
            Claim::Fact(Fact::Reaches { colour, node, accepting }) => {
                (node, Some((colour, self.refutation.colours[colour], accepting)))
            }
            Claim::Fact(_) => return Default::default(),
        };
        let node = self.closure.nodes[formula];
        let to = |operand| {
            let Some((colour, k, accepting)) = paint else { return vec![holds(operand)] };
            if node.priority().is_some_and(|priority| priority < k) {
                return Vec::new();
            }
            let reaches = |accepting| Fact::Reaches { colour, node: operand, accepting };
            let kinds = set([accepting, accepting || node.priority() == Some(k)]).into_iter();
            kinds.filter_map(|kind| self.claims.find(&Claim::Fact(reaches(kind)))).collect()
        };
        match node {
            Node::Or(left, right) => [to(left), to(right)],
            Node::And(..) | Node::Fix { .. } => {
                [node.operands().flat_map(to).collect(), Vec::new()]
            }
            Node::Box(_, body) => {
                let has = |action| is_box_with(self.closure, formula, action);
                let mut given = Vec::new();
                for (part, gains) in
                    safe_parts(self.closure, body, paint.map_or(0, |paint| paint.1))
                {
                    let follows = |&&fact: &&ClaimId| match (self.claims[fact], paint) {
                        (Claim::Fact(Fact::Next { action, .. }), None) => has(action),
                        (
                            Claim::Fact(Fact::Carries { colour, action, accepting, .. }),
                            Some((own, _, accepted)),
                        ) => colour == own && has(action) && (!accepting || accepted || gains),
                        _ => false,
                    };
                    given.extend(about_part.get(&part).into_iter().flatten().filter(follows));
                }
                [given, Vec::new()]
            }
            _ => Default::default(),
        }
    }
}
