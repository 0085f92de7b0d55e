//! What the parser says when it cannot go on, and which other language the text may be in.

use super::state::Parser;
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::dialect::Dialect;
use crate::syntax::format::{foreign, has_lwb_header};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::source::Source;
use crate::syntax::span::Span;
use crate::syntax::tree::{Binary, PastBinary};
use crate::syntax::words::{ctl_prefix, ltl_prefix};

const CTL_STAR: &str = "in CTL each of `X F G U R W` stands directly under its own `A` or `E`; \
                        for CTL*, try `--logic ctlstar`";
const SPIN_WORDS: &str = "Spin's words for the operators need `--logic ltl --dialect spin`";
const NO_DATA: &str = "`--logic mcf` reads finite data; here, write out each instance";

/// If the text is a formula of another language than `logic`, says so in the hint.
pub(crate) fn suggest_logic(
    fault: Fault,
    source: &Source,
    span: Span,
    logic: Logic,
    dialect: Option<Dialect>,
) -> Fault {
    let reads = |&other: &Logic| match other {
        _ if other == logic => false,
        Logic::Hoa => false,
        Logic::Lwb => has_lwb_header(span.of(source.text())),
        _ => Parser::new(source, span, other, dialect).whole().is_ok(),
    };
    match Logic::ALL.iter().copied().find(reads) {
        Some(other) => fault.with_hint(format!(
            "this was read as {}, but it fits {}: try `--logic {other}`",
            logic.title(),
            other.title()
        )),
        None => fault,
    }
}

