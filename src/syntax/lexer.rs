//! The tokens of all languages. What a word means is left to the parser.

use std::borrow::Cow;

use super::dialect::Dialect;
use super::span::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Quoted,
    True,
    False,
    Not,
    And,
    /// A single `|`, which between programs is a choice and in mCRL2 joins a multi-action.
    Bar,
    Or,
    Implies,
    Iff,
    Diamond,
    Box,
    Circle,
    ForAll,
    Exists,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenAngle,
    CloseAngle,
    Dot,
    Comma,
    Colon,
    Semicolon,
    Equals,
    Plus,
    Minus,
    Star,
    Question,
    UnclosedComment,
    UnclosedQuote,
    /// What is left of a byte that is not UTF-8.
    Undecoded,
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    pub fn is_name(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    /// The name that a word or a quoted name stands for.
    pub fn name(self, text: &str) -> Cow<'_, str> {
        let text = self.span.of(text);
        if self.kind != Kind::Quoted {
            return Cow::Borrowed(text);
        }
        let mut inner = text.chars();
        inner.next();
        inner.next_back();
        let unescaped = std::iter::from_fn(|| match inner.next()? {
            '\\' => inner.next().map(|escaped| if escaped == 'n' { '\n' } else { escaped }),
            plain => Some(plain),
        });
        Cow::Owned(unescaped.collect())
    }
}

/// The first token at or after `start`. The lexer has no state, so looking ahead is just a call.
pub(crate) fn token_at(text: &str, start: usize) -> Token {
    token_in(None, text, start)
}

/// The same, for a text in a dialect.
pub(crate) fn token_in(dialect: Option<Dialect>, text: &str, mut start: usize) -> Token {
    loop {
        let (kind, length) = match text.as_bytes()[start..] {
            [] => (Some(Kind::End), 0),
            [b' ' | b'\n' | b'\t', ..] => (None, 1),
            [b'(', ..] => (Some(Kind::OpenRound), 1),
            [b')', ..] => (Some(Kind::CloseRound), 1),
            [b'a'..=b'z' | b'A'..=b'Z', ..] if dialect.is_none() => {
                (Some(Kind::Word), word_length(&text[start..]))
            }
            _ => (dialect.and_then(|dialect| own_lexeme(dialect, &text[start..])))
                .unwrap_or_else(|| rare_lexeme(&text[start..])),
        };
        match kind {
            Some(kind) => return Token { kind, span: Span::new(start, start + length) },
            None => start += length,
        }
    }
}

/// What `rest` starts with, if only the dialect has that.
fn own_lexeme(dialect: Dialect, rest: &str) -> Option<(Option<Kind>, usize)> {
    Some(match (dialect, rest.as_bytes()) {
        (Dialect::MlSolver, [b'#', first, ..]) if first.is_ascii_alphanumeric() => {
            let length = 1 + word_length(&rest[1..]);
            // A remark such as `#expect: valid` stays a comment.
            let is_remark = rest[length..].starts_with(':') && !rest[length..].starts_with(":=");
            (!is_remark).then_some((Some(Kind::Word), length))?
        }
        (Dialect::MlSolver, [b'<', b'~', b'~', b'>', ..]) => (Some(Kind::Other), 4),
        (Dialect::MlSolver, [b'<', b'=', b'=', ..]) if !rest.starts_with("<==>") => {
            (Some(Kind::Other), 3)
        }
        (Dialect::Smv, [b'-', b'-', ..]) => (None, rest.find('\n').unwrap_or(rest.len())),
        (Dialect::Smv, [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]) => {
            let mut length = word_length(rest);
            while let [b'$' | b'#', ..]
            | [b'-', b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] =
                rest.as_bytes()[length..]
            {
                length += 1 + word_length(&rest[length + 1..]);
            }
            (Some(Kind::Word), length)
        }
        _ => return None,
    })
}

