//! Pieces of formulas as text.

fn joined(parts: impl IntoIterator<Item = String>, operator: &str, unit: &str) -> String {
    let parts = Vec::from_iter(parts);
    if parts.is_empty() { unit.to_owned() } else { format!("({})", parts.join(operator)) }
}

pub fn all(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, " & ", "true")
}

pub fn any(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, " | ", "false")
}

pub fn implies(premise: String, conclusion: String) -> String {
    format!("({premise} -> {conclusion})")
}

pub fn everywhere(formula: String) -> String {
    format!("(nu G. ({formula} & []G))")
}

/// A proposition or its negation.
pub fn literal(name: &str, number: usize, positive: bool) -> String {
    format!("{}{name}{number}", if positive { "" } else { "!" })
}

/// Exactly one of `q1` to `qn`.
pub fn one_of(n: usize) -> String {
    any((1..=n).map(|i| only("q", i, n)))
}

/// Of the propositions of this name from 1 to `n`, only number `i` is true.
pub fn only(name: &str, i: usize, n: usize) -> String {
    all((1..=n).map(|j| literal(name, j, i == j)))
}

/// Binds the variables `Xi` around `body`, from the inside out, the odd ones by μ.
pub fn alternate(variables: impl Iterator<Item = usize>, body: String) -> String {
    variables.fold(body, |body, i| format!("({} X{i}. {body})", ["nu", "mu"][i % 2]))
}
