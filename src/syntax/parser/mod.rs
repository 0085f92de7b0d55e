//! The parser: precedence climbing over the Boolean operators that all languages share.
//!
//! It builds terms as it goes. There is no syntax tree, except for the program in a modality.

mod advice;
mod label;
mod lookahead;
mod lookalike;
mod operand;
mod pltl;
mod program;
mod regular;
mod scope;
mod temporal;

pub(super) use advice::suggest_logic;
pub(super) use operand::is_keyword;

use super::conjuncts::{Layout, Outline, Phrase};
use super::diagnostic::{Fault, Span};
use super::expectation::Expectation;
use super::lexer::{Kind, Token, token_at};
use super::{Logic, Source};
use crate::formula::{Formula, Term, TermId, Terms};
use crate::limits::deeper;
use scope::{Context, Scope};
use temporal::{Binary, Path, Translations};

pub(super) const MAX_WARNINGS: usize = 20;

/// A language, with what the header of an LWB file adds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Dialect {
    Plain(Logic),
    Lwb(System),
}

/// The modal logic of an LWB file.
#[derive(Clone, Copy, Debug)]
pub(super) enum System {
    K,
    Kt,
    S4,
}

/// A formula, and what else its text holds.
pub(super) struct Reading {
    pub formula: Formula,
    pub expectation: Option<Expectation>,
    pub warnings: Vec<Fault>,
    pub span: Span,
    pub dialect: Dialect,
}

/// Reads the definitions and the formula that fill `span`.
pub(super) fn read(text: &str, span: Span, dialect: Dialect) -> Result<Reading, Fault> {
    let mut parser = Parser::new(text, span, dialect);
    let root = parser.whole().map_err(|fault| parser.with_advice(fault, span))?;
    let expectation = parser.expectation()?;
    parser.warn_of_lookalikes();
    parser.warnings.sort_by_key(|warning| warning.span().start());
    let formula = Formula { terms: parser.terms, root: root.term, frame: parser.logic.frame() };
    Ok(Reading { formula, expectation, warnings: parser.warnings, span, dialect })
}

/// Reads as [`read`] does, to find where the conjunctions are.
pub(super) fn outline(text: &str, span: Span, dialect: Dialect) -> Parsed<(Outline, Phrase)> {
    let mut parser = Parser::new(text, span, dialect);
    parser.outline = Some(Outline::default());
    let root = parser.whole()?;
    Ok((parser.outline.unwrap_or_default(), root))
}

type Parsed<T = TermId> = Result<T, Fault>;

/// How tightly a binary operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Iff,
    Implies,
    Or,
    And,
    Until,
}

#[derive(Clone, Copy)]
enum Infix {
    Iff,
    Implies,
    Or,
    And,
    Temporal(Binary),
}

impl Infix {
    /// Its own level, and the loosest that its right operand may have without brackets.
    fn levels(self) -> (Level, Level) {
        match self {
            Self::Iff => (Level::Iff, Level::Implies),
            Self::Implies => (Level::Implies, Level::Implies),
            Self::Or => (Level::Or, Level::And),
            Self::And => (Level::And, Level::Until),
            Self::Temporal(_) => (Level::Until, Level::Until),
        }
    }
}

