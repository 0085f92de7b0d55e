//! Telling the format of a file by how it opens.

use super::lexer::{Token, token_at};

pub(crate) fn has_lwb_header(text: &str) -> bool {
    after_lwb_header(text).is_some()
}

/// The token after the words `benchmark formulas`, if the text opens with them.
pub(crate) fn after_lwb_header(text: &str) -> Option<Token> {
    ["benchmark", "formulas"].iter().try_fold(token_at(text, 0), |token, word| {
        token.span.of(text).eq_ignore_ascii_case(word).then(|| token_at(text, token.span.end()))
    })
}
