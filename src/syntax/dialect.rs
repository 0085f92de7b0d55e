//! The other tools whose way of writing formulas can be asked for.

use std::fmt;
use std::str::FromStr;

/// Precedence and spellings as another tool has them. See [`crate::Source::with_dialect`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Spot.
    Spot,
    /// Spin.
    Spin,
    /// NuSMV and nuXmv.
    Smv,
    /// MLSolver.
    MlSolver,
}

/// A name that is not that of a [`Dialect`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a dialect: use spot, spin, smv or mlsolver")]
pub struct UnknownDialect(String);

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Spot, Self::Spin, Self::Smv, Self::MlSolver];

    /// The name that `--dialect` takes.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Spot => "spot",
            Self::Spin => "spin",
            Self::Smv => "smv",
            Self::MlSolver => "mlsolver",
        }
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let found = Self::ALL.iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}
