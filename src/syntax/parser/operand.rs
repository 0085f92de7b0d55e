//! Operands: constants, brackets, negation and fixpoints.

use super::scope::Context;
use super::state::{Parsed, Parser};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Expr, Extremum, Modality, Prefix, Quantifier, Unary};
use crate::syntax::words::{binder, constant};

impl Parser<'_> {
    /// A formula that binds tighter than every binary operator.
    pub(super) fn operand(&mut self) -> Parsed {
        self.nested(|parser| match parser.token.kind {
            Kind::OpenRound => parser.brackets(),
            Kind::Not => parser.negation(),
            Kind::Word => parser.worded(),
            _ => parser.symbolic(),
        })
    }

    fn brackets(&mut self) -> Parsed {
        let opening = self.advance();
        if self.token.kind == Kind::CloseRound {
            self.advance();
            return self.next_step(opening);
        }
        let inner = match self.opens_system(opening) {
            true => self.system(Some(opening.span), Self::block)?,
            false => self.phrase()?.expr,
        };
        self.close(opening)?;
        Ok(inner)
    }

    fn negation(&mut self) -> Parsed {
        let first = self.advance();
        let mark = self.scope.mark();
        let operand = self.prefix_operand()?;
        self.scope.enclose(mark, Context::Negation);
        Ok(self.node(first, Expr::Not(operand)))
    }

    #[inline(never)]
    fn symbolic(&mut self) -> Parsed {
        match self.token.kind {
            Kind::True | Kind::False => {
                let token = self.advance();
                Ok(self.node(token, Expr::Constant(token.kind == Kind::True)))
            }
            Kind::Quoted => self.name(),
            Kind::Diamond | Kind::Box | Kind::OpenAngle | Kind::OpenSquare => self.modality(),
            Kind::Circle => {
                let circle = self.advance();
                self.next_step(circle)
            }
            Kind::ForAll | Kind::Exists if self.logic == Logic::Ctl => self.quantified(),
            Kind::ForAll | Kind::Exists if self.logic == Logic::CtlStar => {
                let quantifier = Quantifier::opening(self.word());
                let first = self.advance();
                self.prefix(first, Prefix::Quantifier(quantifier))
            }
            Kind::Minus => self.comparison()?.ok_or_else(|| self.expected_formula()),
            _ => Err(self.expected_formula()),
        }
    }

    /// What follows `()` or `○`, which starts at `first` and has been passed.
    #[inline(never)]
    fn next_step(&mut self, first: Token) -> Parsed {
        if !self.logic.has_paths() && self.logic != Logic::Ltmu {
            return Err(self.foreign(first.span.to(self.previous.span)));
        }
        self.prefix(first, Prefix::Future(Unary::Next))
    }

    #[inline(never)]
    fn worded(&mut self) -> Parsed {
        if !self.variables.is_empty()
            && let Some(comparison) = self.comparison()?
        {
            return Ok(comparison);
        }
        let word = self.word();
        if let Some(value) = self.constant() {
            let token = self.advance();
            return Ok(self.node(token, Expr::Constant(value)));
        }
        if let Some((kind, rest)) = self.at_binder() {
            return self.fixpoint(kind, rest);
        }
        match self.logic {
            logic if word == "not" && logic.is_temporal() && self.is_applied(self.token) => {
                self.negation()
            }
            Logic::Ltl | Logic::Ltlf => self.ltl_word(),
            Logic::CtlStar => self.ctl_star_word(),
            Logic::Ctl => self.ctl_word(),
            Logic::Lwb if matches!(word, "box" | "dia") => self.lwb_modality(),
            Logic::Mcf => self.mcf_word(),
            _ => self.name(),
        }
    }

    /// The constant that the current word is.
    #[inline(never)]
    fn constant(&mut self) -> Option<bool> {
        let word = self.word();
        let in_any_case = || word.to_ascii_lowercase().parse().ok();
        let value = match self.dialect {
            Some(Dialect::Spot | Dialect::Spin | Dialect::Smv) if matches!(word, "tt" | "ff") => {
                None
            }
            Some(Dialect::Spot) if word.len() <= "false".len() => {
                constant(word, self.logic).or_else(in_any_case)
            }
            _ => constant(word, self.logic),
        };
        value.filter(|_| !self.is_defined_digit(word) && !self.at_pltl_proposition())
    }

    fn is_defined_digit(&self, word: &str) -> bool {
        matches!(word, "0" | "1") && self.is_defined(word)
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

    /// A Greek word is a name, unless a variable and a dot show that its first letter is a binder.
    fn at_binder(&self) -> Option<(Extremum, usize)> {
        let (kind, rest) = binder(self.word())?;
        let next = self.peek();
        let binds = match rest {
            "" if self.word().is_ascii() && self.logic.has_fixpoints() => true,
            "" => next.is_name() && self.after(next).kind == Kind::Dot,
            _ => next.kind == Kind::Dot,
        };
        binds.then_some((kind, rest.len()))
    }

    /// `attached` is the length of the variable's name, if that is part of the current token.
    #[inline(never)]
    fn fixpoint(&mut self, kind: Extremum, attached: usize) -> Parsed {
        if !self.logic.has_fixpoints() {
            return Err(self.foreign(self.token.span));
        }
        let first = self.token;
        self.keep_suffix(attached);
        let name = self.new_name("a fixpoint variable")?;
        let parameters = self.parameters()?;
        if !self.eat(Kind::Dot) {
            return Err(self.expected_dot());
        }
        let binder = self.tree.binders.push(name.name(self.text).into_owned());
        let outer = self.scope.height();
        self.scope.bind(name.name(self.text), binder);
        let body = self.block()?.expr;
        self.scope.unwind(outer);
        let fixpoint = self.bound((kind, binder), parameters, body);
        Ok(self.node(first, fixpoint))
    }
}
