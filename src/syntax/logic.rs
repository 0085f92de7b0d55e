//! The input languages, and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// An input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Logic {
    /// The modal μ-calculus, with regular programs.
    Mu,
    /// Computation tree logic, over structures in which every state has a successor.
    Ctl,
    /// Linear temporal logic with past, over infinite words.
    Ltl,
    /// The linear-time μ-calculus, over infinite words.
    Ltmu,
    /// The state formulas of mCRL2, with finite data and without time.
    Mcf,
    /// Benchmark files of the Logics Workbench, for K, KT and S4.
    Lwb,
    /// CTL*, over structures in which every state has a successor.
    CtlStar,
    /// Linear temporal logic over finite, non-empty words.
    Ltlf,
    /// An automaton in the Hanoi Omega-Automata format. It holds of the words that it accepts.
    Hoa,
}

/// A name that is not that of a [`Logic`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a logic: use mu, ctl, ctlstar, ltl, ltlf, ltmu, mcf, lwb or hoa")]
pub struct UnknownLogic(String);

impl Logic {
    /// Every language.
    pub const ALL: &[Self] = &[
        Self::Mu,
        Self::Ctl,
        Self::Ltl,
        Self::Ltmu,
        Self::Mcf,
        Self::Lwb,
        Self::CtlStar,
        Self::Ltlf,
        Self::Hoa,
    ];

    /// The language that the extension of a file stands for, in upper or lower case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?;
        if extension.eq_ignore_ascii_case("pltl") {
            Some(Self::Ltl)
        } else {
            extension.parse().ok()
        }
    }

    /// The name that `--logic` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mu => "mu",
            Self::Ctl => "ctl",
            Self::Ltl => "ltl",
            Self::Ltmu => "ltmu",
            Self::Mcf => "mcf",
            Self::Lwb => "lwb",
            Self::CtlStar => "ctlstar",
            Self::Ltlf => "ltlf",
            Self::Hoa => "hoa",
        }
    }

    /// The name in a sentence.
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Mu => "the modal μ-calculus",
            Self::Ctl => "CTL",
            Self::Ltl => "LTL",
            Self::Ltmu => "the linear-time μ-calculus",
            Self::Mcf => "mCRL2's formula language",
            Self::Lwb => "the LWB benchmark format",
            Self::CtlStar => "CTL*",
            Self::Ltlf => "LTL on finite words",
            Self::Hoa => "the HOA format of automata",
        }
    }

    pub(super) fn has_fixpoints(self) -> bool {
        matches!(self, Self::Mu | Self::Ltmu | Self::Mcf)
    }

    /// Does it speak of time, and not of actions?
    pub(super) fn is_temporal(self) -> bool {
        !matches!(self, Self::Mu | Self::Mcf | Self::Lwb)
    }

    /// Do `X`, `F`, `G` and `U` combine freely?
    pub(super) fn has_paths(self) -> bool {
        matches!(self, Self::Ltl | Self::Ltlf | Self::CtlStar)
    }

    pub(super) fn has_past(self) -> bool {
        matches!(self, Self::Ltl | Self::Ltlf)
    }
}

impl FromStr for Logic {
    type Err = UnknownLogic;

    fn from_str(name: &str) -> Result<Self, UnknownLogic> {
        let found = Self::ALL.iter().find(|logic| logic.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownLogic(name.to_owned()))
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}