/// The kind and length of what `rest` starts with. Blanks and comments have no kind.
fn rare_lexeme(rest: &str) -> (Option<Kind>, usize) {
    let (kind, length) = match rest.as_bytes() {
        [b'#' | b'%', ..] | [b'/', b'/', ..] => {
            return (None, rest.find('\n').unwrap_or(rest.len()));
        }
        [b'/', b'*', ..] => match rest[2..].find("*/") {
            Some(length) => return (None, length + 4),
            None => (Kind::UnclosedComment, rest.len()),
        },
        [b'&', b'&', ..] | [b'/', b'\\', ..] => (Kind::And, 2),
        [b'|', b'|', ..] | [b'\\', b'/', ..] => (Kind::Or, 2),
        [b'-' | b'=', b'>', ..] => (Kind::Implies, 2),
        [b'-', b'-', b'>', ..] | [b'=', b'=', b'>', ..] => (Kind::Implies, 3),
        [b'<', b'-' | b'=', b'>', ..] => (Kind::Iff, 3),
        [b'<', b'-', b'-', b'>', ..] | [b'<', b'=', b'=', b'>', ..] => (Kind::Iff, 4),
        [b'<', b'>', ..] => (Kind::Diamond, 2),
        [b'[', b']', ..] => (Kind::Box, 2),
        [b'^', b'*', ..] => (Kind::Star, 2),
        [b'^', b'+', ..] => (Kind::Plus, 2),
        _ => match rest.chars().next() {
            None => (Kind::End, 0),
            Some(first) => match symbol(first) {
                Some(kind) => (kind, first.len_utf8()),
                None if is_blank(first) => return (None, first.len_utf8()),
                None if matches!(first, '"' | '“' | '„') => quoted(rest, first),
                None if is_name_part(first) => (Kind::Word, word_length(rest)),
                None if rest.starts_with("−>") || rest.starts_with("–>") => (Kind::Implies, 4),
                None => (Kind::Other, first.len_utf8()),
            },
        },
    };
    (Some(kind), length)
}

/// The tokens of one character, with the look-alikes that typeset papers use.
fn symbol(c: char) -> Option<Kind> {
    Some(match c {
        '⊤' => Kind::True,
        '⊥' | '⟂' => Kind::False,
        '!' | '~' | '¬' | '∼' | '￢' => Kind::Not,
        '&' | '∧' | '⋀' | '∩' => Kind::And,
        '|' | '∣' => Kind::Bar,
        '∨' | '⋁' => Kind::Or,
        '→' | '⇒' | '⟶' | '⟹' | '⊃' => Kind::Implies,
        '↔' | '⇔' | '⟷' | '⟺' | '≡' => Kind::Iff,
        '◇' | '◊' | '⋄' | '♢' | '♦' | '⬦' => Kind::Diamond,
        '□' | '◻' | '☐' | '⬜' | '▫' => Kind::Box,
        '○' | 'Ⓧ' | '◯' | '⃝' | '⚪' | '◦' => Kind::Circle,
        '∀' => Kind::ForAll,
        '∃' => Kind::Exists,
        '[' => Kind::OpenSquare,
        ']' => Kind::CloseSquare,
        '<' | '⟨' | '\u{2329}' | '\u{3008}' | '‹' => Kind::OpenAngle,
        '>' | '⟩' | '\u{232a}' | '\u{3009}' | '›' => Kind::CloseAngle,
        '.' | '·' | '⋅' => Kind::Dot,
        ',' => Kind::Comma,
        ':' => Kind::Colon,
        ';' => Kind::Semicolon,
        '=' => Kind::Equals,
        '+' | '∪' | '⁺' => Kind::Plus,
        '-' => Kind::Minus,
        '*' | '∗' | '⋆' => Kind::Star,
        '?' => Kind::Question,
        char::REPLACEMENT_CHARACTER => Kind::Undecoded,
        _ => return None,
    })
}

/// White space, the invisible marks that come with pasted text, and the end-of-file mark of DOS.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c, '\u{1a}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}'..='\u{2064}')
        || matches!(c, '\u{fe0e}' | '\u{fe0f}' | '\u{feff}')
}

fn is_name_part(c: char) -> bool {
    (unicode_ident::is_xid_continue(c) || c.is_numeric()) && symbol(c).is_none() && !is_blank(c)
}

fn word_length(rest: &str) -> usize {
    let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    let plain = rest.bytes().take_while(is_plain).count();
    if rest.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return plain;
    }
    rest.find(|c| !is_name_part(c) && !matches!(c, '\'' | '′')).unwrap_or(rest.len())
}

fn quoted(rest: &str, opening: char) -> (Kind, usize) {
    let (mut kind, mut escaped) = (Kind::Quoted, false);
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '\n' => return (Kind::UnclosedQuote, at),
            char::REPLACEMENT_CHARACTER if !escaped => kind = Kind::Undecoded,
            '"' if !escaped => return (kind, at + 1),
            '”' | '“' if !escaped && opening != '"' => return (kind, at + c.len_utf8()),
            _ => {}
        }
        escaped = c == '\\' && !escaped;
    }
    (Kind::UnclosedQuote, rest.len())
}
