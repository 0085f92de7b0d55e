//! A refutation as Prover's playbook: which facts follow from expanding a formula, and which facts let
//! Prover take a modal step.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::parts::safe_parts;
use crate::certificate::Refutation;
use crate::certificate::refutation::{Case, Fact, Inference, Literal};
use crate::engine::bt::calculus::{is_box_with, set};
use crate::formula::{Closure, Node, NodeId};
use crate::id::{Id, IdVec, Interner, id};
use crate::limits::{Budget, Limit};

id! {
    /// An interned [`Statement`]. These are the variables of the refutation, and then some.
    StatementId
}
id! {
    /// An [`Answer`]. The order is that of the refutation.
    AnswerId
}
id! {
    /// A case of some lemma.
    CaseId
}

/// Something that a branch of the proof can establish within one state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Statement {
    /// The formula has been in the sequent.
    Holds(NodeId),
    Fact(Fact),
}

/// One of Prover's answers.
pub(super) struct Answer {
    /// Without one, any diamond will do.
    pub diamond: Option<NodeId>,
    /// What it needs within its own lemma.
    pub painted: Vec<StatementId>,
    /// What it needs from anywhere later, where no trace has to go on because no play comes back.
    pub plain: Vec<StatementId>,
    /// Where it leads, if it belongs to an induction.
    pub case: Option<CaseId>,
}

/// A case, with the answers that cover every move from it.
pub(super) struct CoveredCase<'a> {
    pub case: &'a Case,
    /// The answers before this one are from earlier steps of the refutation.
    pub before: AnswerId,
    pub own: Range<usize>,
}

pub(super) struct Playbook<'a> {
    pub closure: &'a Closure,
    refutation: &'a Refutation,
    statements: Interner<StatementId, Statement>,
    /// What a statement about a formula gives when the formula is expanded, or at once if it is a box.
    /// Only a disjunction has a second list, for its right operand.
    pub flows: IdVec<StatementId, [Vec<StatementId>; 2]>,
    pub answers: IdVec<AnswerId, Answer>,
    /// Each answer is listed under one of its plain statements.
    pub answers_needing: FxHashMap<StatementId, Vec<AnswerId>>,
    pub cases: IdVec<CaseId, CoveredCase<'a>>,
}

/// The statement that a formula holds.
pub(super) fn holds(formula: NodeId) -> StatementId {
    StatementId::new(formula.index())
}

impl<'a> Playbook<'a> {
    pub fn new(refutation: &'a Refutation, budget: &Budget) -> Result<Self, Limit> {
        let mut playbook = Self {
            closure: &refutation.closure,
            refutation,
            statements: Interner::default(),
            flows: IdVec::default(),
            answers: IdVec::default(),
            answers_needing: FxHashMap::default(),
            cases: IdVec::default(),
        };
        let facts = refutation.facts.iter().copied().map(Statement::Fact);
        for statement in playbook.closure.nodes.ids().map(Statement::Holds).chain(facts) {
            playbook.statements.intern(statement);
        }
        for step in &refutation.steps {
            budget.check()?;
            playbook.read(step);
        }
        let mut about_part = FxHashMap::<_, Vec<_>>::default();
        for (id, statement) in playbook.statements.iter() {
            if let Statement::Fact(Fact::Next { part, .. } | Fact::Carries { part, .. }) = statement
            {
                about_part.entry(*part).or_default().push(id);
            }
        }
        while playbook.flows.len() < playbook.statements.len() {
            budget.check()?;
            playbook
                .flows
                .push(playbook.flows_of(StatementId::new(playbook.flows.len()), &about_part));
        }
        Ok(playbook)
    }

    /// The formula of this state that a statement is about.
    pub fn formula(&self, statement: StatementId) -> Option<NodeId> {
        match self.statements[statement] {
            Statement::Holds(node) | Statement::Fact(Fact::Reaches { node, .. }) => Some(node),
            Statement::Fact(_) => None,
        }
    }

