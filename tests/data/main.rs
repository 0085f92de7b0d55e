//! mCRL2's data: what it means, what is refused, and how specifications are read.

mod meaning;
mod messages;
mod oracle;

use mudecide::{Document, Formula, ParseError, Problem, Question, Solver, Source, Specification};

const SPECIFICATION: &str = "
    sort D = struct d1 | d2 ? is_second;
         Alias = D;
         Pair = struct pair(first: D, second: Bool) ? is_pair | none;
         Cell = struct cell(Nat) | void;
         Tree = struct leaf | node(left: Tree, right: Tree);
         Name;
         Colour;
    cons red, green: Colour;
    map  N: Pos; unset: Nat; alice, bob: Name;
         fib: Nat -> Nat; valid: Nat -> Bool; other: D -> D; other: Bool -> Bool;
         total: List(Nat) -> Nat; loop: Nat -> Nat; same: D # D -> Bool;
         kind: List(D) -> Nat; kind: List(Bool) -> Nat;
    var  n: Nat; l: List(Nat); b: Bool; d, e: D; ds: List(D); bs: List(Bool);
    eqn  N = 3;
         n <= 1 -> fib(n) = n;
         n > 1 -> fib(n) = fib(Int2Nat(n - 1)) + fib(Int2Nat(n - 2));
         valid(n) = n < N;
         other(b) = !b; other(d1) = d2; other(d2) = d1;
         total([]) = 0; total(n |> l) = n + total(l);
         loop(n) = loop(n + 1);
         same(d, d) = true; d != e -> same(d, e) = false;
         kind(ds) = 1; kind(bs) = 2;
    act  a, b; n: Int; m: Nat # Nat; r: D; c: Cell; t: Tree; call: Name; p: Pair; l: List(Nat);
    glob g: Nat;
    proc P(f: Nat # Nat -> Bool) = sum d: D. (#[d] == 1) -> r(d) . P(f) <> delta; % not; read
    init allow({a | b}, P(lambda x, y: Nat. true));
";

fn read(text: &str) -> Result<Document, ParseError> {
    let specification = Specification::read(&Source::new("test.mcrl2", SPECIFICATION)).unwrap();
    Source::new("test.mcf", text).with_specification(specification).read(None)
}

#[track_caller]
fn formula(text: &str) -> Formula {
    read(text).and_then(Document::into_formula).unwrap_or_else(|error| panic!("{error}"))
}

/// The answer, for which the checker accepts the evidence.
fn answer(question: Question, formulas: &[&Formula]) -> bool {
    let problem = Problem::new(question, formulas).unwrap();
    let claim = Solver::new().solve(&problem).certificate().unwrap().check(&problem).unwrap();
    claim.verdict().answer().unwrap()
}
