//! The two engines, and reading evidence off their strategies.

pub(crate) mod annotate;
mod nw;
pub(crate) mod rules;

/// Which procedure decides a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Builds the game on the fly, one modal step at a time, with moves from a SAT solver.
    #[default]
    Search,
    /// Plays the rules of BT one by one. It is slow, and serves as a reference.
    Rules,
}

/// Why no BT proof was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProofFailure {
    Limit(crate::limits::Limit),
    /// It would have more steps than allowed.
    TooLarge,
}

impl From<crate::limits::Limit> for ProofFailure {
    fn from(limit: crate::limits::Limit) -> Self {
        Self::Limit(limit)
    }
}
