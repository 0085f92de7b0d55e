//! The tokens of a formula file in ASCII syntax.
//!
//! Peers and shuffling work on tokens and not on mudecide's formulas, so that what was written as
//! CTL or PDL stays so, and no simplification of mudecide's is done for or against anyone.

use std::{fs, io};

use crate::instance::Instance;

/// Each spelling of an operator or constant, with the one that stands for it. Longer ones are first.
const SYMBOLS: [(&str, &str); 13] = [
    ("<==>", "<->"),
    ("<->", "<->"),
    ("<=>", "<->"),
    ("==>", "->"),
    ("->", "->"),
    ("=>", "->"),
    ("<>", "<>"),
    ("[]", "[]"),
    ("()", "()"),
    ("&&", "&"),
    ("||", "|"),
    ("^*", "*"),
    ("~", "!"),
];

pub const PAST: [&str; 6] = ["Y", "Z", "O", "H", "S", "T"];

pub fn read(instance: &Instance) -> io::Result<Vec<String>> {
    let text = fs::read_to_string(&instance.path)?;
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.split('#').next().unwrap_or_default().trim_start();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c| !is_word_part(c)).unwrap_or(rest.len());
            let (spelling, token) = match SYMBOLS.iter().find(|(s, _)| rest.starts_with(s)) {
                Some(&symbol) => symbol,
                None if word == 0 => (&rest[..first.len_utf8()], &rest[..first.len_utf8()]),
                None => first_of_word(&rest[..word], instance.logic()),
            };
            tokens.push(token.to_owned());
            rest = rest[spelling.len()..].trim_start();
        }
    }
    Ok(tokens)
}

/// Operators are taken off a word one letter at a time: `AG` is two tokens, and so is `Xu` in LTL.
fn first_of_word<'a>(word: &'a str, logic: &str) -> (&'a str, &'a str) {
    let ltl = matches!(logic, "ltl" | "pltl" | "ltlf");
    let glued = match logic {
        "ctl" => word.len() == 2 && word.starts_with(['A', 'E']) && word.ends_with(['X', 'F', 'G']),
        _ if ltl => {
            let name = word.trim_start_matches(['X', 'F', 'G']);
            name != word && name.chars().next().is_none_or(char::is_lowercase)
        }
        _ => false,
    };
    match word {
        // Published LTL files have an atom `ff`.
        "tt" | "ff" if ltl => (word, word),
        "true" | "True" | "TRUE" | "tt" => (word, "true"),
        "false" | "False" | "FALSE" | "ff" => (word, "false"),
        _ if glued => (&word[..1], &word[..1]),
        _ => (word, word),
    }
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether the token is a proposition, an action or a variable.
pub fn is_name(token: &str, logic: &str) -> bool {
    let operators: &[&str] = match logic {
        "ctl" | "ctlstar" => &["A", "E", "X", "F", "G", "U", "R", "W"],
        "ltl" | "pltl" | "ltlf" if PAST.contains(&token) => return false,
        "ltl" | "pltl" | "ltlf" => &["X", "wX", "F", "G", "U", "R", "W", "M"],
        _ => &["mu", "nu", "let"],
    };
    token.starts_with(is_word_part)
        && !operators.contains(&token)
        && !["true", "false"].contains(&token)
}
