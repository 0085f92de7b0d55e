//! Why an engine stops without an answer.

use crate::limits::Limit;

/// The solver has found itself in a state that should be impossible. This is a bug in mudecide,
/// and never a fault of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("internal error: {0}")]
pub struct InternalError(pub(crate) &'static str);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Limit(Limit),
    Fault(InternalError),
}

impl Halt {
    /// An inconsistency inside an engine.
    pub const fn fault(what: &'static str) -> Self {
        Self::Fault(InternalError(what))
    }

    /// What the verdict says of it.
    pub const fn limit(self) -> Limit {
        match self {
            Self::Limit(limit) => limit,
            Self::Fault(_) => Limit::InternalError,
        }
    }

    /// The bug, if it is one.
    pub const fn internal_error(self) -> Option<InternalError> {
        if let Self::Fault(fault) = self { Some(fault) } else { None }
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Checks an invariant in every build. Those that cost too much for that are debug assertions.
pub(crate) fn ensure(invariant: bool, otherwise: &'static str) -> Result<(), Halt> {
    if invariant { Ok(()) } else { Err(Halt::fault(otherwise)) }
}
