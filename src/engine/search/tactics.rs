//! The choices in which searches may differ. None of them changes an answer.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tactics {
    /// An answer also applies where a stronger formula stands in for one that it needs. That is a
    /// cut, which BT does not have.
    pub weakening: bool,
    /// Pairs of formulas that exclude each other are found in a game of their own. That is a cut too.
    pub clashes: bool,
    /// Builder plans how to empty the focus of a weak zone, in place of trying moves blindly.
    pub planning: bool,
    /// Builder tries to fulfil all eventualities at once.
    pub eager: bool,
}

impl Tactics {
    /// The best on one thread.
    pub const DEFAULT: Self = Self { weakening: true, clashes: true, planning: true, eager: true };

    /// For a search whose result becomes a BT proof.
    pub const CUT_FREE: Self = Self { weakening: false, clashes: false, ..Self::DEFAULT };

    /// One for each thread, in the order in which they best complement each other.
    pub const PORTFOLIO: [Self; 4] = [
        Self::DEFAULT,
        Self { planning: false, ..Self::DEFAULT },
        Self { eager: false, ..Self::DEFAULT },
        Self { planning: false, eager: false, ..Self::CUT_FREE },
    ];
}
