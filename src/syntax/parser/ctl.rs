//! CTL, in which each temporal operator stands directly under its own path quantifier.

use super::state::{Parsed, Parser};
use crate::syntax::lexer::Kind;
use crate::syntax::tree::{Binary, Expr, Quantifier, Unary};
use crate::syntax::words::ctl_prefix;

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn ctl_word(&mut self) -> Parsed {
        let word = self.word();
        let pairs = ctl_prefix(word);
        let count = match &word[pairs..] {
            "A" | "E" if pairs == 0 && self.is_applied(self.token) => return self.quantified(),
            "" | "A" | "E" => pairs,
            _ if self.is_defined(word) => 0,
            _ => self.glued(pairs),
        };
        if count == 0 { self.name() } else { self.letters(count) }
    }

    /// A path quantifier that is a token of its own, and its path formula.
    pub(super) fn quantified(&mut self) -> Parsed {
        let quantifier = Quantifier::opening(self.word());
        let first = self.advance();
        let path = self.path_formula()?;
        Ok(self.node(first, Expr::Quantified(quantifier, path)))
    }

    fn path_formula(&mut self) -> Parsed {
        if let Some(unary) = self.path_operator() {
            let first = self.advance();
            let operand = self.operand()?;
            return Ok(self.node(first, Expr::Unary(unary, operand)));
        }
        if !matches!(self.token.kind, Kind::OpenRound | Kind::OpenSquare) {
            return Err(self.not_ctl());
        }
        let opening = self.advance();
        let is_unary = self.path_operator().is_some() && self.is_applied(self.token);
        let path = if is_unary || self.at_doubled_bracket() {
            let path = self.nested(Self::path_formula)?;
            if self.infix(self.token).is_some() || Binary::named(self.word()).is_some() {
                return Err(self.not_ctl());
            }
            path
        } else {
            let left = self.phrase()?;
            let Some(binary) = Binary::named(self.word()) else {
                return Err(self.expected_until(opening));
            };
            self.advance();
            let right = self.phrase()?;
            self.tree.push(Expr::Binary(binary, left.expr, right.expr), left.span.to(right.span))
        };
        self.close(opening)?;
        Ok(path)
    }

    fn at_doubled_bracket(&mut self) -> bool {
        let closes = |kind| matches!(kind, Kind::CloseRound | Kind::CloseSquare);
        self.token.kind == Kind::OpenRound
            && self.lookahead.after_match(self.text, self.token).is_some_and(closes)
    }

    fn path_operator(&self) -> Option<Unary> {
        match (self.token.kind, self.word().as_bytes()) {
            (Kind::Circle, _) => Some(Unary::Next),
            (Kind::Diamond, _) => Some(Unary::Finally),
            (Kind::Box, _) => Some(Unary::Globally),
            (_, &[letter]) => Unary::named(letter),
            _ => None,
        }
    }
}
