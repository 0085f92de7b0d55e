//! The library, used from outside as its users do.

mod conflicts;
mod solving;
