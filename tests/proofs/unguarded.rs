//! Proofs in which a trace goes round a cycle that passes no modality.

use crate::{proof, steps};

#[test]
fn a_cycle_is_chased_without_a_look_at_the_rest() {
    let noise = "(nu Y. mu Z. (<>Y | []Z | Y) & (q | <>[]Y | Z))";
    assert!(steps(&proof(&format!("(mu X. {noise} & X) & {noise}"))) < 30);
    assert!(steps(&proof(&format!("!p & (mu X. p | ({noise} & X))"))) < 40);
}

#[test]
fn a_trace_that_leaves_a_cycle_keeps_its_colours() {
    proof("mu X. <>X | (p & X)");
    proof("<((p?)* . a)*>q & [a*]!q");
    proof("mu X. nu Y. (mu Z. <>X | (Z & Y)) & Y");
}

#[test]
fn one_chase_may_lead_to_another() {
    proof("!p & !q & mu X. (X | p) & (X | q)");
    proof("mu X. X | (p & (X | (q & X)))");
    proof("[]false & mu X. (X | <>X) & (mu Y. Y | X)");
}

/// No answer of the search fits these, so the rules engine has to fill in.
#[test]
fn builder_may_pick_differently_in_each_round() {
    let body = "(q0 & X0) | (q1 & <>X1) | (q2 & X2) | (q3 & <>X3)";
    proof(&format!("(mu X0. nu X1. mu X2. nu X3. {body}) & !(nu X1. mu X0. nu X3. mu X2. {body})"));
}
