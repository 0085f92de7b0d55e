//! The top-level conjuncts of a formula, with their places in the text.

use rustc_hash::FxHashSet;

use crate::formula::{Fixpoint, Formula, Origin, Term, TermId, VarId};
use crate::syntax::tree::{Connective, Definition, Expr, ExprId, Tree};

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

/// One of the [`Conjuncts`].
#[derive(Clone, Debug)]
pub struct Conjunct {
    term: TermId,
    line: usize,
    name: Option<String>,
    text: String,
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
                term: nodes[expr]?,
                line: 1 + line_ends.partition_point(|&end| end < start),
                name: definition.map(|definition| definition.name.clone()),
                text: span.of(text).to_owned(),
            })
        };
        let (mut equations, mut formula) = (Vec::new(), tree.root);
        while let Expr::Equation { rest, .. } = tree.exprs[formula]
            && let Some(Term::Equation { kind, variable, value, .. }) =
                nodes[formula].map(|term| whole.terms.table[term])
        {
            equations.push((kind, variable, value));
            formula = rest;
        }
        let parts = split(tree, formula).filter_map(conjunct).collect();
        Self { whole: whole.clone(), equations, parts }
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
