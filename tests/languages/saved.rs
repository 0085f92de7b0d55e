//! Files as people save them read as the clean ones do.

use std::path::Path;

use mudecide::Source;

use crate::answer;

fn fixtures() -> impl Iterator<Item = (String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/formulas");
    folder.read_dir().unwrap().map(|file| {
        let file = file.unwrap();
        (file.file_name().into_string().unwrap(), std::fs::read_to_string(file.path()).unwrap())
    })
}

fn digest(name: &str, bytes: &[u8]) -> Vec<(String, usize, Option<bool>)> {
    let document = Source::decode(name, bytes).read(None).unwrap_or_else(|error| panic!("{error}"));
    document.entries().iter().map(|e| (e.formula().to_string(), e.line(), e.expected())).collect()
}

#[test]
fn the_fixtures_have_their_expected_answers() {
    for (name, text) in fixtures() {
        let document = Source::new(&name, text).read(None).unwrap();
        assert_eq!(document.warnings(), []);
        for entry in document.entries() {
            let found = answer(entry.question().unwrap(), &[entry.formula()]);
            assert_eq!(Some(found), entry.expected(), "{name}");
        }
    }
}

#[test]
fn encodings_line_ends_and_blanks() {
    for (name, text) in fixtures() {
        let marked = format!("\u{feff}{text}");
        let utf16 =
            |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let variants: [Vec<u8>; 13] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            [text.as_bytes(), b"% Gr\xfc\xdfe, caf\xe9\n"].concat(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace(' ', "\t").into(),
            text.replace(' ', "\u{a0}").into(),
            format!("{};", text.trim_end()).into(),
            format!("{text}\u{1a}").into(),
            text.replace("->", "→").replace("<→", "↔").replace("&&", "∧").replace('!', "¬").into(),
        ];
        for variant in variants {
            assert_eq!(digest(&name.to_uppercase(), &variant), digest(&name, text.as_bytes()));
        }
    }
}

#[test]
fn a_code_page_is_not_guessed() {
    for bytes in [&b"caf\xe9 & !caf\xe8"[..], b"\"caf\xe9\"", b"\xacp", b"<a(\xe9)>p"] {
        let error = Source::decode("latin.mu", bytes).read(None).unwrap_err();
        assert!(error.message().contains("UTF-8"), "{error}");
    }
}
