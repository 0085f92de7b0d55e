//! Cutting an LWB file into one for each formula. No formula is parsed, so one that is broken or
//! huge does no harm to the others.

/// A formula with its label.
pub struct Numbered<'a> {
    /// Its own number, or if that is garbled the one after the last.
    pub number: usize,
    pub line: usize,
    text: &'a str,
    is_last: bool,
}

impl Numbered<'_> {
    /// What makes a whole file after the header.
    pub fn body(&self) -> String {
        [self.text, if self.is_last { "" } else { "\nend" }].concat()
    }
}

/// The text before the first formula, and the formulas.
pub fn cut(text: &str) -> (&str, Vec<Numbered<'_>>) {
    let labels = labels(text);
    let (mut formulas, mut line, mut counted, mut number) = (Vec::new(), 1, 0, 0_usize);
    for (place, &start) in labels.iter().enumerate() {
        let end = labels.get(place + 1).copied();
        line += text[counted..start].matches('\n').count();
        number = word(&text[start..]).parse().unwrap_or(number.saturating_add(1));
        let own = &text[start..end.unwrap_or(text.len())];
        formulas.push(Numbered { number, line, text: own, is_last: end.is_none() });
        counted = start;
    }
    (&text[..labels.first().copied().unwrap_or(text.len())], formulas)
}

/// Where each word stands that comes after `begin` or opens a later line, and is followed by a colon.
fn labels(text: &str) -> Vec<usize> {
    let (mut labels, mut begun, mut may_label) = (Vec::new(), false, false);
    let mut rest = text;
    loop {
        let token = after_blanks(rest);
        may_label |= begun && rest[..rest.len() - token.len()].contains('\n');
        let Some(first) = token.chars().next() else { return labels };
        let word = word(token);
        rest = &token[word.len().max(first.len_utf8())..];
        if may_label && !word.is_empty() && after_blanks(rest).starts_with(':') {
            labels.push(text.len() - token.len());
        }
        may_label = !begun && word.eq_ignore_ascii_case("begin");
        begun |= may_label;
    }
}

fn word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

/// The text from its first token on.
fn after_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        text = match text.as_bytes() {
            [b'#' | b'%', ..] | [b'/', b'/', ..] => text.find('\n').map_or("", |end| &text[end..]),
            [b'/', b'*', ..] => text[2..].split_once("*/").map_or("", |(_, rest)| rest),
            _ => return text,
        };
    }
}

#[cfg(test)]
mod tests {
    use mudecide::{Document, Source};

    use super::*;

    #[test]
    fn formulas_are_cut_as_the_library_reads_them() {
        let text = "benchmark formulas k_a_p.txt\nBEGIN 1: p0\n/* 2: p1\n3: p1 */\n 4 : p2 &\n\
                    p3 % 5: p4\n6\n: box p5\nend;\n";
        let digest = |document: Document| -> Vec<_> {
            let entries = document.into_entries().into_iter();
            entries.map(|entry| (entry.number(), entry.formula().to_string())).collect()
        };
        let read = |text: String| digest(Source::new("", text).read(None).unwrap());
        let (head, formulas) = cut(text);
        let pieces = formulas.iter().flat_map(|formula| read(head.to_owned() + &formula.body()));
        assert_eq!(Vec::from_iter(pieces), read(text.to_owned()));
        assert!(formulas.iter().map(|one| (one.number, one.line)).eq([(1, 2), (4, 5), (6, 7)]));
    }
}
