//! MLSolver's definitions, `#name := formula;`. Elsewhere `#` starts a comment.

use rustc_hash::FxHashSet;

use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::tree::Phrase;

impl Parser<'_> {
    pub(super) fn at_macro(&self) -> bool {
        self.word().starts_with('#') && self.peek().kind == Kind::Colon
    }

    /// Does the text open with the head of a definition, perhaps with parameters?
    pub(super) fn opens_with_macro(&self) -> bool {
        let line = self.text[self.token.span.start()..].lines().next().unwrap_or_default();
        self.word().starts_with('#')
            && (self.at_macro() || (self.peek().kind == Kind::OpenRound && line.contains(":=")))
    }

    /// MLSolver takes the formula from its command line, so a file may hold only definitions.
    /// The last is then the formula.
    #[inline(never)]
    pub(super) fn last_macro(&mut self) -> Option<Phrase> {
        if self.token.kind != Kind::End || self.depth > 0 {
            return None;
        }
        let last = self
            .tree
            .definitions
            .values()
            .last()
            .filter(|last| last.name.starts_with('#'))?
            .clone();
        if self.tree.definitions.len() > 1 {
            let message = format!(
                "there are only definitions, so the last is the formula: {}",
                quote(&last.name)
            );
            self.warn(Fault::new(last.span, message, "to choose one, write its name at the end"));
        }
        Some(last.body)
    }

    #[cold]
    pub(super) fn undefined_macro(&self, name: Token) -> Fault {
        let shown = quote(name.span.of(self.text));
        if self.token.kind == Kind::OpenRound {
            let message =
                format!("MLSolver's definitions with parameters are not supported: {shown}");
            return Fault::new(name.span, message, "write out the instance that is meant");
        }
        let hint = "in MLSolver's dialect `#name := formula;` stands before the uses of `#name`, \
                    and a comment starts with `//`";
        Fault::new(name.span, format!("{shown} is not defined"), hint)
    }

    /// MLSolver puts in the text of a definition, so that a fixpoint around its use can bind its
    /// variables. Here they would be propositions.
    pub(super) fn refuse_capture(&self) -> Parsed<()> {
        if self.dialect != Some(Dialect::MlSolver) {
            return Ok(());
        }
        let bound: FxHashSet<_> = self.tree.binders.values().map(String::as_str).collect();
        let mut free = self.scope.free.iter().map(|free| free.token.span);
        free.find(|span| bound.contains(span.of(self.text))).map_or(Ok(()), |span| {
            let message =
                format!("{} stands outside the fixpoint that binds it", quote(span.of(self.text)));
            Err(Fault::new(span, message, "a definition must bind its own variables"))
        })
    }
}
