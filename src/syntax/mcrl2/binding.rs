//! Which data variables are in scope, and how far a quantifier reaches.
//!
//! In mCRL2 a tighter operator before a quantifier also ends it: `[a] forall x: S. P && Q` is
//! `([a] forall x: S. P) && Q`. If `Q` uses `x`, only the other grouping makes sense. That is known
//! when the whole text has been read, which is then read again with those quantifiers widened.

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::{Data, SymbolId, Variable, VariableId};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::span::Span;

#[derive(Default)]
pub(in crate::syntax) struct Binding {
    /// For each name, its variables from the outermost on.
    bound: FxHashMap<SymbolId, Vec<VariableId>>,
    /// For a name, the last quantifier over it that an operator has ended.
    ended: FxHashMap<SymbolId, Span>,
    /// Where such a name was used all the same, with its quantifier.
    strays: Vec<(SymbolId, Span, Span)>,
    /// The operators that have ended a quantifier.
    operators: Vec<Span>,
    /// The quantifiers that reach as far as they can.
    wide: FxHashSet<Span>,
}

impl Binding {
    pub fn enter(&mut self, data: &Data, variables: &[VariableId]) {
        for &variable in variables {
            self.bound.entry(data.variables[variable].name).or_default().push(variable);
        }
    }

    pub fn leave(&mut self, data: &Data, variables: &[VariableId]) {
        for &variable in variables {
            self.bound.get_mut(&data.variables[variable].name).and_then(Vec::pop);
        }
    }

    /// Notes that a binary `operator` follows the body of the quantifier at `span`.
    pub fn end_early(&mut self, data: &Data, variables: &[VariableId], span: Span, operator: Span) {
        if self.operators.last() != Some(&operator) {
            self.operators.push(operator);
        }
        let names = variables.iter().map(|&variable| &data.variables[variable]);
        self.ended.extend(names.map(|&Variable { name, .. }| (name, span)));
    }

    /// The variable that the name at `span` stands for.
    pub fn mention(&mut self, name: SymbolId, span: Span) -> Option<VariableId> {
        let variable = self.bound.get(&name).and_then(|variables| variables.last().copied());
        if let (None, Some(&quantifier)) = (variable, self.ended.get(&name)) {
            self.strays.push((name, span, quantifier));
        }
        variable
    }

    pub fn warnings(&self, text: &str) -> impl Iterator<Item = Fault> {
        self.operators.iter().map(move |&operator| {
            let message = format!("a quantifier ends before this {}", quote(operator.of(text)));
            let hint = "as in mCRL2, the tighter operator before the quantifier ends it; \
                        brackets say which grouping is meant";
            Fault::new(operator, message, hint)
        })
    }

    pub fn is_wide(&self, quantifier: Span) -> bool {
        self.wide.contains(&quantifier)
    }

    /// What to read the text again with, if a quantifier has ended too early.
    pub fn widened(&self, data: &Data) -> Option<Self> {
        let wide: FxHashSet<_> = self.strays(data).map(|(_, quantifier)| quantifier).collect();
        (!wide.is_empty()).then(|| Self { wide, ..Self::default() })
    }

    /// Each use of a variable after its quantifier has ended, with that quantifier.
    pub fn strays(&self, data: &Data) -> impl Iterator<Item = (Span, Span)> {
        let undeclared = self.strays.iter().filter(|(name, ..)| !data.functions.contains(name));
        undeclared.map(|&(_, span, quantifier)| (span, quantifier))
    }
}
