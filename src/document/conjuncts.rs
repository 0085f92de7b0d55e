//! The top-level conjuncts of a formula, with their places in the text.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::formula::{Fixpoint, Formula, Origin, Term, TermId, VarId};
use crate::syntax::tree::{Connective, Definition, Expr, ExprId, Tree};
use crate::syntax::{Span, printable};
use crate::translate::translate;

/// A formula split at its outermost `&`s, also within brackets.
///
/// A `let` name is one conjunct, unless it is the whole formula or only joins other names. Equations
/// before the formula hold for each conjunct.
#[derive(Clone, Debug)]
pub struct Conjuncts {
    whole: Formula,
    /// The system before the formula. The terms of the parts may use its variables.
    equations: Vec<(Fixpoint, VarId, TermId)>,
    parts: Vec<Conjunct>,
}

/// One of the [`Conjuncts`]. It displays on one line: its place, its name and the start of its text.
#[derive(Clone, Debug)]
pub struct Conjunct {
    expr: ExprId,
    span: Span,
    term: TermId,
    line: usize,
    name: Option<String>,
    text: String,
}

/// Another formula in place of a node of the tree. It has no operands but those of that node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Replacement {
    pub expr: ExprId,
    pub by: Expr,
}

impl Conjuncts {
    /// `whole` is as it was read.
    pub(super) fn of(whole: &Formula) -> Self {
        let Origin { tree, nodes, .. } = &whole.terms.origins[0];
        let text = tree.source.text();
        let line_ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let conjunct = |(expr, definition): (ExprId, Option<&Definition>)| {
            let span = definition.map_or(tree.spans[expr], |definition| definition.body.span);
            let start = definition.map_or(span, |definition| definition.span).start();
            Some(Conjunct {
                expr,
                span,
                term: nodes[expr]?,
                line: 1 + line_ends.partition_point(|&end| end < start),
                name: definition.map(|definition| definition.name.clone()),
                text: span.of(text).to_owned(),
            })
        };
        let (equations, formula) = system(whole);
        let parts = split(tree, formula).filter_map(conjunct).collect();
        Self { whole: whole.clone(), equations, parts }
    }

    /// Some of the parts, from a text in which some nodes within them are replaced.
    pub(crate) fn varied(&self, parts: &[usize], replacements: &[Replacement]) -> Option<Self> {
        let mut tree = self.tree().clone();
        for &Replacement { expr, by } in replacements {
            tree.exprs[expr] = by;
        }
        let whole = translate(&Arc::new(tree)).ok()?;
        let varied = |&index: &usize| {
            let part = &self.parts[index];
            Some(Conjunct { term: whole.terms.origins[0].nodes[part.expr]?, ..part.clone() })
        };
        let parts = parts.iter().map(varied).collect::<Option<_>>()?;
        Some(Self { equations: system(&whole).0, whole, parts })
    }

    pub(crate) fn tree(&self) -> &Tree {
        &self.whole.terms.origins[0].tree
    }

    /// The node of each part.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = ExprId> {
        self.parts.iter().map(|part| part.expr)
    }

    /// The conjuncts, from left to right. There is at least one.
    pub fn parts(&self) -> &[Conjunct] {
        &self.parts
    }

    pub(crate) fn whole(&self) -> &Formula {
        &self.whole
    }

    pub(crate) fn equations(&self) -> &[(Fixpoint, VarId, TermId)] {
        &self.equations
    }

    /// The term of each part, in the store of the whole. It may use the variables of the equations.
    pub(crate) fn terms(&self) -> impl Iterator<Item = TermId> {
        self.parts.iter().map(|part| part.term)
    }

    /// The conjunction of the parts with these indices. An index that no part has is ignored.
    pub fn conjunction(&self, indices: impl IntoIterator<Item = usize>) -> Formula {
        let mut formula = self.whole.clone();
        let chosen = indices.into_iter().filter_map(|index| Some(self.parts.get(index)?.term));
        let joined = chosen.reduce(|left, right| formula.terms.add(Term::And(left, right)));
        let joined = joined.unwrap_or_else(|| formula.terms.add(Term::True));
        formula.root = formula.terms.system(&self.equations, joined);
        formula
    }
}

impl Conjunct {
    /// The line, from one, on which it starts; for a `let` name, that of the definition.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its `let` name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its text; for a `let` name, that of the definition.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Conjunct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// How many characters of the text are shown.
        const WIDTH: usize = 100;
        let name = self.name.iter().flat_map(|name| name.chars().chain(" = ".chars()));
        let words = self.text.split_whitespace().flat_map(|word| [" ", word]);
        let mut text = words.skip(1).flat_map(str::chars);
        let shown: String = name.chain(text.by_ref().take(WIDTH)).map(printable).collect();
        write!(f, "line {}: {shown}{}", self.line, if text.next().is_some() { "…" } else { "" })
    }
}

/// The equations of a formula that is as it was read, and the node that follows them.
fn system(whole: &Formula) -> (Vec<(Fixpoint, VarId, TermId)>, ExprId) {
    let Origin { tree, nodes, .. } = &whole.terms.origins[0];
    let (mut equations, mut formula) = (Vec::new(), tree.root);
    while let Expr::Equation { rest, .. } = tree.exprs[formula]
        && let Some(Term::Equation { kind, variable, value, .. }) =
            nodes[formula].map(|term| whole.terms.table[term])
    {
        equations.push((kind, variable, value));
        formula = rest;
    }
    (equations, formula)
}

/// Each conjunct, with its definition if it is the body of one.
fn split(tree: &Tree, formula: ExprId) -> impl Iterator<Item = (ExprId, Option<&Definition>)> {
    let defined = |expr| match tree.exprs[expr] {
        Expr::Defined(definition) => Some(&tree.definitions[definition]),
        _ => None,
    };
    let mut pending = operands(tree, formula);
    while let [only] = pending[..]
        && let Some(definition) = defined(only)
    {
        pending = operands(tree, definition.body.expr);
        if pending.len() == 1 && defined(pending[0]).is_none() {
            pending = vec![only];
            break;
        }
    }
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        loop {
            let expr = pending.pop()?;
            let Some(definition) = defined(expr) else { return Some((expr, None)) };
            if seen.insert(definition.span) {
                let inner = operands(tree, definition.body.expr);
                if inner.len() == 1 || inner.iter().any(|&part| defined(part).is_none()) {
                    return Some((definition.body.expr, Some(definition)));
                }
                pending.extend(inner);
            }
        }
    })
}

/// What is left of a formula without its outer `&`s, from right to left.
fn operands(tree: &Tree, expr: ExprId) -> Vec<ExprId> {
    let (mut pending, mut found) = (vec![expr], Vec::new());
    while let Some(expr) = pending.pop() {
        match tree.exprs[expr] {
            Expr::Connective(Connective::And, left, right) => pending.extend([left, right]),
            _ => found.push(expr),
        }
    }
    found
}
