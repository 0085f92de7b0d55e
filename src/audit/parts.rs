//! The parts of a requirement that the text shows, each with the constant that may stand for it.

use crate::document::{Conjuncts, Replacement};
use crate::id::IdVec;
use crate::syntax::Span;
use crate::syntax::tree::{Actions, Connective, Expr, ExprId, Modality, Program, ProgramId};
use crate::syntax::tree::{Binary, Extremum, PastBinary, PastUnary, Quantifier, Tree, Unary};

/// One occurrence of a subformula, other than a constant or the whole requirement.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    expr: ExprId,
    pub span: Span,
    /// `true` under an odd number of negations, so it makes the requirement stronger.
    pub constant: bool,
    /// Under `<->` or `xor`, the constant may make the requirement weaker as well.
    pub is_two_way: bool,
    pub role: Role,
    /// The place of the part around it, and that after the last part within it.
    pub around: Option<usize>,
    pub end: usize,
}

/// What a part is to the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is demanded when the trigger is true.
    Response {
        trigger: Span,
        scope: Scope,
    },
    /// It is demanded after the steps of a box.
    AfterSteps {
        modality: Span,
        scope: Scope,
    },
    /// It is the whole trigger of this implication, which holds everywhere, and whose response
    /// may come at any time.
    Request {
        implication: ExprId,
    },
    Alternative,
    Condition,
    Other,
}

/// The states in which a requirement demands a subformula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Start,
    Everywhere,
    Other,
}

/// The parts of one requirement. Each comes before those within it, and right before left.
#[derive(Debug)]
pub struct Parts {
    parts: Vec<Part>,
    /// Its text is also used elsewhere, by its `let` name.
    pub is_shared: bool,
}

impl std::ops::Deref for Parts {
    type Target = [Part];

    fn deref(&self) -> &[Part] {
        &self.parts
    }
}

impl Part {
    /// For a request, the change after which the requirement says that it is always made.
    pub fn insistence(&self) -> Option<Replacement> {
        let Role::Request { implication } = self.role else { return None };
        let by = Expr::Connective(Connective::And, self.expr, self.expr);
        Some(Replacement { expr: implication, by })
    }

    pub fn replacement(&self) -> Replacement {
        Replacement { expr: self.expr, by: Expr::Constant(self.constant) }
    }
}

impl Parts {
    pub fn of_each(requirements: &Conjuncts) -> Vec<Self> {
        let tree = requirements.tree();
        let survey = Survey::of(tree);
        requirements.exprs().map(|root| Self::of(tree, root, &survey)).collect()
    }

    fn of(tree: &Tree, root: ExprId, survey: &Survey) -> Self {
        let (role, span) = (Role::Other, Span::default());
        let whole = Part {
            expr: root,
            span,
            constant: false,
            is_two_way: false,
            role,
            around: None,
            end: 0,
        };
        let (mut parts, mut pending) = (Vec::new(), vec![(whole, Scope::Start)]);
        while let Some((mut part, scope)) = pending.pop() {
            let outer = tree.exprs[part.expr];
            if !part.span.is_empty() && !matches!(outer, Expr::Constant(_)) {
                parts.push(Part { end: parts.len() + 1, ..part });
                part.around = Some(parts.len() - 1);
            }
            // What is used in several places is not looked into, for the others may need all of it.
            for expr in written_operands(tree, part.expr).filter(|&expr| survey.direct[expr] == 1) {
                // Neither the whole nor the operand of a path quantifier is a part of its own.
                let is_own = !matches!(outer, Expr::Quantified(..));
                let operand = Part {
                    expr,
                    span: if is_own { tree.spans[expr] } else { Span::default() },
                    constant: part.constant != negates(outer, expr),
                    is_two_way: part.is_two_way || compares(outer),
                    role: role_in(tree, survey, &part, scope, expr),
                    ..part
                };
                pending.push((operand, scope.within(tree, outer)));
            }
        }
        for place in (0..parts.len()).rev() {
            let Part { around, end, .. } = parts[place];
            around.into_iter().for_each(|around| parts[around].end = parts[around].end.max(end));
        }
        Self { parts, is_shared: survey.is_shared[root] }
    }
}

/// The operands that the text shows.
fn written_operands(tree: &Tree, expr: ExprId) -> impl Iterator<Item = ExprId> {
    let (written, is_plain) = match tree.exprs[expr] {
        Expr::Abbreviation { operand, .. } => (operand, false),
        _ => (None, true),
    };
    written.into_iter().chain(tree.operands(expr).filter(move |_| is_plain))
}

