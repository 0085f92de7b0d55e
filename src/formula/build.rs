//! Building formulas in a program.
