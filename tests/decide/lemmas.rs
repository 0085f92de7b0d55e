//! Lemmas on seeded random formulas, against known answers and against the game without them.

use fastrand::Rng;
use mudecide::{Logic, Problem, Solver, Stats, Tuning};

use crate::formulas::{ATOMS, LABELS, Mu};
use crate::{checked_answer, problem};

/// Lemmas have their turn before the game gets anywhere.
const EAGER: &str = "small_models=0,clashes=0,first_turn=0,lemma_delay=0,lemma_advance=2000000";
const WITHOUT: &str = "simulations=0,transfers=0";

fn solver(tuning: &str) -> Solver {
    Solver::new().tuning(tuning.parse::<Tuning>().unwrap())
}

fn count(stats: &Stats, name: &str) -> u64 {
    stats.counts().iter().find(|row| row.0 == name).expect("there is such a counter").1
}

/// Whether there is a model, by evidence that the checker accepts, and the statistics.
fn judged(tuning: &str, problem: &Problem) -> (bool, Stats) {
    let outcome = solver(tuning).solve(problem);
    let certificate = outcome.certificate().unwrap();
    certificate.check(problem).unwrap_or_else(|rejection| panic!("{rejection}"));
    (certificate.model().is_some(), outcome.stats().clone())
}

fn junction(all: bool, a: Mu, b: Mu) -> Mu {
    Mu::Junction(all, a.into(), b.into())
}

/// A formula of about this size, in which every variable is bound.
fn open(rng: &mut Rng, size: usize, binders: usize, labels: usize) -> Mu {
    let (flag, label) = (rng.bool(), rng.usize(..labels));
    match (size, rng.u8(..10)) {
        (0..2, 0..3) => Mu::Literal(rng.usize(..ATOMS.len()), flag),
        (0..2, 3) => Mu::Var(rng.usize(..binders)),
        (0..2, _) => Mu::Modal(flag, label, Mu::Var(rng.usize(..binders)).into()),
        (_, 0) => Mu::Modal(flag, label, open(rng, size - 1, binders, labels).into()),
        (_, 1) => Mu::Fix(flag, open(rng, size - 1, binders + 1, labels).into()),
        _ => {
            let left = rng.usize(1..size);
            let [a, b] = [left, size - left].map(|size| open(rng, size, binders, labels));
            junction(flag, a, b)
        }
    }
}

fn alternating(rng: &mut Rng, size: usize, binders: usize) -> Mu {
    let labels = if rng.bool() { 1 } else { LABELS.len() };
    let body = open(rng, size, binders, labels);
    (0..binders).fold(body, |body, level| Mu::Fix(level % 2 == 1, body.into()))
}

/// Replaces each free variable, given its number and the number of binders around it.
fn replaced(formula: &Mu, within: usize, by: &mut impl FnMut(usize, usize) -> Mu) -> Mu {
    match formula {
        &Mu::Var(binder) if binder >= within => by(binder - within, within),
        Mu::Junction(all, a, b) => junction(*all, replaced(a, within, by), replaced(b, within, by)),
        Mu::Modal(all, label, a) => Mu::Modal(*all, *label, replaced(a, within, by).into()),
        Mu::Fix(greatest, a) => Mu::Fix(*greatest, replaced(a, within + 1, by).into()),
        _ => formula.clone(),
    }
}

