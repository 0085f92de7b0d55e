//! What follows the bracket that closes the one at hand.
//!
//! Only that tells a test `(p)?` from a program `(a)`, and `A((p U q))` from `A((p) U q)`.

use rustc_hash::FxHashMap;

use crate::syntax::dialect::Dialect;
use crate::syntax::lexer::{Kind, Token, token_in};
use crate::syntax::span::Span;

/// The answers for all round brackets within the last one asked about, so that no text is passed
/// over twice.
pub(super) struct Lookahead {
    dialect: Option<Dialect>,
    seen_up_to: usize,
    followers: FxHashMap<Span, Kind>,
}

impl Lookahead {
    pub fn new(dialect: Option<Dialect>) -> Self {
        Self { dialect, seen_up_to: 0, followers: FxHashMap::default() }
    }

    /// The kind of token after the `)` that matches `opening`, if there is one.
    pub fn after_match(&mut self, text: &str, opening: Token) -> Option<Kind> {
        if opening.span.start() >= self.seen_up_to {
            self.followers.clear();
            let (mut open, mut token) =
                (vec![opening.span], token_in(self.dialect, text, opening.span.end()));
            while !open.is_empty() && token.kind != Kind::End {
                let next = token_in(self.dialect, text, token.span.end());
                match token.kind {
                    Kind::OpenRound => open.push(token.span),
                    Kind::CloseRound => self.followers.extend(open.pop().map(|at| (at, next.kind))),
                    _ => {}
                }
                token = next;
            }
            self.seen_up_to = token.span.start();
        }
        self.followers.get(&opening.span).copied()
    }
}
