//! The paper's figure comes out as drawn.

use super::*;

#[test]
fn the_automaton_is_a_chain_of_four_with_one_pair() {
    let body = "\
State: 0 \"{q0}\"
[0] 1
State: 1 \"{q1}\" {1}
[0] 2
State: 2 \"0{q2} 1{q1}\"
[0] 3
State: 3 \"0{q2} 1{q1}\" {1}
[0] 3
--END--
";
    for pairs in [Pairs::Labels, Pairs::Strings] {
        let hoa = determinize(FIGURE, pairs).to_hoa();
        assert!(hoa.contains("acc-name: Rabin 1\nAcceptance: 2 Fin(0) & Inf(1)\n"), "{hoa}");
        assert_eq!(hoa.split_once("--BODY--\n").unwrap().1, body);
    }
}

/// Each macrostate of the drawing, with the string and colour of each node and the states below it.
fn trees(dot: &str) -> Vec<String> {
    fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
        Some(text.split_once(open)?.1.split_once(close)?.0)
    }
    let node = |line: &str| {
        let (string, colour) = (between(line, "<!-- ", " ")?, between(line, "bgcolor=\"", "\"")?);
        let states = between(line, "\"top\"> ", " <").map(|states| format!(" {states}"));
        Some(format!("{string} {colour}{}", states.unwrap_or_default()))
    };
    let tree =
        |macrostate: &str| macrostate.lines().filter_map(node).collect::<Vec<_>>().join(", ");
    dot.split("[label=<").skip(1).map(tree).collect()
}

#[test]
fn the_drawing_has_the_trees_and_colours() {
    for pairs in [Pairs::Labels, Pairs::Strings] {
        let dot = determinize(FIGURE, pairs).to_dot();
        let drawn = [
            "ε white q0",
            "ε green q1",
            "ε white, ε0 white q2, ε1 white q1",
            "ε green, ε0 red q2, ε1 red q1",
        ];
        assert_eq!(trees(&dot), drawn);
        for edge in ["m0 -> m1", "m1 -> m2", "m2 -> m3", "m3 -> m3"] {
            assert!(dot.contains(&format!("{edge} [label=\"a\"")), "{edge}");
        }
    }
}

#[test]
fn the_drawing_escapes_names_and_closes_its_tables() {
    let dot = determinize(&PARITY.replace("watch", "<w&>"), Pairs::Labels).to_dot();
    assert!(dot.contains("&lt;w&amp;&gt;") && !dot.contains("<w"));
    for tag in ["table", "tr", "td"] {
        let [opened, closed] =
            ["<", "</"].map(|start| dot.matches(&format!("{start}{tag}")).count());
        assert_eq!(opened, closed, "{tag}");
    }
}
