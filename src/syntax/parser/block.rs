//! A whole text, and the definitions that stand before a formula.

use super::infix::Level;
use super::state::{Parsed, Parser};
use crate::syntax::lexer::Kind;
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Definition, Phrase};

impl Parser<'_> {
    pub(super) fn whole(&mut self) -> Parsed<()> {
        if self.logic == Logic::Mcf {
            self.skip_declarations()?;
            self.eat_word("form");
        }
        self.tree.root = self.block()?.expr;
        if self.eat(Kind::Semicolon) && self.logic == Logic::Mcf {
            self.skip_declarations()?;
        }
        if self.token.kind != Kind::End {
            return Err(self.expected_operator("the end of the formula"));
        }
        self.scope.check_polarity(self.text)
    }

    /// Definitions, and the formula in which they hold.
    pub(super) fn block(&mut self) -> Parsed<Phrase> {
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
        let (name, span) = (name.name(self.text), name.span);
        let id = self.tree.definitions.push(Definition { name: name.to_string(), span, body });
        self.scope.define(name, span, id, start, outer)
    }
}
