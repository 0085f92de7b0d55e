//! What a run cost.

use std::time::Duration;

/// Sizes and times of a run, by name. The names may change with the algorithm.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(crate) counts: Vec<(&'static str, u64)>,
    pub(crate) times: Vec<(&'static str, Duration)>,
}

impl Stats {
    /// How large things became: the closure, the game, the number of SAT calls.
    pub fn counts(&self) -> &[(&'static str, u64)] {
        &self.counts
    }

    /// The time spent in each phase.
    pub fn times(&self) -> &[(&'static str, Duration)] {
        &self.times
    }
}
