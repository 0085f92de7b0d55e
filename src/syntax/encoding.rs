//! From the bytes that an editor saved to plain text with `\n` between its lines.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Decodes UTF-8 or UTF-16. Any other byte becomes U+FFFD, which only a comment may hold: so a
/// legacy code page does no harm in a comment, and is never guessed at in a name.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    unmarked(bytes).decode(bytes).0
}

/// Whether a file that starts with these bytes is in UTF-16.
pub(crate) fn is_wide(start: &[u8]) -> bool {
    Encoding::for_bom(start).map_or_else(|| unmarked(start), |(marked, _)| marked) != UTF_8
}

/// The encoding of bytes without a byte-order mark. ASCII in UTF-16 has a zero in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_zero = |at: usize| 2 * pairs().filter(|pair| pair[at] == 0).count() > pairs().len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Drops a byte-order mark, and makes every line end with `\n`.
pub(super) fn tidy(mut text: String) -> String {
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if !text.is_ascii() && text.contains(['\u{85}', '\u{2028}', '\u{2029}']) {
        text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n");
    }
    text
}
