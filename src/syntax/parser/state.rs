//! The state of the parser, and its steps from token to token.

use rustc_hash::FxHashSet;

use super::declared::{Mcf, Systems, Variables};
use super::lookahead::Lookahead;
use super::precedence::Class;
use super::scope::Scope;
use crate::limits::deeper;
use crate::syntax::diagnostic::{Fault, MAX_WARNINGS};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token, token_in};
use crate::syntax::logic::Logic;
use crate::syntax::source::Source;
use crate::syntax::span::Span;
use crate::syntax::tree::{Expr, ExprId, Tree};

/// A gap between tokens that is no longer than this holds no `# expect:` comment.
const SHORT_GAP: usize = "expect".len();

/// How many steps and cases the bounds, declarations and comparisons of a text may stand for.
const MAX_EXPANSION: usize = 1_000_000;

/// Something that a text is warned of only once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    Glued,
    Grouping(Class, Class),
    Reach,
    BuriedUntil,
}

pub(super) type Parsed<T = ExprId> = Result<T, Fault>;

pub(super) struct Parser<'a> {
    /// The source, up to the end of what is to be read.
    pub all_text: &'a str,
    /// The same, or up to the end of the line if that ends a formula.
    pub text: &'a str,
    pub logic: Logic,
    pub dialect: Option<Dialect>,
    pub first: Token,
    pub token: Token,
    pub previous: Token,
    pub depth: usize,
    pub tree: Tree,
    pub scope: Scope<'a>,
    pub systems: Systems,
    pub mcf: Box<Mcf>,
    pub lookahead: Lookahead,
    pub gaps: Vec<Span>,
    /// Whether the text is in the style of [`super::pltl`], once that has mattered.
    pub is_pltl: Option<bool>,
    pub variables: Variables<'a>,
    /// The "next" operators on finite words that are not marked as weak or strong.
    pub unmarked_nexts: Vec<ExprId>,
    pub marks_strength: bool,
    expansion: usize,
    pub warnings: Vec<Fault>,
    topics: FxHashSet<Topic>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, span: Span, logic: Logic, dialect: Option<Dialect>) -> Self {
        // The other two languages are each that of one tool already.
        let dialect = dialect.filter(|_| !matches!(logic, Logic::Mcf | Logic::Lwb));
        let text = &source.text()[..span.end()];
        let start = Token { kind: Kind::End, span: Span::new(span.start(), span.start()) };
        let mut parser = Self {
            all_text: text,
            text,
            logic,
            dialect,
            first: start,
            token: start,
            previous: start,
            depth: 0,
            tree: Tree::new(source.clone(), logic),
            scope: Scope::default(),
            systems: Systems::default(),
            mcf: Mcf::new(source.specification().filter(|_| logic == Logic::Mcf)),
            lookahead: Lookahead::new(dialect),
            gaps: Vec::new(),
            is_pltl: None,
            variables: Variables::default(),
            unmarked_nexts: Vec::new(),
            marks_strength: false,
            expansion: 0,
            warnings: Vec::new(),
            topics: FxHashSet::default(),
        };
        parser.advance();
        parser.first = parser.token;
        parser
    }

    /// Adds the node whose text runs from `first` to the last token that was passed.
    pub fn node(&mut self, first: Token, expr: Expr) -> ExprId {
        self.tree.push(expr, first.span.to(self.previous.span))
    }

    /// Every recursion of the parser passes through here.
    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= Source::MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        // Asking for the stack's size is not free, and sixteen levels fit in what `deeper` leaves.
        let result = if self.depth % 16 == 1 { deeper(|| inner(self)) } else { inner(self) }?;
        self.depth -= 1;
        Ok(result)
    }

    pub fn advance(&mut self) -> Token {
        self.previous = self.token;
        let end = self.previous.span.end();
        self.token = self.token_at(end);
        if self.token.span.start() - end > SHORT_GAP {
            self.gaps.push(Span::new(end, self.token.span.start()));
        }
        self.previous
    }

    /// Goes on at a byte, which may lie inside the current token or far behind it.
    pub fn resume_at(&mut self, offset: usize) {
        self.token.span = Span::new(self.token.span.start(), offset);
        self.advance();
    }

    /// Passes the current word but for its last `length` bytes, which become a token.
    pub fn keep_suffix(&mut self, length: usize) {
        self.resume_at(self.token.span.end() - length);
    }

    pub fn token_at(&self, offset: usize) -> Token {
        token_in(self.dialect, self.text, offset)
    }

    pub fn after(&self, token: Token) -> Token {
        self.token_at(token.span.end())
    }

    pub fn peek(&self) -> Token {
        self.after(self.token)
    }

    /// The text of the current token.
    pub fn word(&self) -> &'a str {
        self.token.span.of(self.text)
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        (self.token.kind == kind).then(|| self.advance()).is_some()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        (self.word() == word).then(|| self.advance()).is_some()
    }

    /// Passes the bracket that matches `opening`.
    pub fn close(&mut self, opening: Token) -> Parsed<()> {
        let (kind, spelling) = match opening.kind {
            Kind::OpenSquare => (Kind::CloseSquare, "`]`"),
            Kind::OpenAngle => (Kind::CloseAngle, "`>`"),
            _ => (Kind::CloseRound, "`)`"),
        };
        if self.eat(kind) { Ok(()) } else { Err(self.unclosed(opening, spelling)) }
    }

    /// Counts the steps or cases that an abbreviation stands for.
    pub fn spend(&mut self, steps: usize, span: Span) -> Parsed<()> {
        self.expansion = self.expansion.saturating_add(steps);
        if self.expansion <= MAX_EXPANSION {
            return Ok(());
        }
        let message =
            format!("the bounds and values stand for more than {MAX_EXPANSION} cases in all");
        Err(Fault::new(span, message, "count in larger steps, or name repeated parts with `let`"))
    }

    /// Is this the first time that the topic comes up?
    pub fn is_new(&mut self, topic: Topic) -> bool {
        self.topics.insert(topic)
    }

    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        }
    }
}
