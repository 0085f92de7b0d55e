//! Operands: names, constants, brackets, negation and fixpoints.

use super::scope::{Context, Meaning};
use super::temporal::{Path, Unary};
use super::{Level, Parsed, Parser};
use crate::formula::{Fixpoint, Term};
use crate::syntax::Logic;
use crate::syntax::conjuncts::Layout;
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};

/// Must a name be quoted to be read as one in a language with fixpoints?
pub(in crate::syntax) fn is_keyword(word: &str, logic: Logic) -> bool {
    constant(word, logic).is_some() || matches!(word, "mu" | "nu" | "let")
}

pub(super) fn constant(word: &str, logic: Logic) -> Option<bool> {
    let temporal = matches!(logic, Logic::Ctl | Logic::Ltl | Logic::Ltmu);
    match word {
        "true" => Some(true),
        "false" => Some(false),
        "tt" | "ff" if logic != Logic::Mcf => Some(word == "tt"),
        "True" | "TRUE" if temporal => Some(true),
        "False" | "FALSE" if temporal => Some(false),
        _ => None,
    }
}

/// The fixpoint that a word starts with, and the rest of the word: `μX` is one token.
fn binder(word: &str) -> Option<(Fixpoint, &str)> {
    match word {
        "mu" => Some((Fixpoint::Mu, "")),
        "nu" => Some((Fixpoint::Nu, "")),
        _ if word.as_bytes().first().is_none_or(u8::is_ascii) => None,
        _ => match word.strip_prefix(['μ', 'µ', '𝜇', '𝛍', '𝝁']) {
            Some(rest) => Some((Fixpoint::Mu, rest)),
            None => word.strip_prefix(['ν', '𝜈', '𝛎', '𝝂']).map(|rest| (Fixpoint::Nu, rest)),
        },
    }
}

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
        self.record(opening.span.to(self.previous.span), Layout::Brackets(inner));
        Ok(inner.term)
    }

    fn negation(&mut self) -> Parsed {
        self.advance();
        let mark = self.scope.mark();
        let operand = self.operand()?;
        self.scope.enclose(mark, Context::Negation);
        Ok(self.terms.not(operand))
    }

    #[inline(never)]
    fn symbolic(&mut self) -> Parsed {
        match self.token.kind {
            Kind::True | Kind::False => {
                let value = self.advance().kind == Kind::True;
                Ok(self.terms.constant(value))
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
        Ok(self.unary(Path::Only, Unary::Next, operand))
    }

    #[inline(never)]
    fn worded(&mut self) -> Parsed {
        let word = self.word();
        if let Some(value) = constant(word, self.logic) {
            if self.at_pltl_proposition() {
                return self.name();
            }
            self.advance();
            return Ok(self.terms.constant(value));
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
    fn at_binder(&self) -> Option<(Fixpoint, usize)> {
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
    fn fixpoint(&mut self, kind: Fixpoint, attached: usize) -> Parsed {
        if !self.logic.has_fixpoints() {
            return Err(self.foreign(self.token.span));
        }
        self.keep_suffix(attached);
        let name = self.new_name("a fixpoint variable")?;
        if !self.eat(Kind::Dot) {
            return Err(self.expected_dot());
        }
        let variable = self.terms.variables.push(name.name(self.text).into_owned());
        let (outer, occurrence) = (self.scope.height(), self.terms.add(Term::Var(variable)));
        self.scope.bind(name.name(self.text), variable, occurrence);
        let body = self.block()?.term;
        self.scope.unwind(outer);
        Ok(self.terms.add(Term::Fix(kind, variable, body)))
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
        match self.scope.mention(&name, token.span) {
            Some(Meaning::Proposition(term, _) | Meaning::Variable { term, .. }) => Ok(term),
            Some(Meaning::Definition { name, body, .. }) => {
                self.record(token.span, Layout::Defined(name, body));
                Ok(body.term)
            }
            None if self.logic == Logic::Mcf => Err(self.unbound(token)),
            None if token.span.of(self.text) == "let" && self.token.is_name() => {
                let message = format!("{} is defined too late", quote(self.word()));
                Err(Fault::new(token.span, message, "definitions stand before the formula"))
            }
            None => {
                let atom = self.terms.atoms.intern(name.to_string());
                let term = self.terms.add(Term::Atom(atom));
                self.scope.add_proposition(name, token, term);
                Ok(term)
            }
        }
    }
}
