//! Entries, expectations and conjuncts.

use mudecide::{Entry, Logic, Question, Source};

use crate::answer;

fn entry(name: &str, text: &str) -> Entry {
    Source::new(name, text).read(None).unwrap().into_entries().remove(0)
}

fn conjuncts(text: &str) -> Vec<String> {
    let conjuncts = entry("c.mu", text).conjuncts();
    let parts = conjuncts.parts().iter();
    parts
        .map(|part| format!("{} {} {}", part.line(), part.name().unwrap_or("-"), part.text()))
        .collect()
}

#[test]
fn expectations() {
    for (text, expected) in [
        ("# expect: satisfiable\np", Some((Question::Sat, true))),
        ("p // Expect: UNSATISFIABLE", Some((Question::Sat, false))),
        ("/* expect:valid */ p", Some((Question::Valid, true))),
        ("%expect: invalid (see above)\np", Some((Question::Valid, false))),
        ("\"# expect: valid\" # we expect: valid", None),
    ] {
        let entry = entry("e.mu", text);
        assert_eq!(entry.question().zip(entry.expected()), expected, "{text}");
    }
}

#[test]
fn one_formula_a_line() {
    let text = "p\n\n# expect: valid\nG p -> p\nF p # expect: invalid\n/* a\nb */ true;\n";
    let document = Source::new("many.ltl", text).read_lines(None).unwrap();
    let found: Vec<_> = document.entries().iter().map(|e| (e.line(), e.expected())).collect();
    assert_eq!(found, [(1, None), (4, Some(true)), (5, Some(false)), (7, Some(true))]);
    let error = Source::new("many", "p\n(q\nr)").read_lines(None).unwrap_err();
    assert_eq!((error.line(), error.column()), (2, 1));
    assert!(Source::new("none", "# p\n").read_lines(None).is_err());
}

#[test]
fn lwb_files() {
    let text = "benchmark formulas kt_x_n.txt\nbegin\n1: p0 ->\n  box p0\n\n7: dia p0\nend\n";
    let document = Source::new("x.txt", text).read(None).unwrap();
    assert_eq!(document.logic(), Logic::Lwb);
    let found: Vec<_> =
        document.entries().iter().map(|e| (e.number(), e.line(), e.expected())).collect();
    assert_eq!(found, [(Some(1), 3, Some(false)), (Some(7), 6, Some(false))]);
    assert_eq!(document.entries()[0].formula().to_string(), "!p0 | p0 & []p0");
}

#[test]
fn conjuncts_have_line_name_and_text() {
    assert_eq!(
        conjuncts("(p & q) &\n(r | s) & !(p & q)"),
        ["1 - p", "1 - q", "2 - r | s", "2 - !(p & q)"]
    );
    assert_eq!(conjuncts("p & q -> r"), ["1 - p & q -> r"]);
    assert_eq!(conjuncts("p & nu X. q & []X"), ["1 - p", "1 - nu X. q & []X"]);
    assert_eq!(conjuncts("let a = p & q;\nlet b = r;\nb & a & b"), ["2 b r", "1 a p & q"]);
    assert_eq!(
        conjuncts("let a = p;\nlet b = q;\nlet c = a & b;\nc & r"),
        ["1 a p", "2 b q", "4 - r"]
    );
    assert_eq!(conjuncts("let all = p &\nq;\nall"), ["1 - p", "2 - q"]);
    assert_eq!(conjuncts("let one = p | q;\n(one)"), ["1 one p | q"]);
}

#[test]
fn a_subset_of_the_conjuncts_keeps_its_logic() {
    let conjuncts = entry("c.ctl", "AX p & EF q & AX !p").conjuncts();
    let satisfiable =
        |subset: &[usize]| answer(Question::Sat, &[&conjuncts.conjunction(subset.to_vec())]);
    assert!(satisfiable(&[]) && satisfiable(&[0, 1]) && satisfiable(&[2, 9]));
    assert!(!satisfiable(&[0, 2]));
}
