//! The prefix operators of LTL and CTL*, and the words that are made of them.

use super::precedence::{Class, Level};
use super::state::{Parsed, Parser, Topic};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::span::Span;
use crate::syntax::tree::{Binary, Expr, ExprId, Prefix, Quantifier, Unary};
use crate::syntax::words::{ctl_star_prefix, ltl_prefix, spot_prefix};

impl Parser<'_> {
    /// A word of LTL, on infinite or finite words.
    #[inline(never)]
    pub(super) fn ltl_word(&mut self) -> Parsed {
        let word = self.word();
        let spelled = match (word, self.dialect) {
            ("wX" | "WX", _) if self.logic == Logic::Ltlf => Some(Unary::WeakNext),
            ("always", Some(Dialect::Spin)) => Some(Unary::Globally),
            ("eventually", Some(Dialect::Spin)) => Some(Unary::Finally),
            ("next", Some(Dialect::Spin)) => Some(Unary::Next),
            _ => None,
        };
        if let Some(operator) = spelled.filter(|_| self.is_applied(self.token)) {
            let first = self.advance();
            return self.prefix(first, Prefix::Future(operator));
        }
        let is_operator = |letter| b"FGXYZOH".contains(&letter);
        let count = match self.dialect {
            _ if word.bytes().all(is_operator) && self.is_applied(self.token) => word.len(),
            Some(Dialect::Spot) => spot_prefix(word),
            Some(Dialect::Spin) if word.starts_with('X') => spot_prefix(word),
            _ => self.glued(ltl_prefix(word)),
        };
        if count == 0 { self.name() } else { self.letters(count) }
    }

    /// A word of CTL*.
    #[inline(never)]
    pub(super) fn ctl_star_word(&mut self) -> Parsed {
        let word = self.word();
        let count = if word.bytes().all(|letter| b"AEFGX".contains(&letter)) {
            if word.len() > 1 || self.is_applied(self.token) || ltl_prefix(word) > 0 {
                word.len()
            } else {
                0
            }
        } else if self.is_defined(word) {
            0
        } else {
            self.glued(ctl_star_prefix(word))
        };
        if count == 0 { self.name() } else { self.letters(count) }
    }

    /// The current word starts with `count` letters that could be operators. They are, if that is
    /// all of it or a small letter follows, which gets a warning. Otherwise this is zero.
    pub(super) fn glued(&mut self, count: usize) -> usize {
        let word = self.word();
        let (operators, rest) = word.split_at(count);
        if count == 0 || rest.is_empty() {
            return count;
        }
        if !rest.starts_with(char::is_lowercase) || self.dialect.is_some_and(|d| d != Dialect::Spot)
        {
            return 0;
        }
        let is_new = match self.logic {
            Logic::Ctl | Logic::CtlStar => self.is_new(Topic::Glued),
            _ => !self.warnings.iter().any(|warning| warning.span().of(self.text) == word),
        };
        if is_new {
            let message =
                format!("{} is read as {}", quote(word), quote(&format!("{operators} {rest}")));
            let reason = match self.logic {
                Logic::Ctl | Logic::CtlStar => "so is each word like it; a blank makes that clear",
                _ => "Spot reads it so too",
            };
            let hint = format!("{reason}; if {} is one atom, put it in double quotes", quote(word));
            self.warn(Fault::new(self.token.span, message, hint));
        }
        count
    }

    /// The first letters of the current word, each of which is an operator, and their operand.
    pub(super) fn letters(&mut self, count: usize) -> Parsed {
        let (start, word) = (self.token.span.start(), self.word());
        self.keep_suffix(word.len() - count);
        let mut operators = word.bytes().take(count).filter_map(Prefix::named).rev();
        let Some(last) = operators.next() else { return Err(self.expected_formula()) };
        let first = Token { kind: Kind::Word, span: Span::new(start + count - 1, start + count) };
        let mut expr = self.prefix(first, last)?;
        for (operator, at) in operators.zip((start..first.span.start()).rev()) {
            expr = self.apply(operator, false, expr, Span::new(at, self.previous.span.end()));
        }
        Ok(expr)
    }

    /// The bounds and the operand of an operator that starts at `first` and has been passed.
    #[inline(never)]
    pub(super) fn prefix(&mut self, first: Token, operator: Prefix) -> Parsed {
        if let Prefix::Quantifier(quantifier) = operator {
            let path = self.path()?;
            return Ok(self.node(first, Expr::Quantified(quantifier, path)));
        }
        let bounds = self.bounds(operator)?;
        let operand = self.prefix_operand()?;
        let span = first.span.to(self.previous.span);
        match bounds {
            Some(bounds) => self.expand(operator, bounds, operand, span),
            None => Ok(self.apply(operator, first.span.of(self.text) == "Ⓧ", operand, span)),
        }
    }

    /// The node for an operator. `strong` says that a "next" is marked so.
    pub(super) fn apply(
        &mut self,
        operator: Prefix,
        strong: bool,
        a: ExprId,
        span: Span,
    ) -> ExprId {
        let expr = match operator {
            Prefix::Quantifier(quantifier) => Expr::Quantified(quantifier, a),
            Prefix::Future(Unary::WeakNext) if self.logic != Logic::Ltlf => {
                Expr::Unary(Unary::Next, a)
            }
            Prefix::Future(operator) => Expr::Unary(operator, a),
            Prefix::Past(operator) => Expr::PastUnary(operator, a),
        };
        let id = self.tree.push(expr, span);
        self.marks_strength |= strong;
        if operator == Prefix::Future(Unary::Next) && self.logic == Logic::Ltlf && !strong {
            self.unmarked_nexts.push(id);
        }
        id
    }

    /// Where the strong "next" is marked, as in Spot's `X[!]`, the other is weak.
    pub(super) fn settle_nexts(&mut self) {
        if self.marks_strength || self.dialect == Some(Dialect::Spot) {
            for &id in &self.unmarked_nexts {
                if let Expr::Unary(operator, _) = &mut self.tree.exprs[id] {
                    *operator = Unary::WeakNext;
                }
            }
        }
    }

    /// What a prefix operator applies to.
    pub(super) fn prefix_operand(&mut self) -> Parsed {
        if self.dialect != Some(Dialect::MlSolver) {
            return self.operand();
        }
        let chain = self.chain(Class::Until.level(self.dialect))?;
        if chain.top.is_some() {
            self.warn_of_reach(chain);
        }
        Ok(chain.phrase.expr)
    }

    /// What a path quantifier of CTL* applies to. It may stand in square brackets, as in CTL.
    #[inline(never)]
    fn path(&mut self) -> Parsed {
        let is_bracket = matches!(self.token.kind, Kind::OpenRound | Kind::OpenSquare)
            && !matches!(self.peek().kind, Kind::CloseRound | Kind::CloseSquare);
        if !is_bracket || self.dialect == Some(Dialect::MlSolver) {
            return self.prefix_operand();
        }
        let opening = self.advance();
        let path = self.nested(|parser| parser.chain(Level::LOOSEST))?;
        self.close(opening)?;
        if path.buries_until {
            self.warn_of_buried_until(path);
        }
        Ok(path.phrase.expr)
    }

    /// Is a word applied to something? If not, even `A`, `O` or `not` is a name.
    pub(super) fn is_applied(&self, word: Token) -> bool {
        let next = self.after(self.long_name(word));
        let is_infix = Binary::named(next.span.of(self.text)).is_some()
            || self.infix(next).is_some_and(|infix| infix.span == next.span);
        self.starts_formula(next) && !(is_infix && self.starts_formula(self.after(next)))
    }

    /// A formula of CTL* that speaks of a path is about every path.
    pub(super) fn quantify_root(&mut self) {
        let root = self.tree.root;
        if self.tree.path_formulas()[root] {
            let span = self.tree.spans[root];
            self.tree.root = self.tree.push(Expr::Quantified(Quantifier::All, root), span);
            let message = "this has a temporal operator without a path quantifier";
            self.warn(Fault::new(span, message, "all of it is read as if under `A`"));
        }
    }
}
