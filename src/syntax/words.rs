//! The words that are constants and operators.

use super::logic::Logic;
use super::tree::{Binary, Extremum, PastBinary, PastUnary, Prefix, Quantifier, Unary};

/// Must a name be quoted to be read as one in a language with fixpoints?
pub(crate) fn is_keyword(word: &str, logic: Logic) -> bool {
    constant(word, logic).is_some() || matches!(word, "mu" | "nu" | "let")
}

pub(super) fn constant(word: &str, logic: Logic) -> Option<bool> {
    let temporal = logic.is_temporal();
    match word {
        "true" => Some(true),
        "false" => Some(false),
        "tt" | "ff" if logic != Logic::Mcf => Some(word == "tt"),
        "True" | "TRUE" | "1" if temporal => Some(true),
        "False" | "FALSE" | "0" if temporal => Some(false),
        _ => None,
    }
}

/// The fixpoint that a word starts with, and the rest of the word: `μX` is one token.
pub(super) fn binder(word: &str) -> Option<(Extremum, &str)> {
    match word {
        "mu" => Some((Extremum::Least, "")),
        "nu" => Some((Extremum::Greatest, "")),
        _ if word.as_bytes().first().is_none_or(u8::is_ascii) => None,
        _ => match word.strip_prefix(['μ', 'µ', '𝜇', '𝛍', '𝝁']) {
            Some(rest) => Some((Extremum::Least, rest)),
            None => word.strip_prefix(['ν', '𝜈', '𝛎', '𝝂']).map(|rest| (Extremum::Greatest, rest)),
        },
    }
}

impl Quantifier {
    /// The quantifier that a word starts with.
    pub(super) fn opening(word: &str) -> Self {
        if word.starts_with(['A', '∀']) { Self::All } else { Self::Some }
    }
}

impl Unary {
    pub(super) fn named(letter: u8) -> Option<Self> {
        match letter {
            b'X' => Some(Self::Next),
            b'F' => Some(Self::Finally),
            b'G' => Some(Self::Globally),
            _ => None,
        }
    }
}

impl Binary {
    pub(super) fn named(word: &str) -> Option<Self> {
        match word {
            "U" | "𝒰" => Some(Self::Until),
            "W" | "𝒲" => Some(Self::WeakUntil),
            "R" | "V" | "ℛ" => Some(Self::Release),
            "M" | "ℳ" => Some(Self::StrongRelease),
            _ => None,
        }
    }
}

impl PastBinary {
    pub(super) fn named(word: &str) -> Option<Self> {
        match word {
            "S" | "𝒮" => Some(Self::Since),
            "T" | "𝒯" => Some(Self::Trigger),
            _ => None,
        }
    }
}

impl Prefix {
    pub(super) fn named(letter: u8) -> Option<Self> {
        Some(match letter {
            b'A' => Self::Quantifier(Quantifier::All),
            b'E' => Self::Quantifier(Quantifier::Some),
            b'Y' => Self::Past(PastUnary::Yesterday),
            b'Z' => Self::Past(PastUnary::WeakYesterday),
            b'O' => Self::Past(PastUnary::Once),
            b'H' => Self::Past(PastUnary::Historically),
            _ => Self::Future(Unary::named(letter)?),
        })
    }
}

/// How many of the letters `F`, `G` and `X` a word starts with.
pub(super) fn ltl_prefix(word: &str) -> usize {
    word.bytes().take_while(|&letter| Unary::named(letter).is_some()).count()
}

/// The length of the pairs such as `AG` and `EX` that a word starts with.
pub(super) fn ctl_prefix(word: &str) -> usize {
    let is_pair = |pair: &&[u8]| matches!(pair, [b'A' | b'E', b'X' | b'F' | b'G']);
    2 * word.as_bytes().chunks(2).take_while(is_pair).count()
}

/// How many of the letters `A`, `E`, `F`, `G` and `X` a word starts with, up to the last temporal
/// operator among them. So `Ack` and `Error` start with none.
pub(super) fn ctl_star_prefix(word: &str) -> usize {
    let letters = word.bytes().take_while(|letter| b"AEFGX".contains(letter)).count();
    word[..letters].trim_end_matches(['A', 'E']).len()
}

/// How many letters Spot reads as operators: all `F`, `G` and `X`, but for one that starts `false`
/// or stands before a digit.
pub(super) fn spot_prefix(word: &str) -> usize {
    let Some(last) = ltl_prefix(word).checked_sub(1) else { return 0 };
    let starts_name = word[last + 1..].starts_with(|c: char| c.is_ascii_digit())
        || word[last..].eq_ignore_ascii_case("false");
    last + usize::from(!starts_name)
}
