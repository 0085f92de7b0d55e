//! The style of the PLTL benchmark files, in which `(ff)` is a proposition.
//!
//! Their generators put each proposition alone in brackets, as in `G ((a) | ( ~ (ff)))`, and write
//! the constants `True` and `False`. Elsewhere `tt` and `ff` are constants.

use super::state::Parser;
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::tree::Binary;
use crate::syntax::words::{constant, ltl_prefix};

impl Parser<'_> {
    /// Is the current word a `tt` or `ff` that names a proposition? Warns the first time.
    pub(super) fn at_pltl_proposition(&mut self) -> bool {
        if !self.logic.has_past() || !matches!(self.word(), "tt" | "ff") {
            return false;
        }
        if self.is_pltl.is_none() {
            let line = std::mem::replace(&mut self.text, self.all_text);
            self.is_pltl = Some(self.brackets_every_proposition());
            self.text = line;
            if self.is_pltl == Some(true) {
                let message = format!("{} is read as a proposition", quote(self.word()));
                let hint = "it stands alone in brackets, as all propositions of this PLTL text do; \
                            for the constants write `true` and `false`";
                self.warn(Fault::new(self.token.span, message, hint));
            }
        }
        self.is_pltl == Some(true)
    }

    /// Are there propositions other than `tt` and `ff`, and does each stand in brackets of its own?
    /// Those of `G(p)` belong to the operator.
    fn brackets_every_proposition(&self) -> bool {
        let (mut previous, mut token, mut others) = (None::<Token>, self.first, false);
        while token.kind != Kind::End {
            let (word, next) = (token.span.of(self.text), self.after(token));
            let in_question = matches!(word, "tt" | "ff");
            let is_operator = ltl_prefix(word) == word.len()
                || (word != "V" && Binary::named(word).is_some())
                || self.is_applied(token);
            let is_other = !is_operator && constant(word, self.logic).is_none();
            if token.is_name() && (in_question || is_other) {
                let opens = |bracket: Token| {
                    bracket.kind == Kind::OpenRound
                        && !self.text[..bracket.span.start()].ends_with(char::is_alphanumeric)
                };
                if !previous.is_some_and(opens) || next.kind != Kind::CloseRound {
                    return false;
                }
                others |= is_other;
            }
            (previous, token) = (Some(token), next);
        }
        others
    }
}
