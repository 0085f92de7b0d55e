//! Minimal conflicts among the conjuncts of an unsatisfiable formula.