/// An equivalent formula, by the usual laws. Each applies to one subformula in five or so.
fn rewritten(formula: &Mu, rng: &mut Rng) -> Mu {
    let formula = match formula {
        Mu::Junction(all, a, b) => junction(*all, rewritten(a, rng), rewritten(b, rng)),
        Mu::Modal(all, label, a) => Mu::Modal(*all, *label, rewritten(a, rng).into()),
        Mu::Fix(greatest, a) => Mu::Fix(*greatest, rewritten(a, rng).into()),
        _ => formula.clone(),
    };
    match (formula.clone(), rng.u8(..6)) {
        (Mu::Junction(all, a, b), 0) => Mu::Junction(all, b, a),
        (Mu::Junction(all, a, b), 1) if a.size() < 8 => match *b {
            Mu::Junction(other, b, c) => {
                junction(other, Mu::Junction(all, a.clone(), b), Mu::Junction(all, a, c))
            }
            _ => formula,
        },
        (Mu::Modal(all, label, a), 0 | 1) => {
            let atom = rng.usize(..ATOMS.len());
            let case = |sign| junction(!all, Mu::Literal(atom, sign), *a.clone());
            let [yes, no] = [true, false].map(|sign| Mu::Modal(all, label, case(sign).into()));
            junction(all, yes, no)
        }
        (Mu::Fix(greatest, a), 0) => Mu::Fix(greatest, junction(greatest, *a, Mu::Var(0)).into()),
        (Mu::Fix(greatest, a), 1) => {
            let mut either =
                |free, within| Mu::Var(within + free + usize::from(free > 0 || rng.bool()));
            Mu::Fix(greatest, Mu::Fix(greatest, replaced(&a, 0, &mut either).into()).into())
        }
        (Mu::Fix(_, a), 2) if a.size() < 16 => replaced(&a, 0, &mut |free, within| match free {
            0 => replaced(&formula, 0, &mut |free, inner| Mu::Var(free + inner + within)),
            _ => Mu::Var(within + free - 1),
        }),
        _ => formula,
    }
}

/// Every third question without actions is about words.
fn differ(a: &Mu, b: &Mu, round: usize) -> Problem {
    let text = format!("!({a:?} <-> {b:?})");
    let on_words = text.replace("<>", "()").replace("[]", "()");
    if round.is_multiple_of(3) && !on_words.contains(['a', 'b']) {
        return problem(&on_words, Logic::Ltmu);
    }
    problem(&text, Logic::Mu)
}

#[test]
fn a_formula_simulates_its_rewritten_form() {
    let (mut rng, mut simulated, mut deeper) = (Rng::with_seed(1), 0, 0);
    for round in 0..60 {
        let formula = alternating(&mut rng, 4 + round % 8, 1 + round % 3);
        let other = rewritten(&formula, &mut rng);
        let (has_model, stats) = judged(EAGER, &differ(&formula, &other, round / 3));
        assert!(!has_model, "{formula:?} and {other:?}");
        simulated += u64::from(count(&stats, "simulated_pairs") > 0);
        deeper += u64::from(count(&stats, "deeper_unfoldings") > 0);
    }
    assert!(simulated > 45 && deeper > 2, "{simulated} simulated, {deeper} of them deeper");
}

#[test]
fn a_simulation_does_not_hide_a_small_change() {
    let (mut rng, mut helped) = (Rng::with_seed(2), [0, 0]);
    for round in 0..100 {
        let formula = alternating(&mut rng, 3 + round % 5, 1 + round % 3);
        let other = rewritten(&formula.mutated(rng.usize(..formula.size())), &mut rng);
        let problem = differ(&formula, &other, round / 3);
        let (has_model, stats) = judged(EAGER, &problem);
        assert_eq!(checked_answer(&solver(WITHOUT), &problem), Some(has_model));
        helped[usize::from(has_model)] += u64::from(count(&stats, "simulated_pairs") > 0);
    }
    assert!(helped.iter().all(|&times| times > 10), "{helped:?}");
}

#[test]
fn the_default_run_proves_large_rewritten_forms_equivalent() {
    let mut rng = Rng::with_seed(3);
    for round in 0..6 {
        let formula = alternating(&mut rng, 60, 5);
        let (has_model, stats) =
            judged("", &differ(&formula, &rewritten(&formula, &mut rng), round));
        assert!(!has_model && count(&stats, "work") < 30_000_000, "{stats:?}");
    }
}

/// What is said of the first stage, how each stage leads to the next, and what is said of the last.
fn pipeline(start: &str, links: &[&str], end: &str, logic: Logic) -> Problem {
    let at = |pattern: &str, stage: usize| {
        let text =
            pattern.replace('p', &format!("s{stage}")).replace('q', &format!("s{}", stage + 1));
        format!("({text})")
    };
    let middle = links.iter().enumerate().map(|(stage, link)| at(link, stage));
    let all = [at(start, 0), at(end, links.len())].into_iter().chain(middle);
    problem(&Vec::from_iter(all).join(" & "), logic)
}

