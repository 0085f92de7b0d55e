//! Bounded operators, such as `F[1:3] a`, which abbreviates `X (a | X (a | X a))`.

use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::Fault;
use crate::syntax::lexer::Kind;
use crate::syntax::span::Span;
use crate::syntax::tree::{Connective, Expr, ExprId, PastUnary, Prefix, Unary};

const SHAPES: &str = "bounds are written `X[3]`, `F[1:3]`, `G[0:4]` or `F[2:]`";

/// The first and the last step that an operator speaks of.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    first: u32,
    last: Option<u32>,
    /// On a finite word the steps must exist, as after Spot's `!`.
    strong: bool,
}

/// The operator of a single step, and what joins the steps if there may be several.
fn unfolding(operator: Prefix, strong: bool) -> (Prefix, Option<Connective>) {
    let (or, and) = (Some(Connective::Or), Some(Connective::And));
    match operator {
        Prefix::Future(Unary::Finally) => (Prefix::Future(Unary::Next), or),
        Prefix::Future(Unary::Globally) if strong => (Prefix::Future(Unary::Next), and),
        Prefix::Future(Unary::Globally) => (Prefix::Future(Unary::WeakNext), and),
        Prefix::Past(PastUnary::Once) => (Prefix::Past(PastUnary::Yesterday), or),
        Prefix::Past(PastUnary::Historically) => (Prefix::Past(PastUnary::WeakYesterday), and),
        step => (step, None),
    }
}

impl Parser<'_> {
    /// The bounds that follow an operator, if it has any.
    #[inline(never)]
    pub(super) fn bounds(&mut self, operator: Prefix) -> Parsed<Option<Bounds>> {
        if self.token.kind != Kind::OpenSquare
            || !self.logic.has_paths()
            || self.peek().kind == Kind::CloseSquare
        {
            return Ok(None);
        }
        let opening = self.advance();
        let is_step = unfolding(operator, false).1.is_none();
        let first = if is_step && self.token.kind == Kind::Not { 1 } else { self.steps()? };
        let last = if is_step || !self.eat_separator() {
            Some(first)
        } else if self.eat_word("$") || self.eat_word("inf") || self.token.kind != Kind::Word {
            None
        } else {
            Some(self.steps()?)
        };
        let may_be_strong = matches!(operator, Prefix::Future(unary) if unary != Unary::WeakNext);
        let strong = may_be_strong && self.eat(Kind::Not);
        if !self.eat(Kind::CloseSquare) {
            return Err(self.expected("the `]` that ends the bounds", SHAPES));
        }
        if last.is_some_and(|last| last < first) {
            let span = opening.span.to(self.previous.span);
            return Err(Fault::new(span, "these bounds are the wrong way round", SHAPES));
        }
        Ok(Some(Bounds { first, last, strong }))
    }

    fn eat_separator(&mut self) -> bool {
        self.eat(Kind::Colon) || self.eat(Kind::Comma) || self.eat_word("to") || self.eat_dots()
    }

    /// Passes `..`.
    pub(super) fn eat_dots(&mut self) -> bool {
        self.token.kind == Kind::Dot
            && self.peek().kind == Kind::Dot
            && self.eat(Kind::Dot)
            && self.eat(Kind::Dot)
    }

    fn steps(&mut self) -> Parsed<u32> {
        let word = self.word();
        if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.expected("a number of steps", SHAPES));
        }
        self.advance();
        Ok(word.parse().unwrap_or(u32::MAX))
    }

    /// The node for a bounded operator, with what it abbreviates.
    #[inline(never)]
    pub(super) fn expand(
        &mut self,
        operator: Prefix,
        bounds: Bounds,
        a: ExprId,
        span: Span,
    ) -> Parsed {
        let Bounds { first, last, strong } = bounds;
        self.spend(last.unwrap_or(first) as usize, span)?;
        self.marks_strength |= strong;
        let (step, join) = unfolding(operator, strong);
        let (whole, span) = (span, span.emptied());
        let mut meaning = if last.is_some() { a } else { self.apply(operator, false, a, span) };
        if let (Some(join), Some(last)) = (join, last) {
            for _ in first..last {
                let later = self.apply(step, strong, meaning, span);
                meaning = self.tree.push(Expr::Connective(join, a, later), span);
            }
        }
        for _ in 0..first {
            meaning = self.apply(step, strong, meaning, span);
        }
        Ok(self.tree.push(Expr::Abbreviation { meaning, operand: Some(a) }, whole))
    }
}
