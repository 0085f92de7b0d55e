//! The formulas of a closure in the user's own words: under a `let` name, or as the CTL, LTL or PDL
//! text that they were translated from.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formula::{Closure, Formula, Node, NodeId, Term, TermId};
use crate::id::{IdVec, id};
use crate::syntax::tree::{Expr, ExprId, Program, Tree};
use crate::syntax::{Kind, Span, token_at};

/// A text of more characters than this gets a name.
const LONG: usize = 40;
/// About how many characters such a name takes.
const NAME_WIDTH: usize = 3;

id! {
    /// A [`Quote`]. Those within it have smaller ids.
    QuoteId
}

/// A stretch of the input on one line, without its comments.
pub(super) struct Quote {
    pub parts: Vec<Part>,
    /// The name that a `let` gives it.
    pub name: Option<String>,
    /// It is too long to stand in a sequent.
    pub is_long: bool,
    /// Its outermost operator stands in front, so it needs no brackets.
    pub is_prefix: bool,
}

pub(super) enum Part {
    Text(String),
    /// A long quote within this one.
    Quote(QuoteId),
}

#[derive(Default)]
pub(super) struct Quotes {
    pub quotes: IdVec<QuoteId, Quote>,
    /// What a formula is: a quote (`true`), or its negation.
    pub of: FxHashMap<NodeId, (QuoteId, bool)>,
    /// There are some, and all are modalities over regular programs.
    pub are_programs: bool,
}

impl Quotes {
    /// For the closure of the goal (`positive`) or of its negation. There are none for any other.
    pub fn new(closure: &Closure, goal: &Formula, positive: bool) -> Self {
        let mut quotes = Self::default();
        let mut only_programs = true;
        let nodes = nodes_of_terms(closure, goal, positive).unwrap_or_default();
        for origin in &goal.terms.origins {
            for (expr, quote) in quotes.read(&origin.tree) {
                only_programs &= matches!(origin.tree.exprs[expr], Expr::Modal(..))
                    && quotes.quotes[quote].name.is_none();
                for sign in [true, false] {
                    let node = origin.nodes[expr].and_then(|term| nodes.get(&(term, sign)));
                    let is_atomic = |id: NodeId| closure.nodes[id].operands().next().is_none();
                    // A hidden atom is better shown as what it stands for, but p is not the name of a `let`.
                    let is_named = quotes.quotes[quote].name.is_some();
                    let Some(&node) = node.filter(|&&id| !(is_named && is_atomic(id))) else {
                        continue;
                    };
                    // A name is better than a text, and a text as it stands than its negation.
                    let rank = |(id, sign): (QuoteId, _)| (quotes.quotes[id].name.is_some(), sign);
                    if quotes.of.get(&node).is_none_or(|&old| rank(old) < rank((quote, sign))) {
                        quotes.of.insert(node, (quote, sign));
                    }
                }
            }
        }
        Self { are_programs: only_programs && !quotes.of.is_empty(), ..quotes }
    }

    /// Quotes the bodies of definitions, and the operators that a translation replaces.
    fn read(&mut self, tree: &Tree) -> Vec<(ExprId, QuoteId)> {
        let names: FxHashMap<_, _> =
            tree.definitions.values().map(|it| (it.body.expr, &it.name)).collect();
        let is_variable = |&id: &ExprId| matches!(tree.exprs[id], Expr::Variable(_));
        let variables: BTreeSet<_> =
            tree.exprs.ids().filter(is_variable).map(|id| tree.spans[id].start()).collect();
        let (mut long, mut found) = (BTreeMap::new(), Vec::new());
        for (id, &span) in tree.spans.iter() {
            let name = names.get(&id).map(|&name| name.clone());
            // What the parser has spelled out for an abbreviation has no text.
            if span.start() == span.end() {
                continue;
            }
            let is_closed = variables.range(span.start()..span.end()).next().is_none();
            let (is_translated, is_prefix) = match tree.exprs[id] {
                Expr::Modal(_, program, _) => {
                    (!matches!(tree.programs[program], Program::Step(_)), true)
                }
                Expr::Unary(..) | Expr::Quantified(..) => (true, true),
                Expr::Binary(..) | Expr::Abbreviation { .. } => (true, false),
                _ => (false, false),
            };
            let (parts, width) = parts(tree.source.text(), span, &long);
            let is_long = width > LONG;
            let is_wanted = name.is_some() || (is_translated && is_closed);
            if !is_wanted && !is_long {
                continue;
            }
            let quote = self.quotes.push(Quote { parts, name, is_long, is_prefix });
            if is_long {
                while let Some((&inner, _)) = long.range(span.start()..span.end()).next() {
                    long.remove(&inner);
                }
                long.insert(span.start(), (span.end(), quote));
            }
            found.extend(is_wanted.then_some((id, quote)));
        }
        found
    }
}

