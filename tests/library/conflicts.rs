//! A conflict is unsatisfiable, and minimal.

use mudecide::{Control, Limit, Problem, Solver, Source};

const SHAPES: &[&str] =
    &["_", "(_ | _)", "(_ -> <a>_)", "[a]_", "[a*](_ | _)", "<a*>(_ & _)", "(nu X. _ & <a>X)"];

fn conjunct(random: &mut fastrand::Rng) -> String {
    let mut text = random.choice(SHAPES).unwrap().to_string();
    while text.contains('_') {
        text = text.replacen('_', random.choice(["p", "!p", "q", "!q", "r", "!r"]).unwrap(), 1);
    }
    text
}

#[test]
fn no_member_of_a_conflict_can_be_spared() {
    let (mut random, solver, mut sizes) = (fastrand::Rng::with_seed(7), Solver::new(), Vec::new());
    for _ in 0..400 {
        let parts: Vec<_> = (0..random.usize(1..14)).map(|_| conjunct(&mut random)).collect();
        let text = parts.join(" & ");
        let conjuncts = Source::new("random", &text).read(None).unwrap().entries()[0].conjuncts();
        let has_model = |members: Vec<usize>| {
            solver.solve(&Problem::sat(&conjuncts.conjunction(members))).verdict().answer().unwrap()
        };
        let Some(conflict) = solver.conflict(&conjuncts).unwrap() else {
            assert!(has_model((0..parts.len()).collect()), "{text}");
            continue;
        };
        let members = conflict.members();
        assert!(members.is_sorted() && conflict.limit().is_none() && !has_model(members.into()));
        for spared in 0..members.len() {
            assert!(has_model([&members[..spared], &members[spared + 1..]].concat()), "{text}");
        }
        sizes.push(members.len());
    }
    assert!((1..=4).all(|size| sizes.contains(&size)), "{sizes:?}");
}

#[test]
fn a_cancelled_search_claims_nothing() {
    let control = Control::new();
    control.cancel();
    let document = Source::new("cancelled", "[a*]p & <a*>!p").read(None).unwrap();
    let found = Solver::new().control(control).conflict(&document.entries()[0].conjuncts());
    assert_eq!(found, Err(Limit::Cancelled));
}
