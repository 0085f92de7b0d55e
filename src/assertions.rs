//! Assertions for test suites.
