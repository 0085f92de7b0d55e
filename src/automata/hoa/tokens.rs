//! The tokens of HOA, and a cursor over them.

use super::HoaError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A name with its colon, such as `States:`.
    Header(&'a str),
    Word(&'a str),
    /// With its `@`.
    Alias(&'a str),
    /// What stands between the quotes, still escaped.
    String(&'a str),
    Number(usize),
    /// An operator, a bracket, or one of the three markers such as `--BODY--`.
    Symbol(&'a str),
    End,
}

pub(super) const BODY: Token = Token::Symbol("--BODY--");
pub(super) const END: Token = Token::Symbol("--END--");
const ABORT: Token = Token::Symbol("--ABORT--");
const SYMBOLS: [&str; 12] =
    ["--BODY--", "--END--", "--ABORT--", "!", "&", "|", "(", ")", "[", "]", "{", "}"];

/// What a zero byte or U+FFFD, the trace of a lossy decoding, is taken to mean.
pub(super) const NOT_UTF_8: &str = "the text is in another encoding; save it as UTF-8";

/// A place in a sequence of tokens.
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Each token with its bytes in the text. The last is [`Token::End`].
    tokens: Vec<(Token<'a>, std::ops::Range<usize>)>,
    /// The index of the next token.
    pub at: usize,
}

impl<'a> Tokens<'a> {
    /// An automaton that is cut off by `--ABORT--` is left out.
    pub fn new(text: &'a str) -> Result<Self, HoaError> {
        let mut start = text.len() - text.trim_start_matches('\u{feff}').len();
        let (mut tokens, mut complete) = (Vec::new(), 0);
        loop {
            start = text.len() - text[start..].trim_start().len();
            let rest = &text[start..];
            let fault = |message: String| HoaError::new(text, start, message);
            if rest.starts_with("/*") {
                start += comment(rest).ok_or_else(|| fault("this comment never ends".into()))?;
                continue;
            }
            let (token, len) = token(rest).map_err(fault)?;
            tokens.push((token, start..start + len));
            start += len;
            match token {
                END => complete = tokens.len(),
                ABORT => tokens.truncate(complete),
                Token::End => return Ok(Self { text, tokens, at: 0 }),
                _ => {}
            }
        }
    }

    pub fn peek(&self) -> Token<'a> {
        self.tokens[self.at].0
    }

    pub fn is_at_end(&self) -> bool {
        self.peek() == Token::End
    }

    /// The byte at which the next token starts.
    pub fn place(&self) -> usize {
        self.tokens[self.at].1.start
    }

    pub fn advance(&mut self) {
        self.at = (self.at + 1).min(self.tokens.len() - 1);
    }

    /// Passes the next token if it is `symbol`.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.peek() == Token::Symbol(symbol);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Result<(), HoaError> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    pub fn number(&mut self, what: &str) -> Result<usize, HoaError> {
        let Token::Number(number) = self.peek() else { return Err(self.expected(what)) };
        self.advance();
        Ok(number)
    }

    /// The number of a `thing`, of which `header` has declared `count`.
    pub fn index(&mut self, thing: &str, header: &str, count: usize) -> Result<usize, HoaError> {
        let at = self.at;
        match self.number(&format!("the number of a {thing}"))? {
            index if index < count => Ok(index),
            index => Err(self.error_at(
                at,
                format!("there is no {thing} {index}: `{header}` declares {count}, counted from 0"),
            )),
        }
    }

    /// Passes the next token if it is a string, and gives its value.
    pub fn string(&mut self) -> Option<String> {
        let Token::String(escaped) = self.peek() else { return None };
        self.advance();
        let mut chars = escaped.chars();
        let unescaped =
            || chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) });
        Some(std::iter::from_fn(unescaped).collect())
    }

    pub fn expected(&self, what: &str) -> HoaError {
        let found = match &self.tokens[self.at] {
            (Token::End, _) => "the end of the input".to_owned(),
            (Token::String(_), _) => "a string".to_owned(),
            (_, bytes) => format!("`{}`", &self.text[bytes.clone()]),
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// An error at the next token.
    pub fn error(&self, message: impl Into<String>) -> HoaError {
        self.error_at(self.at, message)
    }

    pub fn error_at(&self, at: usize, message: impl Into<String>) -> HoaError {
        HoaError::new(self.text, self.tokens[at].1.start, message)
    }
}

/// The length of the comment at the start of `text`. Comments nest.
fn comment(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

/// The token at the start of `text`, and its length.
fn token(text: &str) -> Result<(Token<'_>, usize), String> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    let run = |part: fn(char) -> bool| text[1..].find(|c| !part(c)).map_or(text.len(), |n| n + 1);
    let name = || run(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '.'));
    match first {
        '0'..='9' => {
            let digits = &text[..run(|c| c.is_ascii_digit())];
            let number: u32 = digits.parse().map_err(|_| "this number is too large")?;
            Ok((Token::Number(number as usize), digits.len()))
        }
        '@' => Ok((Token::Alias(&text[..name()]), name())),
        'a'..='z' | 'A'..='Z' | '_' => Ok(match name() {
            len if text[len..].starts_with(':') => (Token::Header(&text[..=len]), len + 1),
            len => (Token::Word(&text[..len]), len),
        }),
        '"' => {
            let mut escaped = false;
            let closes = |c| {
                let closes = c == '"' && !escaped;
                escaped = c == '\\' && !escaped;
                closes
            };
            let len = text[1..].find(closes).ok_or("this string never ends")?;
            Ok((Token::String(&text[1..=len]), len + 2))
        }
        '\0' | char::REPLACEMENT_CHARACTER => Err(NOT_UTF_8.to_owned()),
        _ => match SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol)) {
            Some(symbol) => Ok((Token::Symbol(symbol), symbol.len())),
            None => Err(format!("HOA has no use for the character {first:?}")),
        },
    }
}
