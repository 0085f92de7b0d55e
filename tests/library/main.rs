//! The library, used from outside as its users do.

mod conflicts;
mod incremental;
mod solving;
mod specifications;
