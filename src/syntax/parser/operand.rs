//! Operands: names, constants, brackets, negation and fixpoints.

use super::infix::Level;
use super::scope::{Context, Meaning};
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Expr, Extremum, Unary};
use crate::syntax::words::{binder, constant, is_keyword};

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
        let inner = self.phrase(Level::Iff)?;
        self.close(opening)?;
        Ok(inner.expr)
    }

    fn negation(&mut self) -> Parsed {
        let first = self.advance();
        let mark = self.scope.mark();
        let operand = self.operand()?;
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
            _ => Err(self.expected_formula()),
        }
    }

    /// What follows `()` or `○`, which starts at `first` and has been passed.
    #[inline(never)]
    fn next_step(&mut self, first: Token) -> Parsed {
        if !matches!(self.logic, Logic::Ltl | Logic::Ltmu) {
            return Err(self.foreign(first.span.to(self.previous.span)));
        }
        let operand = self.operand()?;
        Ok(self.node(first, Expr::Unary(Unary::Next, operand)))
    }

    #[inline(never)]
    fn worded(&mut self) -> Parsed {
        let word = self.word();
        if let Some(value) = constant(word, self.logic) {
            if self.at_pltl_proposition() {
                return self.name();
            }
            let token = self.advance();
            return Ok(self.node(token, Expr::Constant(value)));
        }
        if let Some((kind, rest)) = self.at_binder() {
            return self.fixpoint(kind, rest);
        }
        match self.logic {
            Logic::Ltl => self.ltl_word(),
            Logic::Ctl => self.ctl_word(),
            Logic::Lwb if matches!(word, "box" | "dia") => self.lwb_modality(),
            _ => self.name(),
        }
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
        if !self.eat(Kind::Dot) {
            return Err(self.expected_dot());
        }
        let binder = self.tree.binders.push(name.name(self.text).into_owned());
        let outer = self.scope.height();
        self.scope.bind(name.name(self.text), binder);
        let body = self.block()?.expr;
        self.scope.unwind(outer);
        Ok(self.node(first, Expr::Fix(kind, binder, body)))
    }

    /// The name that a binder or a definition introduces.
    pub(super) fn new_name(&mut self, role: &str) -> Parsed<Token> {
        if !self.token.is_name() || is_keyword(self.word(), self.logic) {
            let hint = "a name has letters, digits and `_`, or stands in double quotes";
            return Err(self.expected(&format!("the name of {role}"), hint));
        }
        Ok(self.advance())
    }

    /// A variable, a defined name or a proposition.
    #[inline(never)]
    pub(super) fn name(&mut self) -> Parsed {
        let token = self.advance();
        let name = token.name(self.text);
        let expr = match self.scope.mention(&name, token.span) {
            Some(Meaning::Proposition(atom, _)) => Expr::Atom(atom),
            Some(Meaning::Variable { variable, .. }) => Expr::Variable(variable),
            Some(Meaning::Definition { definition, .. }) => Expr::Defined(definition),
            None if self.logic == Logic::Mcf => return Err(self.unbound(token)),
            None if token.span.of(self.text) == "let" && self.token.is_name() => {
                let message = format!("{} is defined too late", quote(self.word()));
                let hint = "definitions stand before the formula";
                return Err(Fault::new(token.span, message, hint));
            }
            None => {
                let atom = self.tree.atoms.push(name.to_string());
                self.scope.add_proposition(name, token, atom);
                Expr::Atom(atom)
            }
        };
        Ok(self.node(token, expr))
    }
}
