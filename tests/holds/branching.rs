//! The μ-calculus and CTL.

use std::time::Duration;

use mudecide::{Formula, Limit, Logic, Solver};

use crate::random::{self, Sample};
use crate::{checker_accepts, parse, refutation, story, system};

/// Compares with the checker, which must also refuse the counterexample. Gives the kind of result.
fn compare(sample: &Sample, formula: &Formula, is_serial: bool) -> usize {
    let accepts = |sample: &Sample| {
        checker_accepts(&if is_serial { sample.serial().json() } else { sample.json() }, formula)
    };
    let found = refutation(&sample.system(), formula);
    assert_eq!(found.is_none(), accepts(sample), "{formula} in {sample:?}");
    let Some(found) = found else { return 0 };
    assert!(!accepts(&sample.part(&found)), "{formula} in {sample:?}: {found}");
    if found.is_run() { 1 + usize::from(found.loop_start().is_some()) } else { 3 }
}

#[test]
fn the_checker_agrees_on_the_mu_calculus() {
    let (mut kinds, mut alternating) = ([0; 4], 0);
    for mut rng in random::cases(4000) {
        let text =
            random::mu(&mut rng, 14, &["<>", "[]", "<>", "[]", "<a>", "[a]", "<!b>", "[!b]"]);
        let formula = parse(&text, Logic::Mu);
        alternating += usize::from(formula.alternation_depth() > 1);
        let most = random::pick(&mut rng, &[4, 12, 50]);
        kinds[compare(&Sample::new(&mut rng, most), &formula, false)] += 1;
    }
    assert!(alternating > 500 && kinds.iter().all(|&count| count > 50), "{alternating} {kinds:?}");
}

/// The propositions say whose turn it is, and the action gives the priority.
#[test]
fn the_checker_agrees_on_parity_games() {
    let step = "(p & (<a>X | <b>Y | <c>Z)) | (!p & [a]X & [b]Y & [c]Z)";
    let formulas = ["nu X. mu Y. nu Z.", "mu Y. nu X. mu Z."]
        .map(|binders| parse(&format!("{binders} {step}"), Logic::Mu));
    let mut kinds = [0; 4];
    for mut rng in random::cases(600) {
        kinds[compare(&Sample::new(&mut rng, 40).serial(), &formulas[rng.usize(..2)], false)] += 1;
    }
    assert!(kinds[0] > 100 && kinds[2] > 20 && kinds[3] > 20, "{kinds:?}");
}

#[test]
fn the_checker_agrees_on_ctl_where_deadlocks_repeat() {
    let mut kinds = [0; 4];
    for mut rng in random::cases(1500) {
        let unary = ["AX", "EX", "AF", "EF", "AG", "EG"];
        let size = rng.usize(1..6);
        let text = random::temporal(&mut rng, size, &unary, &["A(_ U _)", "E(_ U _)", "A(_ R _)"]);
        kinds[compare(&Sample::new(&mut rng, 10), &parse(&text, Logic::Ctl), true)] += 1;
    }
    assert!(kinds.iter().all(|&count| count > 20), "{kinds:?}");
}

#[test]
fn a_path_to_a_bad_state_is_shortest() {
    let formula = parse("[true*]((p & q -> [a]false) & (p | <true>true))", Logic::Mu);
    for mut rng in random::cases(500) {
        let sample = Sample::new(&mut rng, 40);
        let (mut level, mut shortest) = (vec![0], None::<usize>);
        for distance in 0..sample.next.len() {
            for &state in &level {
                let (truths, next) = (&sample.truths[state], &sample.next[state]);
                let stuck = (!truths.contains(&"p") && next.is_empty()).then_some(distance);
                let acts = truths.len() == 2 && next.iter().any(|step| step.0 == "a");
                shortest =
                    [shortest, stuck, acts.then_some(distance + 1)].into_iter().flatten().min();
            }
            level =
                level.iter().flat_map(|&state| &sample.next[state]).map(|step| step.1).collect();
            level.sort_unstable();
            level.dedup();
        }
        let found = refutation(&sample.system(), &formula);
        assert_eq!(found.map(|path| path.transitions().count()), shortest, "{sample:?}");
    }
}

#[test]
fn a_failure_is_told_by_as_little_as_it_takes() {
    let machine = "0 a 1; 1 b 2; 2 c 3; 3 d 1; 2 e 2; 0 f 4; 4 g 5; 4 h 0";
    for (formula, expected) in [
        ("[true*]<true>true", "fg"),
        ("[true*.d]false", "abcd"),
        ("<b>true", ""),
        ("[a] mu X. [true]X", "ab(e)"),
        ("[a] mu X. [!e]X", "a(bcd)"),
        ("[true*.b] mu X. <true>true & [!c]X", "ab(e)"),
        ("nu X. mu Y. [f]Y & [!f]X", "holds"),
        ("[true*] nu X. mu Y. [h]X & [!h]Y", "ab(e)"),
        ("[true*] nu X. mu Y. [!h]Y & [h]X & [g]true | <a>true | <c>true", "holds"),
        ("[!f*]<true*.h>true", "{abcde}"),
        ("<(!f && !e)*.g>true", "a(bcd)"),
    ] {
        let mut found = story(machine, formula, Logic::Mu).into_bytes();
        if let [b'{', labels @ .., b'}'] = &mut found[..] {
            labels.sort_unstable();
        }
        assert_eq!(String::from_utf8(found).unwrap(), expected, "{formula}");
    }
}

#[test]
fn long_systems_and_deep_formulas_need_no_stack() {
    let chain = String::from_iter((0..50_000).map(|n| format!("{n} a {}; {n} b {n};", n + 1)));
    assert_eq!(story(&chain, "[true*]<true>true", Logic::Mu).len(), 50_000);
    assert_eq!(story(&chain, "nu X. mu Y. <a>X | <b>Y", Logic::Mu).len(), 100_002);
    let deep = "(p | q & ".repeat(50_000) + "<b>true" + &")".repeat(50_000);
    assert_eq!(story("0 a 0", &deep.replace('q', "[b]q"), Logic::Mu), "");
}

#[test]
fn a_limit_leaves_the_answer_unknown() {
    let (system, hasty) = (system("0 a 0"), Solver::new().timeout(Duration::ZERO));
    for logic in [Logic::Ctl, Logic::Ltl] {
        let evaluation = hasty.holds(&system, &parse("true", logic));
        assert_eq!(
            (evaluation.answer(), evaluation.counterexample()),
            (Err(Limit::Time), Err(Limit::Time))
        );
    }
}
