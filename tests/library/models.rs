//! Models are small, and on request the smallest.

use mudecide::{Certificate, Formula, Logic, Problem, Solver};

fn problem(text: &str, logic: Logic) -> Problem {
    Problem::sat(&Formula::parse(text, logic).unwrap())
}

#[test]
fn the_smallest_model_has_the_fewest_states() {
    for (text, logic, states) in [
        ("<a>p & <a>q & <b><b><b>r", Logic::Mu, 1),
        ("<a>(p & q) & <a>(p & !q) & <a>!p", Logic::Mu, 3),
        ("AG EF p & AG EF !p & EX EX EX q", Logic::Ctl, 2),
        ("G F (p & q) & G F (p & !q) & G F !p", Logic::Ltl, 3),
        ("X X p | X X X X q", Logic::Ltlf, 3),
        // The hidden atoms of the first alternative need four states, and its word one.
        ("G p & F (Y Y Y p & Z Z Z Z false) | q & X !q", Logic::Ltl, 1),
        ("G (p <-> X !p) & F (Y Y Y Y p & Z Z Z Z Z false) | q & X q & X X !q", Logic::Ltl, 2),
    ] {
        let problem = problem(text, logic);
        let smallest = Solver::new().solve(&problem).smallest_model().unwrap();
        assert_eq!((smallest.model.state_count(), smallest.limit), (states, None), "{text}");
        Certificate::from(smallest).check(&problem).unwrap();
    }
}

#[test]
fn many_plain_requirements_get_a_small_model() {
    let rule = |i| format!("AG (p{i} -> AF p{0}) & AG EF !p{i} & AG EF p{i}", (i + 1) % 30);
    let problem = problem(&Vec::from_iter((0..30).map(rule)).join(" & "), Logic::Ctl);
    assert_eq!(Solver::new().solve(&problem).model().unwrap().state_count(), 2);
}
