//! Action labels, with constant arguments.

use std::borrow::Cow;

use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::Fault;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::words::constant;

impl<'a> Parser<'a> {
    /// One label of `.mu`, spelled so that equal actions have equal text.
    pub(super) fn label(&mut self) -> Parsed<Cow<'a, str>> {
        let mut label = self.action_name()?.name(self.text);
        if self.token.kind == Kind::OpenRound {
            self.arguments(label.to_mut())?;
        }
        Ok(label)
    }

    pub(super) fn action_name(&mut self) -> Parsed<Token> {
        if let Some(fault) = self.data_construct(self.token) {
            return Err(fault);
        }
        if !self.token.is_name() || constant(self.word(), self.logic).is_some() {
            let hint = "a modality holds a program such as `a`, `!a`, `true`, `a . b*` or `p?`";
            return Err(self.expected("an action", hint));
        }
        Ok(self.advance())
    }

    /// Appends a bracketed list of constants. An expression is refused: `f(1 + 1)` is `f(2)` in
    /// mCRL2, and to read them as two labels would give wrong answers.
    fn arguments(&mut self, label: &mut String) -> Parsed<()> {
        let opening = self.advance();
        label.push_str(opening.span.of(self.text));
        loop {
            self.nested(|parser| parser.argument(label))?;
            if !self.eat(Kind::Comma) {
                break;
            }
            label.push(',');
        }
        if !matches!(self.token.kind, Kind::CloseRound | Kind::CloseSquare | Kind::End) {
            return Err(self.not_constant());
        }
        self.close(opening)?;
        label.push_str(self.previous.span.of(self.text));
        Ok(())
    }

    fn argument(&mut self, label: &mut String) -> Parsed<()> {
        if self.token.kind == Kind::OpenSquare && self.peek().kind != Kind::CloseSquare {
            return self.arguments(label);
        }
        if self.eat(Kind::Box) || (self.eat(Kind::OpenSquare) && self.eat(Kind::CloseSquare)) {
            label.push_str("[]");
            return Ok(());
        }
        if self.eat(Kind::Minus) {
            label.push('-');
        }
        if self.token.kind != Kind::Word {
            return Err(self.not_constant());
        }
        label.push_str(self.advance().span.of(self.text));
        if self.token.kind == Kind::OpenRound { self.arguments(label) } else { Ok(()) }
    }

    fn not_constant(&self) -> Fault {
        self.bad_token().unwrap_or_else(|| {
            let message = format!("data expressions are not supported: found {}", self.found());
            let hint = "an argument is a name, a number, a list or a constructor applied to these";
            Fault::new(self.token.span, message, hint)
        })
    }
}
