//! Telling the format of a file by what it holds.

use super::lexer::{Kind, Token, token_at};

pub(crate) fn has_lwb_header(text: &str) -> bool {
    after_lwb_header(text).is_some()
}

/// The word `HOA`, if the text opens with `HOA:`.
pub(crate) fn hoa_header(text: &str) -> Option<Token> {
    let first = token_at(text, 0);
    (first.span.of(text) == "HOA" && text[first.span.end()..].starts_with(':')).then_some(first)
}

/// The token after the words `benchmark formulas`, if the text opens with them.
pub(crate) fn after_lwb_header(text: &str) -> Option<Token> {
    ["benchmark", "formulas"].iter().try_fold(token_at(text, 0), |token, word| {
        token.span.of(text).eq_ignore_ascii_case(word).then(|| token_at(text, token.span.end()))
    })
}

/// A format of another tool that holds formulas, or is often taken for one that does.
pub(super) struct Foreign {
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// Runs of tokens that no formula has. `_` stands for any name.
    marks: &'static [&'static str],
    pub advice: &'static str,
}

const FOREIGN: &[Foreign] = &[
    Foreign {
        name: "a TLSF specification",
        extensions: &["tlsf"],
        marks: &["INFO {", "MAIN {", "GUARANTEES {", "GUARANTEE {"],
        advice: "extract its formula with `syfco -f ltlxba -m fully`, and read that with \
                 `--logic ltl`; satisfiability is not realizability",
    },
    Foreign {
        name: "an SMV file",
        extensions: &["smv", "xmv"],
        marks: &[
            "MODULE _",
            "LTLSPEC _",
            "LTLSPEC (",
            "LTLSPEC !",
            "CTLSPEC _",
            "CTLSPEC (",
            "CTLSPEC !",
            "SPEC _",
            "SPEC (",
            "SPEC !",
            "INVARSPEC _",
            "VAR _ :",
        ],
        advice: "extract the formula after `LTLSPEC` or `SPEC`, declare its variables with `var`, \
                 and read it with `--dialect smv` and `--logic ltl` or `--logic ctl`",
    },
    Foreign {
        name: "a Promela model",
        extensions: &["pml", "prom", "promela"],
        marks: &["proctype _", "init {", "never {", "ltl {", "ltl _ {", "mtype = {"],
        advice: "extract the formula within `ltl { }`, declare its variables with `var`, and read \
                 it with `--logic ltl --dialect spin`",
    },
    Foreign {
        name: "a file in CADP's MCL",
        extensions: &["mcl", "xtl"],
        marks: &["macro _", "library _", "end_macro", "end_library", "( *", "- |", "> @"],
        advice: "extract one formula, expand its macros, write `!`, `&`, `|` and `->` for `not`, \
                 `and`, `or` and `implies`, and read it with `--logic mu`",
    },
    Foreign {
        name: "an mCRL2 process specification",
        extensions: &["mcrl2"],
        marks: &["; proc _", "; init _"],
        advice: "its properties are in files of their own, which end in `.mcf`",
    },
    Foreign {
        name: "an automaton in HOA",
        extensions: &["hoa"],
        marks: &["HOA : v1"],
        advice: "it stands for a formula about infinite words with `--logic hoa` or `--logic ltl`",
    },
    Foreign {
        name: "a transition system in the Aldebaran format",
        extensions: &["aut"],
        marks: &["des ( _ ,"],
        advice: "to evaluate a formula in it, use `mudecide holds MODEL FILE`",
    },
];

/// What a text that is no formula seems to be: by its extension, or else by its first mark.
pub(super) fn foreign(name: &str, text: &str) -> Option<&'static Foreign> {
    /// How many tokens are searched for a mark.
    const SEARCHED: usize = 10_000;
    let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    let named = |format: &&Foreign| {
        extension.as_deref().is_some_and(|extension| format.extensions.contains(&extension))
    };
    let tokens = std::iter::successors(Some(token_at(text, 0)), |token| {
        (token.kind != Kind::End).then(|| token_at(text, token.span.end()))
    });
    let tokens: Vec<_> = tokens.take(SEARCHED).collect();
    let marked_at = |at: usize| {
        let is_at = |mark: &&str| {
            mark.split(' ').zip(at..).all(|(part, at)| {
                tokens.get(at).is_some_and(|token| match part {
                    "_" => token.kind == Kind::Word,
                    _ => token.span.of(text) == part,
                })
            })
        };
        FOREIGN.iter().find(|format| format.marks.iter().any(is_at))
    };
    FOREIGN.iter().find(named).or_else(|| (0..tokens.len()).find_map(marked_at))
}
