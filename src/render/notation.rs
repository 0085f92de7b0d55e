//! How each format spells symbols, indices and the user's names.
//!
//! Every name from a certificate passes through [`Format::name`], so that it stays text.

use super::Format;
use crate::formula::{Action, ActionId};
use crate::id::IdVec;

const LATEX_SYMBOLS: [(char, &str); 20] = [
    ('⊤', r"\top "),
    ('⊥', r"\bot "),
    ('¬', r"\neg "),
    ('∧', r"\land "),
    ('∨', r"\lor "),
    ('□', r"\Box "),
    ('◇', r"\Diamond "),
    ('⟨', r"\langle "),
    ('⟩', r"\rangle "),
    ('{', r"\{"),
    ('}', r"\}"),
    ('→', r"\to "),
    ('∅', r"\emptyset "),
    ('μ', r"\mu "),
    ('ν', r"\nu "),
    ('φ', r"\varphi "),
    ('ψ', r"\psi "),
    ('⊢', r"\vdash "),
    ('ε', r"\epsilon "),
    ('ω', r"\omega "),
];

/// The letters from α to ω, which pdfLaTeX has only in formulas.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
                     mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// The letters from Α to Ω. TeX has no names for those that look Latin, and U+03A2 is unassigned.
const GREEK_CAPITALS: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta \
                              mathrm{I} mathrm{K} Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi \
                              mathrm{P} Sigma Sigma mathrm{T} Upsilon Phi mathrm{X} Psi Omega";

impl Format {
    /// Part of a formula, written in Unicode. It must not hold anything of the user's.
    pub(super) fn symbols(self, text: &str) -> String {
        if self != Self::Latex {
            return text.to_owned();
        }
        replace(text, |c| Some(LATEX_SYMBOLS.iter().find(|entry| entry.0 == c)?.1.to_owned()))
    }

    /// A name of the user's within a formula. It is quoted unless it is a plain word.
    pub(super) fn name(self, name: &str) -> String {
        let is_word = name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
            && name.chars().all(unicode_ident::is_xid_continue);
        if is_word { self.unquoted(name) } else { self.unquoted(&format!("{name:?}")) }
    }

    pub(super) fn unquoted(self, name: &str) -> String {
        let shown = name.to_owned();
        match self {
            Self::Text | Self::Dot => shown,
            Self::Html => replace(&shown, |c| "<>&\"'".contains(c).then(|| entity(c))),
            Self::Latex if shown.len() == 1 && shown != "_" => shown,
            Self::Latex => format!(r"\textit{{{}}}", replace(&shown, latex_character)),
        }
    }

    /// A stretch of the user's input within a formula.
    pub(super) fn verbatim(self, text: &str) -> String {
        // As in a quoted name, what cannot be seen is spelled out.
        let escaped = |c: char| c.escape_debug().to_string();
        let shown = replace(text, |c| (!"\"'\\".contains(c)).then(|| escaped(c)));
        match self {
            Self::Text | Self::Dot => shown,
            Self::Html => replace(&shown, |c| "<>&\"'".contains(c).then(|| entity(c))),
            Self::Latex if shown.is_empty() => shown,
            Self::Latex => {
                let character = |c: char| match self.symbols(&String::from(c)) {
                    symbol if c.is_ascii() || symbol.starts_with(c) => latex_character(c),
                    symbol => Some(format!(r"\ensuremath{{{symbol}}}")),
                };
                format!(r"\texttt{{{}}}", replace(&shown, character))
            }
        }
    }

    pub(super) fn action(self, names: &IdVec<ActionId, String>, action: Action) -> String {
        match action {
            Action::Named(id) => self.name(&names[id]),
            Action::Unnamed => self.word("(other)"),
        }
    }

    /// A word of our own within a formula.
    pub(super) fn word(self, word: &str) -> String {
        if self == Self::Latex { format!(r"\textsf{{{word}}}") } else { word.to_owned() }
    }

    pub(super) fn subscript(self, base: &str, index: impl std::fmt::Display) -> String {
        let lower = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        match self {
            Self::Latex => format!("{base}_{{{index}}}"),
            _ => base.chars().chain(index.to_string().chars().filter_map(lower)).collect(),
        }
    }

    pub(super) fn superscript(self, base: &str, script: &str) -> String {
        match self {
            Self::Text | Self::Dot => format!("{base}^{script}"),
            Self::Latex => format!("{{{base}}}^{{{script}}}"),
            Self::Html => format!("{base}<sup>{script}</sup>"),
        }
    }

    /// The negation of a proposition.
    pub(super) fn negated(self, name: &str) -> String {
        if self == Self::Latex { format!(r"\overline{{{name}}}") } else { format!("¬{name}") }
    }

    /// A list within a formula, at whose commas a line may break.
    pub(super) fn list(self, items: impl IntoIterator<Item = String>) -> String {
        super::join(items, if self == Self::Latex { r",\allowbreak\ " } else { ", " })
    }

    pub(super) fn set(self, items: impl IntoIterator<Item = String>) -> String {
        [self.symbols("{"), self.list(items), self.symbols("}")].concat()
    }

    /// A formula within running text.
    pub(super) fn math(self, formula: &str) -> String {
        match self {
            Self::Latex if !formula.is_empty() => format!("${formula}$"),
            _ => formula.to_owned(),
        }
    }
}

/// The text with some of its characters replaced.
pub(super) fn replace(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let mut replaced = String::with_capacity(text.len());
    for c in text.chars() {
        match replacement(c) {
            Some(other) => replaced.push_str(&other),
            None => replaced.push(c),
        }
    }
    replaced
}

fn entity(c: char) -> String {
    format!("&#{};", u32::from(c))
}

/// `\unichar` is defined in the preamble. It shows the code of a character that the engine lacks.
fn latex_character(c: char) -> Option<String> {
    let code = u32::from(c);
    let letter = |first: char, names: &'static str| {
        names.split(' ').nth(code.checked_sub(first.into())? as usize)
    };
    match letter('α', GREEK).or_else(|| letter('Α', GREEK_CAPITALS)) {
        Some(letter) => Some(format!(r"\ensuremath{{\{letter}}}")),
        None if c.is_ascii_alphanumeric() || "() ".contains(c) => None,
        None if c.is_ascii() => Some(format!(r"\symbol{{{code}}}{{}}")),
        None => Some(format!(r"\unichar{{{c}}}{{{code:04X}}}")),
    }
}