    /// The statements with which a case starts.
    pub fn assumptions(&self, case: &Case) -> Vec<StatementId> {
        let painted = case.painted.iter().filter_map(|&(colour, node)| {
            self.statements.find(&Statement::Fact(Fact::Reaches { colour, node, accepting: false }))
        });
        case.formulas.iter().copied().map(holds).chain(painted).collect()
    }

    fn read(&mut self, step: &'a Inference) {
        match step {
            Inference::Answer(facts) => self.add_answer(facts, None),
            Inference::Induction(induction) => {
                let before = AnswerId::new(self.answers.len());
                let mut first_cases = Vec::new();
                let mut own = before.index()..before.index();
                for lemma in &induction.lemmas {
                    first_cases.push(self.cases.len());
                    own = own.end..own.end + lemma.answers.len();
                    for case in &lemma.cases {
                        self.cases.push(CoveredCase { case, before, own: own.clone() });
                    }
                }
                for answer in induction.lemmas.iter().flat_map(|lemma| &lemma.answers) {
                    let case = CaseId::new(first_cases[answer.lemma] + answer.case);
                    self.add_answer(&answer.facts, Some(case));
                }
            }
            _ => {}
        }
    }

    fn add_answer(&mut self, facts: &[Literal], case: Option<CaseId>) {
        let (mut diamond, mut painted, mut plain) = (None, Vec::new(), Vec::new());
        for statement in facts.iter().map(|&variable| StatementId::new(variable as usize - 1)) {
            match self.statements[statement] {
                Statement::Fact(Fact::Takes { diamond: taken, .. }) => {
                    diamond = Some(taken);
                    plain.push(holds(taken));
                    painted.push(holds(taken));
                }
                Statement::Fact(
                    Fact::Next { action, part } | Fact::Carries { action, part, .. },
                ) => {
                    plain
                        .push(self.statements.intern(Statement::Fact(Fact::Next { action, part })));
                    painted.push(statement);
                }
                Statement::Fact(Fact::Reaches { .. }) => painted.push(statement),
                _ => {}
            }
        }
        let plain = set(plain);
        let listed =
            |statement: &&StatementId| self.answers_needing.get(statement).map_or(0, Vec::len);
        if let Some(&key) = plain.iter().min_by_key(listed) {
            self.answers_needing.entry(key).or_default().push(AnswerId::new(self.answers.len()));
        }
        self.answers.push(Answer { diamond, painted: set(painted), plain, case });
    }

    /// This follows the clauses that give the facts their meaning.
    fn flows_of(
        &self,
        statement: StatementId,
        about_part: &FxHashMap<NodeId, Vec<StatementId>>,
    ) -> [Vec<StatementId>; 2] {
        let (formula, paint) = match self.statements[statement] {
            Statement::Holds(formula) => (formula, None),
            Statement::Fact(Fact::Reaches { colour, node, accepting }) => {
                (node, Some((colour, self.refutation.colours[colour], accepting)))
            }
            Statement::Fact(_) => return Default::default(),
        };
        let node = self.closure.nodes[formula];
        let to = |operand| {
            let Some((colour, k, accepting)) = paint else { return vec![holds(operand)] };
            if node.priority().is_some_and(|priority| priority < k) {
                return Vec::new();
            }
            let reaches = |accepting| Fact::Reaches { colour, node: operand, accepting };
            let kinds = set([accepting, accepting || node.priority() == Some(k)]).into_iter();
            kinds.filter_map(|kind| self.statements.find(&Statement::Fact(reaches(kind)))).collect()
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
                    let follows = |&&fact: &&StatementId| match (self.statements[fact], paint) {
                        (Statement::Fact(Fact::Next { action, .. }), None) => has(action),
                        (
                            Statement::Fact(Fact::Carries { colour, action, accepting, .. }),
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