fn negates(outer: Expr, operand: ExprId) -> bool {
    match outer {
        Expr::Not(_) => true,
        Expr::Connective(Connective::Implies, left, _) => left == operand,
        _ => false,
    }
}

fn compares(outer: Expr) -> bool {
    matches!(outer, Expr::Connective(Connective::Iff | Connective::Xor, ..))
}

fn role_in(tree: &Tree, survey: &Survey, outer: &Part, scope: Scope, operand: ExprId) -> Role {
    match (tree.exprs[outer.expr], outer.constant) {
        _ if outer.is_two_way => Role::Other,
        (Expr::Connective(Connective::Implies, trigger, _), false) if trigger != operand => {
            Role::Response { trigger: tree.spans[trigger], scope }
        }
        (Expr::Connective(Connective::Implies, _, response), false)
            if survey.waits[response] && scope == Scope::Everywhere =>
        {
            Role::Request { implication: outer.expr }
        }
        (Expr::Connective(Connective::Implies, ..), false)
        | (Expr::Connective(Connective::And, ..), true) => Role::Condition,
        (Expr::Connective(Connective::Or, ..), false) => Role::Alternative,
        (Expr::Modal(Modality::Box, ..), false) => {
            let (whole, body) = (tree.spans[outer.expr], tree.spans[operand]);
            let before = Span::new(whole.start(), body.start().max(whole.start()));
            let length = before.of(tree.source.text()).rfind(']').map_or(0, |last| last + 1);
            Role::AfterSteps { modality: Span::new(whole.start(), whole.start() + length), scope }
        }
        _ => Role::Other,
    }
}

impl Scope {
    /// The scope of the operands of a formula that has this one.
    fn within(self, tree: &Tree, outer: Expr) -> Self {
        match outer {
            _ if self == Self::Other => self,
            Expr::Connective(Connective::And, ..)
            | Expr::Defined(_)
            | Expr::Quantified(Quantifier::All, _) => self,
            Expr::Unary(Unary::Globally, _) => Self::Everywhere,
            Expr::Modal(Modality::Box, program, _) if goes_anywhere(tree, program) => {
                Self::Everywhere
            }
            _ => Self::Other,
        }
    }
}

/// Is this `true*`?
fn goes_anywhere(tree: &Tree, program: ProgramId) -> bool {
    let Program::Star(step) = tree.programs[program] else { return false };
    let Program::Step(actions) = tree.programs[step] else { return false };
    matches!(tree.actions[actions], Actions::Constant(true))
}

/// What a walk down from a requirement cannot see of the nodes of a tree.
struct Survey {
    /// How many formulas have the node as an operand.
    direct: IdVec<ExprId, usize>,
    /// There is more than one way to it from the root.
    is_shared: IdVec<ExprId, bool>,
    /// It has an operator that speaks of some time or other.
    waits: IdVec<ExprId, bool>,
}

impl Survey {
    fn of(tree: &Tree) -> Self {
        let mut direct = IdVec::filled(tree.exprs.len(), 0);
        let mut is_shared = IdVec::filled(tree.exprs.len(), false);
        direct[tree.root] = 1;
        for program in tree.programs.values() {
            if let &Program::Test(test) = program {
                direct[test] += 1;
            }
        }
        for expr in tree.exprs.ids().rev() {
            is_shared[expr] |= direct[expr] > 1;
            let is_used = direct[expr] > 0;
            for operand in written_operands(tree, expr).filter(|_| is_used) {
                direct[operand] += 1;
                is_shared[operand] |= is_shared[expr];
            }
        }
        let mut waits: IdVec<ExprId, bool> = IdVec::default();
        for (id, &expr) in tree.exprs.iter() {
            waits.push(is_eventuality(expr) || tree.operands(id).any(|operand| waits[operand]));
        }
        Self { direct, is_shared, waits }
    }
}

fn is_eventuality(expr: Expr) -> bool {
    matches!(
        expr,
        Expr::Unary(Unary::Finally, _)
            | Expr::Binary(Binary::Until | Binary::StrongRelease, ..)
            | Expr::PastUnary(PastUnary::Once, _)
            | Expr::PastBinary(PastBinary::Since, ..)
            | Expr::Fix(Extremum::Least, ..)
            | Expr::Modal(Modality::Diamond, ..)
    )
}