const TWICE: &str = "F (p & X F p)";
const STRICT: &str = "G (p -> X (!p U q))";
const AT_MOST_ONCE: &str = "G (p -> X G !p)";

#[test]
fn a_property_is_carried_only_where_it_follows() {
    let starts = ["F p", TWICE, "G F p", "F G p", "F (p & r)"];
    let links = [STRICT, "G (p -> F q)", "G (p -> X q)", "G (p & r -> q)", "G (q -> F p)"];
    let ends = ["G !p", AT_MOST_ONCE, "F G !p", "G F !p"];
    let (mut rng, mut carried) = (Rng::with_seed(4), [0, 0]);
    for _ in 0..100 {
        let [usual, odd] = [3, links.len()].map(|among| links[rng.usize(..among)]);
        let links =
            Vec::from_iter((0..rng.u8(2..5)).map(|_| if rng.u8(..5) == 0 { odd } else { usual }));
        let problem =
            pipeline(rng.choice(starts).unwrap(), &links, rng.choice(ends).unwrap(), Logic::Ltl);
        let (has_model, stats) = judged(EAGER, &problem);
        assert_eq!(checked_answer(&solver(WITHOUT), &problem), Some(has_model));
        assert!(!has_model || stats.decided_by() != Some("lemmas"));
        let helped = if has_model {
            count(&stats, "transfers") > 0
        } else {
            stats.decided_by() == Some("lemmas")
        };
        carried[usize::from(has_model)] += u64::from(helped);
    }
    assert!(carried.iter().all(|&times| times > 10), "{carried:?}");
}

#[test]
fn the_default_run_proves_each_kind_of_stage_once() {
    let problem = pipeline(
        "AF (p & AX AF (p & AX AF p))",
        &["AG (p -> AX A(!p U q))"; 200],
        "EG (p -> EX EG (p -> EX EG !p))",
        Logic::Ctl,
    );
    let (has_model, stats) = judged("", &problem);
    assert!(!has_model && count(&stats, "transfers") >= 200, "{stats:?}");
    assert!(count(&stats, "schemas_refuted") < 10, "{stats:?}");
}

#[test]
fn an_answer_by_lemmas_has_a_proof_without_cuts() {
    let split = "(nu X. mu Y. p & <>X | <>Y) & !nu X. mu Y. p & <>X | <>(q & Y) | <>(!q & Y)";
    let chain = pipeline(TWICE, &[STRICT; 2], AT_MOST_ONCE, Logic::Ltl);
    for (problem, counter) in [(problem(split, Logic::Mu), "simulated_pairs"), (chain, "transfers")]
    {
        let outcome = solver(&format!("{EAGER},couples=0,rules_race=0")).solve(&problem);
        assert!(count(outcome.stats(), counter) > 0);
        let certificate = outcome.proof().unwrap();
        assert!(certificate.check(&problem).unwrap().to_string().contains("BT proof"));
    }
}

/// The closure of this conjunct ends in another formula than the conjunct, which has no model.
#[test]
fn a_schema_is_about_its_conjunct_and_not_about_the_last_equation() {
    let text = "nu Safe = []Safe | !p; nu Some = []Safe & <>Some; (p | q) & !Some";
    for delay in 0..8 {
        let tuning = format!("small_models=0,first_turn={delay},lemma_delay={delay}");
        assert!(judged(&tuning, &problem(text, Logic::Mu)).0);
    }
    let text = "mu Always = r <-> r; !([]Always | r & p)";
    let (has_model, _) = judged("lemma_delay=0,first_turn=0", &problem(text, Logic::Mu));
    assert_eq!(has_model, judged(WITHOUT, &problem(text, Logic::Mu)).0);
}

#[test]
fn the_conjuncts_of_a_schema_may_have_the_same_literal() {
    let text = "AG (!p | AF !p) & (p | q) & E(!q R !q) & EX p & AG (p <-> AX p)";
    let tuning = "planning_allowance=3,lemma_delay=0,first_turn=0";
    let (has_model, stats) = judged(tuning, &problem(text, Logic::Ctl));
    assert!(!has_model && count(&stats, "schemas_refuted") > 0);
}
