//! The formulas of an incremental solver: their terms in one store, and their common closure.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::evaluate::Evaluator;
use crate::document::Conjuncts;
use crate::formula::{Closure, Formula, NodeId, Problem, ProblemError, Question};
use crate::formula::{Fixpoint, Term, TermId, Terms, VarId};
use crate::id::Id;

/// A formula of an [`Incremental`](crate::Incremental) solver, or with `!` its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Assumption {
    owner: usize,
    /// Twice the number of the formula, and one more for its negation.
    code: usize,
}

impl Assumption {
    pub(super) fn code(self) -> usize {
        self.code
    }
}

impl std::ops::Not for Assumption {
    type Output = Self;

    fn not(self) -> Self {
        Self { code: self.code ^ 1, ..self }
    }
}

/// It only grows. Clones are cheap, and are not changed by what is added later.
#[derive(Clone, Debug)]
pub struct Store {
    owner: usize,
    content: Arc<Content>,
}

#[derive(Clone, Debug)]
struct Content {
    /// The constant `true`, among the terms of all formulas.
    truth: Formula,
    /// The term of each assumption, by its code.
    assumed: Vec<TermId>,
    /// The equations that conjuncts share. They stand before every goal.
    equations: Vec<(Fixpoint, VarId, TermId)>,
}

/// The closure of all assumptions.
pub struct Graph {
    pub closure: Arc<Closure>,
    /// For each assumption by its code: its goal, and the formula itself. The goal adds the
    /// constraints. The root of the closure says what the logic takes for granted.
    roots: Vec<[NodeId; 2]>,
    pub evaluator: Evaluator,
}

impl Store {
    pub fn new() -> Self {
        static OWNERS: AtomicUsize = AtomicUsize::new(0);
        let truth = Formula::constant(true);
        let content = Content { truth, assumed: Vec::new(), equations: Vec::new() };
        Self { owner: OWNERS.fetch_add(1, Ordering::Relaxed), content: Arc::new(content) }
    }

    /// The number of formulas.
    pub fn len(&self) -> usize {
        self.content.assumed.len() / 2
    }

    pub fn has(&self, assumption: Assumption) -> bool {
        assumption.owner == self.owner
    }

    /// Turns to the structures that this formula shares with the others. Says whether that is a change.
    pub fn read_beside(&mut self, formula: &Formula) -> Result<bool, ProblemError> {
        let truth = &mut Arc::make_mut(&mut self.content).truth;
        let frame = truth.frame_with(formula)?;
        let (own, other) = (&truth.terms.constraints, &formula.terms.constraints);
        let declares = other.variables.keys().any(|name| !own.variables.contains_key(name));
        Ok(std::mem::replace(&mut truth.frame, frame) != frame || declares)
    }

    pub fn add(&mut self, formula: &Formula) -> Assumption {
        let term = Arc::make_mut(&mut self.content).truth.terms.import(formula);
        self.assume(term)
    }

    pub fn add_conjuncts(&mut self, conjuncts: &Conjuncts) -> Vec<Assumption> {
        let Content { truth, equations, .. } = Arc::make_mut(&mut self.content);
        // An import puts the variables after those that are there.
        let known = truth.terms.variables.len();
        let copy = truth.terms.import_all(&conjuncts.whole().terms);
        for &(kind, variable, value) in conjuncts.equations() {
            equations.push((kind, VarId::new(known + variable.index()), copy[value]));
        }
        conjuncts.terms().map(|term| self.assume(copy[term])).collect()
    }

    pub fn add_equivalence(&mut self, first: Assumption, second: Assumption) -> Assumption {
        let Content { truth, assumed, .. } = Arc::make_mut(&mut self.content);
        let term = truth.terms.iff(assumed[first.code], assumed[second.code]);
        self.assume(term)
    }

    fn assume(&mut self, term: TermId) -> Assumption {
        let Content { truth, assumed, .. } = Arc::make_mut(&mut self.content);
        let code = assumed.len();
        assumed.extend([term, truth.terms.not(term)]);
        Assumption { owner: self.owner, code }
    }

    /// The question whose goal is `root`, with all that the store takes for granted.
    fn pose(&self, question: Question, mut terms: Terms, root: TermId) -> Problem {
        let root = terms.system(&self.content.equations, root);
        Problem::of(question, &[], terms, root, self.content.truth.frame)
    }

    /// The conjunction of some assumptions.
    fn conjunction(&self, terms: &mut Terms, assumptions: &[Assumption]) -> TermId {
        let parts = assumptions.iter().map(|assumption| self.content.assumed[assumption.code]);
        let joined = parts.reduce(|left, right| terms.add(Term::And(left, right)));
        joined.unwrap_or(self.content.truth.root)
    }

    /// A question about the conjunction of the premises, and their terms in its goal.
    pub fn problem(
        &self,
        question: Question,
        premises: &[Assumption],
        conclusion: Option<Assumption>,
    ) -> (Problem, Vec<TermId>) {
        let Content { truth, assumed, .. } = &*self.content;
        let mut terms = truth.terms.clone();
        let mut root = self.conjunction(&mut terms, premises);
        if let Some(conclusion) = conclusion {
            let claim = terms.implies(root, assumed[conclusion.code]);
            root = terms.not(claim);
        }
        let premises = premises.iter().map(|premise| assumed[premise.code]).collect();
        (self.pose(question, terms, root), premises)
    }

    pub fn graph(&self) -> Graph {
        let Content { truth, assumed, .. } = &*self.content;
        let (mut terms, mut roots) = (truth.terms.clone(), Vec::new());
        // Without memories, the constraints do not depend on the formula.
        let common =
            terms.constraints.memories.is_empty().then(|| terms.constraint(&[], truth.frame));
        for &term in assumed {
            let constraint = common.unwrap_or_else(|| terms.constraint(&[term], truth.frame));
            roots.extend([constraint.map_or(term, |also| terms.add(Term::And(term, also))), term]);
        }
        let granted = self.pose(Question::Sat, terms, truth.root);
        let (closure, roots) = Closure::with_parts(&granted.goal, &roots);
        let closure = Arc::new(closure);
        let roots = roots.chunks_exact(2).map(|pair| [pair[0], pair[1]]).collect();
        Graph { evaluator: Evaluator::new(closure.clone()), closure, roots }
    }
}

impl Graph {
    pub fn goal(&self, assumption: Assumption) -> NodeId {
        self.roots[assumption.code][0]
    }

    /// The formulas that a model of the assumptions must satisfy, and the assumptions themselves.
    pub fn nodes(&self, assumptions: &[Assumption]) -> (Vec<NodeId>, Vec<NodeId>) {
        let goals = assumptions.iter().map(|&assumption| self.goal(assumption));
        let bare = assumptions.iter().map(|assumption| self.roots[assumption.code][1]);
        (goals.chain([self.closure.root]).collect(), bare.collect())
    }
}
