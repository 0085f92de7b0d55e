//! The library, used from outside as its users do.

mod audit;
mod conflicts;
mod findings;
mod incremental;
mod solving;
mod specifications;