struct Parser<'a> {
    /// The source, up to the end of what is to be read.
    text: &'a str,
    logic: Logic,
    dialect: Dialect,
    first: Token,
    token: Token,
    previous: Token,
    depth: usize,
    terms: Terms,
    scope: Scope<'a>,
    translations: Translations,
    programs: regular::Programs,
    lookahead: lookahead::Lookahead,
    /// The gaps between tokens that are long enough for an `# expect:` comment.
    gaps: Vec<Span>,
    /// Whether the text is in the style of [`pltl`], once that has mattered.
    is_pltl: Option<bool>,
    warnings: Vec<Fault>,
    outline: Option<Outline>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, span: Span, dialect: Dialect) -> Self {
        let start = Token { kind: Kind::End, span: Span::new(span.start(), span.start()) };
        let mut parser = Self {
            text: &text[..span.end()],
            logic: match dialect {
                Dialect::Plain(logic) => logic,
                Dialect::Lwb(_) => Logic::Lwb,
            },
            dialect,
            first: start,
            token: start,
            previous: start,
            depth: 0,
            terms: Terms::default(),
            scope: Scope::default(),
            translations: Translations::default(),
            programs: regular::Programs::default(),
            lookahead: lookahead::Lookahead::default(),
            gaps: Vec::new(),
            is_pltl: None,
            warnings: Vec::new(),
            outline: None,
        };
        parser.advance();
        parser.first = parser.token;
        parser
    }

    fn whole(&mut self) -> Parsed<Phrase> {
        if self.logic == Logic::Mcf {
            self.skip_declarations()?;
            self.eat_word("form");
        }
        let root = self.block()?;
        if self.eat(Kind::Semicolon) && self.logic == Logic::Mcf {
            self.skip_declarations()?;
        }
        if self.token.kind != Kind::End {
            return Err(self.expected_operator("the end of the formula"));
        }
        self.scope.check_polarity(self.text)?;
        Ok(root)
    }

    /// Definitions, and the formula in which they hold.
    fn block(&mut self) -> Parsed<Phrase> {
        let outer = self.scope.height();
        while self.word() == "let" && self.peek().is_name() {
            self.definition(outer)?;
        }
        let body = self.phrase(Level::Iff)?;
        self.scope.unwind(outer);
        Ok(body)
    }

    #[inline(never)]
    fn definition(&mut self, outer: usize) -> Parsed<()> {
        self.advance();
        let name = self.new_name("a definition")?;
        self.eat(Kind::Colon);
        if !self.eat(Kind::Equals) {
            return Err(self.expected("`=`", "a definition is written `let name = formula;`"));
        }
        let start = self.scope.mark();
        let body = self.phrase(Level::Iff)?;
        if !self.eat(Kind::Semicolon) {
            return Err(self.expected_operator("the `;` that ends a definition"));
        }
        self.scope.define(name.name(self.text), name.span, body, start, outer)
    }

    fn phrase(&mut self, loosest: Level) -> Parsed<Phrase> {
        let (first, mark) = (self.token.span, self.scope.mark());
        let mut left = Phrase { term: self.operand()?, span: first.to(self.previous.span) };
        while let Some(infix) = self.infix().filter(|infix| infix.levels().0 >= loosest) {
            self.advance();
            if let Infix::Implies = infix {
                self.scope.enclose(mark, Context::Negation);
            }
            let right = self.nested(|parser| parser.phrase(infix.levels().1))?;
            if let Infix::Iff = infix {
                self.scope.enclose(mark, Context::Iff);
            }
            left = self.combine(infix, left, right);
        }
        Ok(left)
    }

    fn infix(&self) -> Option<Infix> {
        match self.token.kind {
            Kind::Iff => Some(Infix::Iff),
            Kind::Implies => Some(Infix::Implies),
            Kind::Or | Kind::Bar => Some(Infix::Or),
            Kind::And => Some(Infix::And),
            Kind::Word if self.logic == Logic::Lwb => (self.word() == "v").then_some(Infix::Or),
            Kind::Word if self.logic == Logic::Ltl => {
                Binary::named(self.word()).map(Infix::Temporal)
            }
            _ => None,
        }
    }

    #[inline(never)]
    fn combine(&mut self, infix: Infix, left: Phrase, right: Phrase) -> Phrase {
        let (a, b, span) = (left.term, right.term, left.span.to(right.span));
        let term = match infix {
            Infix::Iff => self.terms.iff(a, b),
            Infix::Implies => self.terms.implies(a, b),
            Infix::Or => self.terms.add(Term::Or(a, b)),
            Infix::And => {
                self.record(span, Layout::And(left, right));
                self.terms.add(Term::And(a, b))
            }
            Infix::Temporal(binary) => self.binary(Path::Only, binary, a, b),
        };
        Phrase { term, span }
    }

    /// Every recursion of the parser passes through here.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= Source::MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        // Asking for the stack's size is not free, and sixteen levels fit in what `deeper` leaves.
        let result = if self.depth % 16 == 1 { deeper(|| inner(self)) } else { inner(self) }?;
        self.depth -= 1;
        Ok(result)
    }

    fn expectation(&self) -> Parsed<Option<Expectation>> {
        let mut found = None;
        for &gap in &self.gaps {
            for expectation in Expectation::all_in(self.text, gap) {
                let expectation = expectation?;
                let first: Expectation = *found.get_or_insert(expectation);
                if (first.question, first.answer) != (expectation.question, expectation.answer) {
                    let message = "two `expect:` comments give different answers";
                    return Err(Fault::new(expectation.span, message, "keep one of them"));
                }
            }
        }
        Ok(found)
    }

    fn advance(&mut self) -> Token {
        self.previous = self.token;
        let end = self.previous.span.end();
        self.token = token_at(self.text, end);
        if self.token.span.start() - end > Expectation::KEYWORD.len() {
            self.gaps.push(Span::new(end, self.token.span.start()));
        }
        self.previous
    }

    /// Goes on at a byte, which may lie inside the current token or far behind it.
    fn resume_at(&mut self, offset: usize) {
        self.token.span = Span::new(self.token.span.start(), offset);
        self.advance();
    }

    /// Passes the current word but for its last `length` bytes, which become a token.
    fn keep_suffix(&mut self, length: usize) {
        self.resume_at(self.token.span.end() - length);
    }

    fn after(&self, token: Token) -> Token {
        token_at(self.text, token.span.end())
    }

    fn peek(&self) -> Token {
        self.after(self.token)
    }

    /// The text of the current token.
    fn word(&self) -> &'a str {
        self.token.span.of(self.text)
    }

    fn eat(&mut self, kind: Kind) -> bool {
        (self.token.kind == kind).then(|| self.advance()).is_some()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        (self.word() == word).then(|| self.advance()).is_some()
    }

    /// Passes the bracket that matches `opening`.
    fn close(&mut self, opening: Token) -> Parsed<()> {
        let (kind, spelling) = match opening.kind {
            Kind::OpenSquare => (Kind::CloseSquare, "`]`"),
            Kind::OpenAngle => (Kind::CloseAngle, "`>`"),
            _ => (Kind::CloseRound, "`)`"),
        };
        if self.eat(kind) { Ok(()) } else { Err(self.unclosed(opening, spelling)) }
    }

    fn record(&mut self, span: Span, layout: Layout) {
        if let Some(outline) = &mut self.outline {
            outline.insert(span, layout);
        }
    }

    fn warn(&mut self, warning: Fault) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(warning);
        }
    }
}
