//! Binary operators, by precedence climbing.

use super::scope::Context;
use super::state::{Parsed, Parser};
use crate::syntax::lexer::Kind;
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Binary, Connective, Expr, Phrase};

/// How tightly a binary operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Iff,
    Implies,
    Or,
    And,
    Until,
}

#[derive(Clone, Copy)]
pub(super) enum Infix {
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

impl Parser<'_> {
    pub(super) fn phrase(&mut self, loosest: Level) -> Parsed<Phrase> {
        let (first, mark) = (self.token.span, self.scope.mark());
        let mut left = Phrase { expr: self.operand()?, span: first.to(self.previous.span) };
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

    pub(super) fn infix(&self) -> Option<Infix> {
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
        let (a, b, span) = (left.expr, right.expr, left.span.to(right.span));
        let expr = match infix {
            Infix::Iff => Expr::Connective(Connective::Iff, a, b),
            Infix::Implies => Expr::Connective(Connective::Implies, a, b),
            Infix::Or => Expr::Connective(Connective::Or, a, b),
            Infix::And => Expr::Connective(Connective::And, a, b),
            Infix::Temporal(binary) => Expr::Binary(binary, a, b),
        };
        Phrase { expr: self.tree.push(expr, span), span }
    }
}
