//! The library, used from outside as its users do.

mod audit;
mod conflicts;
mod findings;
mod incremental;
mod models;
mod solving;
mod specifications;