/// The text of a span, and its width. `long` has the quotes that stand for their text, each with its
/// end, by their start.
fn parts(text: &str, span: Span, long: &BTreeMap<usize, (usize, QuoteId)>) -> (Vec<Part>, usize) {
    let (mut parts, mut line, mut width, mut at) = (Vec::new(), String::new(), 0, span.start());
    loop {
        let token = token_at(text, at);
        if token.kind == Kind::End || token.span.start() >= span.end() {
            break;
        }
        if token.span.start() > at && !line.ends_with('(') && token.kind != Kind::CloseRound {
            line.push(' ');
        }
        if let Some(&(end, quote)) = long.get(&token.span.start()).filter(|it| it.0 <= span.end()) {
            width += line.chars().count() + NAME_WIDTH;
            parts.extend([Part::Text(std::mem::take(&mut line)), Part::Quote(quote)]);
            at = end;
        } else {
            line.push_str(token.span.of(text));
            at = token.span.end();
        }
    }
    width += line.chars().count();
    parts.push(Part::Text(line));
    (parts, width)
}

/// The formula of the closure for each term and sign, unless the closure is of another formula.
fn nodes_of_terms(
    closure: &Closure,
    goal: &Formula,
    positive: bool,
) -> Option<FxHashMap<(TermId, bool), NodeId>> {
    let terms = &goal.terms;
    let value = |(_, term): (TermId, &Term)| match *term {
        Term::Equation { variable, value, .. } => Some((variable, value)),
        _ => None,
    };
    let values: FxHashMap<_, _> = terms.table.iter().filter_map(value).collect();
    let (mut nodes, mut seen) = (FxHashMap::default(), FxHashSet::default());
    let mut pending = vec![(goal.root, positive, closure.root)];
    while let Some((term, sign, id)) = pending.pop() {
        if !seen.insert((term, sign)) {
            continue;
        }
        nodes.insert((term, sign), id);
        match (terms.table[term], sign, closure.nodes[id]) {
            (Term::Not(a), ..) => pending.push((a, !sign, id)),
            (Term::Equation { rest, .. }, ..) => pending.push((rest, sign, id)),
            (Term::Var(x), _, Node::Fix { body, .. }) => {
                pending.extend(values.get(&x).map(|&value| (value, sign, body)));
            }
            (Term::Atom(atom), _, Node::Literal { atom: same, positive })
                if positive == sign && terms.atoms[atom] == closure.atoms[same] => {}
            (Term::True | Term::False, _, Node::True | Node::False) => {}
            (Term::And(a, b), true, Node::And(x, y))
            | (Term::And(a, b), false, Node::Or(x, y))
            | (Term::Or(a, b), true, Node::Or(x, y))
            | (Term::Or(a, b), false, Node::And(x, y)) => {
                pending.extend([(a, sign, x), (b, sign, y)]);
            }
            (Term::Box(_, a) | Term::Next(a), true, Node::Box(_, body))
            | (Term::Diamond(_, a) | Term::Next(a), false, Node::Box(_, body))
            | (Term::Diamond(_, a) | Term::Next(a), true, Node::Diamond(_, body))
            | (Term::Box(_, a) | Term::Next(a), false, Node::Diamond(_, body))
            | (Term::Fix(_, _, a), _, Node::Fix { body, .. }) => pending.push((a, sign, body)),
            _ => return None,
        }
    }
    Some(nodes)
}
