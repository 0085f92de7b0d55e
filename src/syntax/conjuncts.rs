//! The top-level conjuncts of a formula, with their places in the text.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Source;
use super::diagnostic::Span;
use super::parser::{self, Dialect};
use crate::formula::{Formula, Term, TermId};

/// How the stretches of a text are put together. The parser fills it in only on request.
pub(super) type Outline = FxHashMap<Span, Layout>;

#[derive(Clone, Copy)]
pub(super) enum Layout {
    And(Phrase, Phrase),
    Brackets(Phrase),
    /// A use of a `let`: the name where it is defined, and what it stands for.
    Defined(Span, Phrase),
}

/// A formula and its text.
#[derive(Clone, Copy)]
pub(super) struct Phrase {
    pub term: TermId,
    pub span: Span,
}

/// A formula split at its outermost `&`s, also within brackets.
///
/// A `let` name is one conjunct, unless it is the whole formula or only joins other names.
#[derive(Clone, Debug)]
pub struct Conjuncts {
    whole: Formula,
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
    /// `whole` was read from `span`. Reading is deterministic, so a second one has the same ids.
    pub(super) fn of(whole: &Formula, source: &Source, span: Span, dialect: Dialect) -> Self {
        let text = source.text();
        let (outline, root) = parser::outline(text, span, dialect)
            .unwrap_or_else(|_| (Outline::default(), Phrase { term: whole.root, span }));
        let line_ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
        let conjunct = |(name, phrase): (Option<Span>, Phrase)| Conjunct {
            term: phrase.term,
            line: 1 + line_ends.partition_point(|&end| end < name.unwrap_or(phrase.span).start()),
            name: name.map(|name| super::lexer::token_at(text, name.start()).name(text).into()),
            text: phrase.span.of(text).to_owned(),
        };
        Self { whole: whole.clone(), parts: split(&outline, root).map(conjunct).collect() }
    }

    /// The conjuncts, from left to right. There is at least one.
    pub fn parts(&self) -> &[Conjunct] {
        &self.parts
    }

    /// The conjunction of the parts with these indices. An index that no part has is ignored.
    pub fn conjunction(&self, indices: impl IntoIterator<Item = usize>) -> Formula {
        let mut formula = self.whole.clone();
        let chosen = indices.into_iter().filter_map(|index| Some(self.parts.get(index)?.term));
        let joined = chosen.reduce(|left, right| formula.terms.add(Term::And(left, right)));
        formula.root = joined.unwrap_or_else(|| formula.terms.add(Term::True));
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

fn split(outline: &Outline, root: Phrase) -> impl Iterator<Item = (Option<Span>, Phrase)> {
    let mut pending = operands(outline, root);
    while let [only] = pending[..]
        && let Some(&Layout::Defined(_, body)) = outline.get(&only.span)
    {
        pending = operands(outline, body);
        if pending.len() == 1 && !outline.contains_key(&pending[0].span) {
            pending = vec![only];
            break;
        }
    }
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        loop {
            let phrase = pending.pop()?;
            let Some(&Layout::Defined(name, body)) = outline.get(&phrase.span) else {
                return Some((None, phrase));
            };
            if seen.insert(name) {
                let inner = operands(outline, body);
                if inner.len() == 1 || !inner.iter().all(|part| outline.contains_key(&part.span)) {
                    return Some((Some(name), body));
                }
                pending.extend(inner);
            }
        }
    })
}

/// What is left of a phrase without its outer brackets and `&`s, from right to left.
fn operands(outline: &Outline, phrase: Phrase) -> Vec<Phrase> {
    let (mut pending, mut found) = (vec![phrase], Vec::new());
    while let Some(phrase) = pending.pop() {
        match outline.get(&phrase.span) {
            Some(&Layout::And(left, right)) => pending.extend([left, right]),
            Some(&Layout::Brackets(inner)) => pending.push(inner),
            _ => found.push(phrase),
        }
    }
    found
}
