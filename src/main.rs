//! The `mudecide` command.

fn main() {}
