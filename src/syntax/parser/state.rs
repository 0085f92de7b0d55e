//! The state of the parser, and its steps from token to token.

use super::lookahead::Lookahead;
use super::scope::Scope;
use crate::limits::deeper;
use crate::syntax::diagnostic::{Fault, MAX_WARNINGS};
use crate::syntax::lexer::{Kind, Token, token_at};
use crate::syntax::logic::Logic;
use crate::syntax::source::Source;
use crate::syntax::span::Span;
use crate::syntax::tree::{Expr, ExprId, Tree};

/// A gap between tokens that is no longer than this holds no `# expect:` comment.
const SHORT_GAP: usize = "expect".len();

pub(super) type Parsed<T = ExprId> = Result<T, Fault>;

pub(super) struct Parser<'a> {
    /// The source, up to the end of what is to be read.
    pub text: &'a str,
    pub logic: Logic,
    pub first: Token,
    pub token: Token,
    pub previous: Token,
    pub depth: usize,
    pub tree: Tree,
    pub scope: Scope<'a>,
    pub lookahead: Lookahead,
    pub gaps: Vec<Span>,
    /// Whether the text is in the style of [`super::pltl`], once that has mattered.
    pub is_pltl: Option<bool>,
    pub warnings: Vec<Fault>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, span: Span, logic: Logic) -> Self {
        let start = Token { kind: Kind::End, span: Span::new(span.start(), span.start()) };
        let mut parser = Self {
            text: &source.text()[..span.end()],
            logic,
            first: start,
            token: start,
            previous: start,
            depth: 0,
            tree: Tree::new(source.clone(), logic),
            scope: Scope::default(),
            lookahead: Lookahead::default(),
            gaps: Vec::new(),
            is_pltl: None,
            warnings: Vec::new(),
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
        self.token = token_at(self.text, end);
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

    pub fn after(&self, token: Token) -> Token {
        token_at(self.text, token.span.end())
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

    pub fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        }
    }
}