impl Parser<'_> {
    /// Says what else the text may be: a file of another tool, or a formula of another logic.
    pub(super) fn with_advice(&self, fault: Fault, span: Span) -> Fault {
        let source = &self.tree.source;
        if let Some(format) = foreign(source.name(), source.text()) {
            let message = format!("this looks like {}, not a formula", format.name);
            return Fault::new(fault.span(), message, format.advice);
        }
        // A word such as `G` that lacks its operand would pass for a proposition in another
        // language, and `and` for an operator. Neither shows that language to be meant.
        let before = self.previous.span.of(self.text);
        let dangles = self.previous.kind == Kind::Word && !self.starts_formula(self.token);
        let is_spelling =
            before == "not" || matches!(self.word(), "and" | "or" | "implies" | "xor" | "^");
        if dangles || is_spelling || self.depth >= Source::MAX_DEPTH || self.logic == Logic::Lwb {
            return fault;
        }
        suggest_logic(fault, source, span, self.logic, self.dialect)
    }

    #[cold]
    pub(super) fn too_deep(&self) -> Fault {
        let message = format!("the formula is nested more than {} deep", Source::MAX_DEPTH);
        Fault::new(
            self.token.span,
            message,
            "each bracket and operator counts; name parts with `let`",
        )
    }

    #[cold]
    pub(super) fn expected(&self, what: &str, hint: &str) -> Fault {
        self.bad_token().unwrap_or_else(|| {
            // The end of the text is shown just after the last token, not on an empty last line.
            let end = self.previous.span.end();
            let span =
                if self.token.kind == Kind::End { Span::new(end, end) } else { self.token.span };
            Fault::new(span, format!("expected {what}, found {}", self.found()), hint)
        })
    }

    pub(super) fn found(&self) -> String {
        match self.token.kind {
            Kind::End if self.text.len() < self.all_text.len() => "the end of the line".into(),
            Kind::End => "the end of the input".into(),
            _ => quote(self.word()),
        }
    }

    #[cold]
    pub(super) fn expected_formula(&self) -> Fault {
        if self.token.kind == Kind::End && self.previous.kind == Kind::End {
            let hint = "the input is empty or has only comments; write a formula, such as `true`";
            return Fault::new(self.previous.span, "there is no formula", hint);
        }
        let hint = match (self.previous.kind, self.token.kind) {
            (Kind::Semicolon, Kind::End) => {
                "after the definitions comes the formula that uses them"
            }
            (_, Kind::ForAll | Kind::Exists) => return self.foreign(self.token.span),
            (_, Kind::Minus) => "negation is written `!`",
            (Kind::Word, _) => "the word before is an operator here; to use it as a name, quote it",
            _ => "an operand is missing here",
        };
        self.expected("a formula", hint)
    }

    #[cold]
    pub(super) fn expected_dot(&self) -> Fault {
        if self.token.kind == Kind::OpenRound && self.after(self.peek()).kind == Kind::Colon {
            let message = "fixpoint variables with data parameters are not supported";
            return Fault::new(self.previous.span.to(self.token.span), message, NO_DATA);
        }
        let hint = match self.token.kind {
            Kind::Equals if self.logic != Logic::Mcf => {
                "an equation `mu X = formula;` stands before the formula, \
                 at the start of the text or of round brackets"
            }
            _ => "a fixpoint is written `mu X. formula` or `nu X. formula`",
        };
        self.expected("`.`", hint)
    }

    #[cold]
    pub(super) fn expected_until(&self, opening: Token) -> Fault {
        match self.token.kind {
            Kind::CloseRound | Kind::CloseSquare => self.not_ctl(),
            _ => self.unclosed(opening, "`U`, `R` or `W`"),
        }
    }

    #[cold]
    pub(super) fn not_ctl(&self) -> Fault {
        self.expected("one temporal operator under the path quantifier", CTL_STAR)
    }

    #[cold]
    pub(super) fn unclosed(&self, opening: Token, closing: &str) -> Fault {
        let (bracket, found) = (quote(opening.span.of(self.text)), self.found());
        match self.token.kind {
            Kind::End | Kind::Semicolon | Kind::CloseRound | Kind::CloseSquare => {
                let hint = format!("expected {closing} before {found}");
                Fault::new(opening.span, format!("this {bracket} is not closed"), hint)
            }
            _ => self.expected_operator(closing),
        }
    }

    /// A formula is complete, and what follows neither continues nor ends it.
    #[cold]
    pub(super) fn expected_operator(&self, or: &str) -> Fault {
        let bad = self.bad_token().filter(|_| !matches!(self.word(), "≠" | "≤" | "≥"));
        let known = bad.or_else(|| self.data_construct(self.previous));
        known.or_else(|| self.foreign_operator()).unwrap_or_else(|| {
            let gap = &self.text[self.previous.span.end()..self.token.span.start()];
            let before = self.previous.span.of(self.text);
            let hint = match (self.token.kind, self.word()) {
                (Kind::CloseRound | Kind::CloseSquare, _) => "no bracket is open here",
                (Kind::End, _) => "after the definitions comes the formula that uses them",
                (_, "let") => "each definition ends with `;`, and all stand before the formula",
                (_, "and" | "or" | "implies" | "iff" | "AND" | "OR" | "v") => {
                    "the connectives are written `&`, `|`, `->` and `<->`"
                }
                (_, "xor") => "write exclusive or as `!(a <-> b)`",
                (_, "xnor") => "`xnor` is `<->`, or needs `--dialect smv`",
                (_, "until" | "stronguntil" | "weakuntil" | "release" | "equivalent") => SPIN_WORDS,
                _ if matches!(before, "always" | "eventually" | "next") => SPIN_WORDS,
                _ if before == "var" && self.logic.is_temporal() => {
                    "declarations such as `var level: 0..4;` stand before the formula"
                }
                (Kind::Minus, _) if self.peek().kind == Kind::Minus => {
                    "a comment starts with `#`, or with `--` under `--dialect smv`"
                }
                (_, "AU" | "EU") => "until is written `A(p U q)` or `E(p U q)`",
                (Kind::Minus | Kind::Dot, _) => "put a name with this character in double quotes",
                _ if matches!(before, "not" | "NOT") => "negation is `!`",
                _ if gap.contains('\n') || self.previous.kind == Kind::Semicolon => {
                    "a file holds one formula: join its parts with `&`; if each line is a formula, \
                     `--conjoin` reads their conjunction, and `batch --lines` decides each"
                }
                _ => "join two formulas with an operator such as `&`",
            };
            self.expected(&format!("an operator or {or}"), hint)
        })
    }

    /// A word that was taken for a proposition, or a token here, is an operator of another logic.
    fn foreign_operator(&self) -> Option<Fault> {
        let (before, word) = (self.previous.span.of(self.text), self.word());
        let prefix = self.previous.kind == Kind::Word && self.starts_formula(self.token);
        let consists_of = |letters: &str| before.chars().all(|c| letters.contains(c));
        let past = |span: Span| {
            let operator = quote(span.of(self.text));
            let message =
                format!("{operator} is a past operator, which {} lacks", self.logic.title());
            Fault::new(span, message, "`--logic ltl` and `--logic ltlf` read `Y Z O H S T`")
        };
        let compares = match self.token.kind {
            Kind::Equals | Kind::CloseAngle | Kind::Plus | Kind::Star => true,
            Kind::Not => self.peek().kind == Kind::Equals,
            Kind::OpenAngle => {
                self.peek().span.of(self.text).starts_with(|c| c == '=' || char::is_numeric(c))
            }
            _ => false,
        };
        if self.logic == Logic::Mcf && matches!(self.token.kind, Kind::Plus | Kind::Star) {
            let message = format!("quantitative formulas are not supported: {}", quote(word));
            Some(Fault::new(self.token.span, message, "data is computed with inside `val( )`"))
        } else if (compares || matches!(word, "≠" | "≤" | "≥")) && self.previous.is_name() {
            Some(self.undeclared())
        } else if PastBinary::named(word).is_some() && self.starts_formula(self.peek()) {
            Some(past(self.token.span))
        } else if prefix && matches!(before, "wX" | "WX") {
            let message = format!("{} is the weak \"next\" of finite words", quote(before));
            Some(Fault::new(self.previous.span, message, "try `--logic ltlf`"))
        } else if Binary::named(word).is_some() {
            Some(self.foreign(self.token.span))
        } else if prefix && consists_of("AEFGX") {
            Some(self.foreign(self.previous.span))
        } else {
            (prefix && consists_of("YZOHFGX") && !self.logic.has_past())
                .then(|| past(self.previous.span))
        }
    }

    /// The name before is compared or computed with, but is no variable.
    fn undeclared(&self) -> Fault {
        let name = self.previous.span.of(self.text);
        let declaration = self.logic.is_temporal().then(|| self.likely_declaration(name)).flatten();
        let (message, hint) = match declaration {
            Some(line)
                if !self.variables.contains_key(name) && !name.starts_with(char::is_numeric) =>
            {
                (
                    format!("data needs a declaration, and {} has none", quote(name)),
                    format!("put a line such as `{line}` before the formula"),
                )
            }
            _ => (
                format!("this use of data is not supported: found {}", self.found()),
                match self.logic.is_temporal() {
                    true => "a variable that `var` declares is compared with a value or a variable",
                    false => "to treat a comparison as one proposition, quote it: `\"x > 0\"`",
                }
                .to_owned(),
            ),
        };
        Fault::new(self.token.span, message, hint)
    }

    /// An operator that this language does not have.
    #[cold]
    pub(super) fn foreign(&self, span: Span) -> Fault {
        let operator = span.of(self.text);
        let quantifies = ctl_prefix(operator) > 0 || operator.starts_with(['A', 'E', '∀', '∃']);
        let temporal = ltl_prefix(operator) > 0 || Binary::named(operator).is_some();
        let hint = match self.logic {
            Logic::Ctl if temporal || quantifies => CTL_STAR,
            Logic::Ctl if operator == "[" && self.token.kind == Kind::Word => {
                "bounds need `--logic ctlstar`, and actions `--logic mu`"
            }
            logic if logic.has_paths() && operator == "[" => {
                "only `X`, `F`, `G` and their past forms take bounds; actions need `--logic mu`"
            }
            Logic::Ltl | Logic::Ltlf if quantifies => "for CTL*, try `--logic ctlstar`",
            Logic::Ltl | Logic::Ltlf | Logic::CtlStar => {
                "`--logic ltmu` has fixpoints over words, and `--logic mu` has actions"
            }
            Logic::Ltmu => {
                "write next as `()`, and the rest with `mu` and `nu`; or try `--logic ltl`"
            }
            _ if quantifies => "try `--logic ctl` or `--logic ctlstar`",
            _ if temporal => "try `--logic ltl`, or `--logic ctl` under `A` or `E`",
            Logic::Ctl => {
                "`--logic mu` has fixpoints and actions, and `--logic ltl` has `[]` and `()`"
            }
            _ => "`()` is next in `--logic ltl` and `--logic ltmu`; here a step is `<>` or `[]`",
        };
        let mut message =
            format!("{} is not an operator of {}", quote(operator), self.logic.title());
        if self.logic == Logic::Ctl && temporal {
            message = format!("{} has no path quantifier of its own", quote(operator));
        }
        Fault::new(span, message, hint)
    }

    /// mCRL2 has no propositions.
    #[cold]
    pub(super) fn unbound(&self, name: Token) -> Fault {
        self.data_construct(name).unwrap_or_else(|| {
            let message = format!("{} is not a bound variable", quote(name.span.of(self.text)));
            let hint = "mCRL2 has no propositions: bind it with `mu` or `nu`, or try `--logic mu`";
            Fault::new(name.span, message, hint)
        })
    }

    /// The construct of mCRL2 for data, time or quantities that starts with this token.
    pub(super) fn data_construct(&self, token: Token) -> Option<Fault> {
        let word = token.span.of(self.text);
        let (what, hint) = match word {
            "forall" | "exists" if self.logic != Logic::Mcf && self.after(token).is_name() => {
                ("quantifiers over data", NO_DATA)
            }
            "val" if self.logic == Logic::Mcf && self.after(token).kind != Kind::OpenRound => {
                ("conditions without brackets", "write `val(…)`")
            }
            "delay" | "yaled" if self.logic == Logic::Mcf => ("timed formulas", "remove the time"),
            "sup" | "inf" | "sum" if self.logic == Logic::Mcf && self.after(token).is_name() => {
                ("quantitative formulas", "only formulas that are true or false can be decided")
            }
            _ => return None,
        };
        Some(Fault::new(token.span, format!("{what} are not supported: {}", quote(word)), hint))
    }

    /// The fault in the current token, if it is wrong wherever it stands.
    pub(super) fn bad_token(&self) -> Option<Fault> {
        let first = self.word().chars().next()?;
        let (message, hint) = match (self.token.kind, first) {
            (Kind::UnclosedComment, _) => ("this comment is not closed".into(), "end it with `*/`"),
            (Kind::UnclosedQuote, _) => {
                ("this quoted name is not closed".into(), "end it with `\"` on the same line")
            }
            (Kind::Undecoded, _) => (
                "the file is not in UTF-8 or UTF-16, so this character is ambiguous".into(),
                "save the file as UTF-8",
            ),
            (Kind::Other, '@') => {
                ("timed formulas are not supported: `@`".into(), "remove the time")
            }
            (Kind::Other, _) => {
                let hint = match first {
                    '\\' | '$' => {
                        "LaTeX is not read: write `mu`, `&`, `<>` or the symbols themselves"
                    }
                    '^' | '⊕' => "write and as `&`, and exclusive or as `!(a <-> b)`",
                    '{' | '}' => "formulas are grouped with round brackets",
                    '\u{1b}' => {
                        "this starts a terminal's colour code: save the text without colours"
                    }
                    _ if first.is_control() => "this does not look like a text file",
                    _ => "put a name with this character in double quotes",
                };
                (
                    format!(
                        "unexpected character {} (U+{:04X})",
                        quote(self.word()),
                        u32::from(first)
                    ),
                    hint,
                )
            }
            _ => return None,
        };
        Some(Fault::new(self.token.span, message, hint))
    }

    /// Can a formula, or a program, start with this token?
    pub(super) fn starts_formula(&self, token: Token) -> bool {
        use Kind::*;
        matches!(token.kind, Word | Quoted | True | False | Not | Diamond | Box | Circle)
            || matches!(token.kind, ForAll | Exists | OpenRound | OpenSquare | OpenAngle)
    }
}
