//! Names: of propositions, of fixpoint variables and of definitions.

use super::scope::Meaning;
use super::state::{Parsed, Parser};
use crate::syntax::diagnostic::{Fault, quote};
use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::logic::Logic;
use crate::syntax::span::Span;
use crate::syntax::tree::Expr;
use crate::syntax::words::is_keyword;

/// The combining marks by which Spot negates a name.
const BARS: [char; 2] = ['\u{304}', '\u{305}'];

impl Parser<'_> {
    /// A word with the fields and indices that follow it at once, as in `cpu[1].idle`.
    pub(super) fn long_name(&self, mut name: Token) -> Token {
        if name.kind != Kind::Word
            || !self.logic.is_temporal()
            || !self.text[name.span.end()..].starts_with(['.', '['])
            || name.span.of(self.text).starts_with(char::is_numeric)
        {
            return name;
        }
        let followed_by = |name: Token, kinds: &[Kind]| {
            kinds.iter().try_fold(name, |last, &kind| {
                let next = self.after(last);
                (next.kind == kind && next.span.start() == last.span.end()).then_some(next)
            })
        };
        let suffixes: [&[Kind]; 3] = [
            &[Kind::Dot, Kind::Word],
            &[Kind::OpenSquare, Kind::Word, Kind::CloseSquare],
            &[Kind::OpenSquare, Kind::Minus, Kind::Word, Kind::CloseSquare],
        ];
        while let Some(last) = suffixes.iter().find_map(|kinds| followed_by(name, kinds)) {
            name.span = name.span.to(last.span);
        }
        name
    }

    /// Is this the name of a definition or of a fixpoint variable?
    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.scope.meaning(name).is_some_and(|meaning| !matches!(meaning, Meaning::Proposition(..)))
    }

    /// The name that a binder, a definition or a declaration introduces.
    pub(super) fn new_name(&mut self, role: &str) -> Parsed<Token> {
        let is_digit = matches!(self.word(), "0" | "1");
        if !self.token.is_name() || (is_keyword(self.word(), self.logic) && !is_digit) {
            let hint = "a name has letters, digits and `_`, or stands in double quotes";
            return Err(self.expected(&format!("the name of {role}"), hint));
        }
        Ok(self.advance())
    }

    /// A variable, a defined name or a proposition.
    #[inline(never)]
    pub(super) fn name(&mut self) -> Parsed {
        self.token = self.long_name(self.token);
        let whole = self.advance();
        if self.dialect != Some(Dialect::Spot) {
            return self.mention(whole);
        }
        // Spot also negates by a bar above, or by `=0` as Wring does.
        let (start, word) = (whole.span.start(), whole.span.of(self.text));
        let bare = word.strip_suffix(BARS).unwrap_or(word);
        let name = self.mention(Token { span: Span::new(start, start + bare.len()), ..whole })?;
        let (sign, mut negated) = (self.token.span.start(), bare.len() < word.len());
        if let [b'=', digit @ (b'0' | b'1'), ref rest @ ..] = self.text.as_bytes()[sign..]
            && !rest.first().is_some_and(u8::is_ascii_digit)
        {
            self.resume_at(sign + 2);
            negated ^= digit == b'0';
        }
        Ok(if negated { self.node(whole, Expr::Not(name)) } else { name })
    }

    fn mention(&mut self, token: Token) -> Parsed {
        let (name, word) = (token.name(self.text), token.span.of(self.text));
        let expr = match self.scope.mention(&name, token.span) {
            Some(Meaning::Proposition(atom, _)) => Expr::Atom(atom),
            Some(Meaning::Variable { variable, .. }) => Expr::Variable(variable),
            Some(Meaning::Definition { definition, .. }) => Expr::Defined(definition),
            None if self.logic == Logic::Mcf => return Err(self.unbound(token)),
            None if word.starts_with('#') => return Err(self.undefined_macro(token)),
            None if word == "let" && self.token.is_name() && self.infix(self.token).is_none() => {
                let message = format!("{} is defined too late", quote(self.word()));
                let hint = "definitions stand before the formula";
                return Err(Fault::new(token.span, message, hint));
            }
            None => {
                let atom = self.tree.atoms.intern(name.to_string());
                self.scope.add_proposition(name, token, atom);
                Expr::Atom(atom)
            }
        };
        Ok(self.tree.push(expr, token.span))
    }
}
