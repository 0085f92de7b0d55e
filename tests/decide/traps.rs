//! Formulas on which a plausible implementation goes wrong.

use mudecide::{Engine, Logic, Solver};

use crate::{checked_answer, problem, satisfiable};

fn both_engines_say(satisfiable: bool, logic: Logic, text: &str) {
    let problem = problem(text, logic);
    for engine in [Engine::Search, Engine::Rules] {
        let answer = checked_answer(&Solver::new().engine(engine), &problem);
        assert_eq!(answer, Some(satisfiable), "{engine:?} on {text}");
    }
}

#[test]
fn a_loss_is_provisional() {
    both_engines_say(true, Logic::Ctl, "AG EF (p | EF !q) & !AG AF (p | EF !q)");
}

#[test]
fn only_the_edge_of_provers_strategy_answers_a_move() {
    let text = "(nu X. mu Y. (<a>Y | q) & <a>(Y | X)) & !(nu X. nu Y. <a>Y & q & <a>(Y | X))";
    both_engines_say(true, Logic::Mu, text);
}

#[test]
fn a_treetop_is_completed_beside_any_prefix() {
    both_engines_say(true, Logic::Mu, "nu X. mu Y. mu Z. <>((mu W. X | <>Z) & !q)");
}

#[test]
fn an_unguarded_variable_starves_no_other_formula() {
    both_engines_say(false, Logic::Mu, "nu X. []q & <>!q & X");
    both_engines_say(false, Logic::Mu, "mu X. X");
    both_engines_say(true, Logic::Mu, "nu X. X");
    both_engines_say(true, Logic::Mu, "mu X. X | p");
    both_engines_say(false, Logic::Mu, "mu X. nu Y. X & Y");
    both_engines_say(true, Logic::Mu, "nu X. mu Y. X | Y");
}

#[test]
fn builder_needs_memory() {
    let text = "nu X. <>X & !(p & q) & []X & (mu Y. p | []Y) & (mu Y. q | []Y)";
    both_engines_say(true, Logic::Mu, text);
}

#[test]
fn inputs_that_the_paper_leaves_out() {
    both_engines_say(false, Logic::Mu, "<>p & []!p");
    both_engines_say(true, Logic::Mu, "mu X. <>(nu X. <>X)");
    both_engines_say(false, Logic::Mu, "nu X. <>(mu X. <>X)");
    both_engines_say(true, Logic::Mu, "nu X. mu Y. <>X");
    both_engines_say(true, Logic::Mu, "true");
    both_engines_say(false, Logic::Mu, "false");
    both_engines_say(true, Logic::Mu, "<>true & []true");
}

#[test]
fn some_actions_have_no_name() {
    both_engines_say(true, Logic::Mu, "<true>true & [a]false");
    both_engines_say(false, Logic::Mu, "<true>true & [a]false & [!a]false");
    both_engines_say(false, Logic::Mu, "<a && !a>true");
}

#[test]
fn a_variable_of_a_trivial_fixpoint_stays_in_its_disjunction() {
    let body = "((p & p) & X) & (false & false)";
    both_engines_say(false, Logic::Mu, &format!("(mu X. {body}) & !(nu X. {body})"));
}

/// Boxes carry the focus into a cube, and the diamond that was taken gives the same formula.
#[test]
fn an_answer_by_any_diamond_outlives_its_refuted_cube() {
    let body = |x: &str| format!("(mu Y. mu Z. ([]{x} & !p & []Z) & (<>{x} | (<>Z | !q)))");
    let least = format!("(mu X. {})", body("X"));
    assert!(!satisfiable(&format!("!({least} <-> {})", body(&least))));
}

/// varisat's `failed_core` leaves out an assumption here, so that a satisfiable set looks refuted.
#[test]
fn varisats_cores_are_not_trusted() {
    let none = |x: &str, y: &str| format!("({x}|{y})&(!{x}|{y})&({x}|!{y})&(!{x}|!{y})");
    let (xy, uv, pq) = (none("x", "y"), none("u", "v"), none("p", "q"));
    for (logic, some) in [(Logic::Mu, "<a>"), (Logic::Ctl, "EX")] {
        let text = format!(
            "{some}(false|({xy})) | {some}(false|({uv})) | {some}({pq}) | {some}((p|q)&(!p|q)&(p|!q))"
        );
        both_engines_say(true, logic, &text);
        let negation = mudecide::Formula::parse(&format!("!({text})"), logic).unwrap();
        let outcome = Solver::new().solve(&mudecide::Problem::valid(&negation));
        assert_eq!(outcome.verdict().answer(), Some(false));
    }
}
