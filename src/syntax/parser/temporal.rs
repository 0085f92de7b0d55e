//! The operators of LTL, CTL and the LWB logics.

use super::infix::Level;
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::span::Span;
use crate::syntax::tree::{Binary, Expr, ExprId, Modality, Quantifier, Unary};
use crate::syntax::words::{ctl_prefix, ltl_prefix};

impl Parser<'_> {
    #[inline(never)]
    pub(super) fn ltl_word(&mut self) -> Parsed {
        let word = self.word();
        let (operators, rest) = word.split_at(ltl_prefix(word));
        if operators.is_empty() || rest.starts_with(|c: char| !c.is_lowercase()) {
            return self.name();
        }
        if !rest.is_empty() {
            self.warn_of_split(operators, rest);
        }
        self.letters(operators.len())
    }

    /// The first letters of the current word, each of which is an operator, and their operand.
    fn letters(&mut self, count: usize) -> Parsed {
        let (first, word) = (self.token, self.word());
        self.keep_suffix(word.len() - count);
        let operand = self.operand()?;
        Ok(self.apply_letters(first, &word[..count], operand))
    }

    #[inline(never)]
    fn apply_letters(&mut self, first: Token, letters: &str, operand: ExprId) -> ExprId {
        letters.bytes().enumerate().rev().fold(operand, |operand, (at, letter)| {
            let expr = match Unary::named(letter) {
                Some(unary) => Expr::Unary(unary, operand),
                None => Expr::Quantified(Quantifier::opening(&letters[at..]), operand),
            };
            self.tree.push(expr, Span::new(first.span.start() + at, self.previous.span.end()))
        })
    }

    #[cold]
    fn warn_of_split(&mut self, operators: &str, rest: &str) {
        let word = quote(self.word());
        let message = format!("{word} is read as {}", quote(&format!("{operators} {rest}")));
        let hint = format!("Spot reads it so too; if {word} is one atom, put it in double quotes");
        if !self.warnings.iter().any(|warning| warning.span().of(self.text) == self.word()) {
            self.warn(Fault::new(self.token.span, message, hint));
        }
    }

    #[inline(never)]
    pub(super) fn ctl_word(&mut self) -> Parsed {
        let word = self.word();
        let quantifies = match word.len() - ctl_prefix(word) {
            0 => true,
            1 if word.ends_with(['A', 'E']) => word.len() > 1 || self.is_applied(),
            _ => false,
        };
        if quantifies { self.quantified() } else { self.name() }
    }

    /// Is the current word applied to something? If not, even `A` or `F` is a proposition.
    fn is_applied(&self) -> bool {
        let next = self.peek();
        let is_infix = Binary::named(next.span.of(self.text)).is_some();
        self.starts_formula(next) && !(is_infix && self.starts_formula(self.after(next)))
    }

    /// A path quantifier and its path formula. The quantifier may be the start of a word.
    pub(super) fn quantified(&mut self) -> Parsed {
        if ctl_prefix(self.word()) > 0 {
            return self.letters(ctl_prefix(self.word()));
        }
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
        let path = if self.at_doubled_bracket()
            || (self.path_operator().is_some() && self.is_applied())
        {
            let path = self.nested(Self::path_formula)?;
            if self.infix().is_some() || Binary::named(self.word()).is_some() {
                return Err(self.not_ctl());
            }
            path
        } else {
            let left = self.phrase(Level::Iff)?;
            let Some(binary) = Binary::named(self.word()) else {
                return Err(self.expected_until(opening));
            };
            self.advance();
            let right = self.phrase(Level::Iff)?;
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

    /// `box` or `dia`.
    #[inline(never)]
    pub(super) fn lwb_modality(&mut self) -> Parsed {
        let is_box = self.word() == "box" || self.token.kind == Kind::Box;
        let modality = if is_box { Modality::Box } else { Modality::Diamond };
        let first = self.advance();
        let operand = self.operand()?;
        Ok(self.node(first, Expr::Step(modality, operand)))
    }
}
