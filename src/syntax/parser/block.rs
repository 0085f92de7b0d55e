//! A whole text, and the definitions, declarations and equations that stand before a formula.

use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::tree::{Connective, Definition, Expr, Phrase};

impl Parser<'_> {
    pub(super) fn whole(&mut self) -> Parsed<()> {
        if self.logic == Logic::Mcf {
            self.sections()?;
            self.eat_word("form");
        }
        self.find_equations();
        let block = if self.tree.source.is_conjoined() { Self::lines } else { Self::block };
        self.tree.root = self.system(None, block)?;
        if self.eat(Kind::Semicolon) && self.logic == Logic::Mcf {
            self.sections()?;
        }
        if self.token.kind != Kind::End {
            return Err(self.expected_operator("the end of the formula"));
        }
        self.settle_nexts();
        if self.logic == Logic::CtlStar {
            self.quantify_root();
        }
        self.refuse_capture()?;
        self.check_systems()?;
        self.scope.check_polarity(self.text)
    }

    /// Definitions, and the formula in which they hold.
    pub(super) fn block(&mut self) -> Parsed<Phrase> {
        let outer = self.scope.height();
        self.preamble(outer)?;
        let body = match self.last_macro() {
            Some(body) => body,
            None => self.phrase()?,
        };
        self.scope.unwind(outer);
        Ok(body)
    }

    #[inline(never)]
    fn preamble(&mut self, outer: usize) -> Parsed<()> {
        loop {
            if self.word() == "let" && self.peek().is_name() {
                self.advance();
                self.definition(outer)?;
            } else if self.depth == 0 && self.at_macro() {
                self.definition(outer)?;
            } else if self.depth == 0 && self.at_declaration() {
                self.declaration()?;
            } else if !self.equation()? {
                return Ok(());
            }
        }
    }

    /// `name = formula;`
    fn definition(&mut self, outer: usize) -> Parsed<()> {
        self.token = self.long_name(self.token);
        let name = self.new_name("a definition")?;
        self.eat(Kind::Colon);
        if !self.eat(Kind::Equals) {
            return Err(self.expected("`=`", "a definition is written `let name = formula;`"));
        }
        let start = self.scope.mark();
        let body = self.phrase()?;
        if !self.eat(Kind::Semicolon) {
            return Err(self.expected_operator("the `;` that ends a definition"));
        }
        let (name, span) = (name.name(self.text), name.span);
        if self.variables.contains_key(&*name) || self.has_equation(&name) {
            let message = format!("{} is already a variable", quote(&name));
            return Err(Fault::new(span, message, "give each definition its own name"));
        }
        let id = self.tree.definitions.push(Definition { name: name.to_string(), span, body });
        self.scope.define(name, span, id, start, outer)
    }

    /// The conjunction of one formula a line. Definitions may stand between them.
    fn lines(&mut self) -> Parsed<Phrase> {
        self.preamble(0)?;
        let mut all = self.line()?;
        loop {
            self.preamble(0)?;
            if self.token.kind == Kind::End {
                return Ok(all);
            }
            let line = self.line()?;
            let span = all.span.to(line.span);
            let both = Expr::Connective(Connective::And, all.expr, line.expr);
            all = Phrase { expr: self.tree.push(both, span), span };
        }
    }

    fn line(&mut self) -> Parsed<Phrase> {
        let goes_on = |last: Token, next: Token| {
            next.kind != Kind::End && !self.text[last.span.end()..next.span.start()].contains('\n')
        };
        let tokens = std::iter::successors(Some(self.token), |&last| {
            Some(self.after(last)).filter(|&next| goes_on(last, next))
        });
        self.text = &self.text[..tokens.last().unwrap_or(self.token).span.end()];
        let line = self.phrase()?;
        self.eat(Kind::Semicolon);
        if self.token.kind != Kind::End {
            return Err(self.expected_operator("the end of the line"));
        }
        (self.text, self.token) = (self.all_text, self.previous);
        self.advance();
        Ok(line)
    }
}
