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

/// Each node of the drawing that has `attribute` first, with its value.
fn attributes(dot: &str, attribute: &str) -> String {
    let nodes = dot.lines().filter(|line| line.contains('_') && !line.contains("->"));
    let values = nodes.filter_map(|line| {
        let (node, rest) = line.trim().split_once(&format!(" [{attribute}="))?;
        Some(format!("{node}={}", rest.split([',', ']']).next()?.trim_matches('"')))
    });
    values.collect::<Vec<_>>().join(" ")
}

#[test]
fn the_drawing_has_the_trees_and_colours() {
    for pairs in [Pairs::Labels, Pairs::Strings] {
        let dot = determinize(FIGURE, pairs).to_dot();
        assert_eq!(
            attributes(&dot, "fillcolor"),
            "m0_0_=white m1_0_=green \
             m2_0_=white m2_0_0=white m2_0_1=white \
             m3_0_=green m3_0_0=red m3_0_1=red"
        );
        assert_eq!(
            attributes(&dot, "label"),
            "m0_0_s=q0 m1_0_s=q1 m2_0_0s=q2 m2_0_1s=q1 m3_0_0s=q2 m3_0_1s=q1"
        );
        for edge in ["m0 -> m1", "m1 -> m2", "m2 -> m3", "m3 -> m3"] {
            assert!(dot.contains(&format!("{edge} [label=\"a\"")), "{edge}");
        }
    }
}
