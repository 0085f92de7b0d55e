//! The command, run as a user runs it.
#![cfg(feature = "cli")]

mod audit;
mod batch;
mod evidence;
mod holds;
mod inputs;
mod limits;
mod others;
#[cfg(target_os = "linux")]
mod processes;
mod questions;
mod report;
mod shell;
mod writing;
