//! The incremental solver answers as a fresh solver does, and the checker accepts its evidence.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use mudecide::{Assumption, Control, Engine, Formula, Incremental, Limit, Logic, Problem};
use mudecide::{ProblemError, Solver, Source, Verdict};

use crate::specifications::{LANGUAGES, Language, setting};

/// Each source of answers is the only one in some of these, and is cut short in others.
const TUNINGS: &[&str] = &[
    "",
    "shared_game=0",
    "kept_models=0,shared_turn=100000",
    "shared_turn=1,evaluation_work=20,rotation_work=30",
];

/// An incremental solver, with the text of each of its assumptions.
struct Session<'a> {
    language: &'a Language,
    solver: Incremental,
    texts: BTreeMap<Assumption, String>,
}

impl Session<'_> {
    fn read(&self, text: &str) -> Formula {
        let text = format!("{} {text}", self.language.declarations);
        Formula::parse(&text, self.language.logic).unwrap_or_else(|error| panic!("{error}"))
    }

    fn add(&mut self, random: &mut Rng) {
        let texts: Vec<_> =
            (0..random.usize(1..4)).map(|_| self.language.requirement(random).text()).collect();
        let added = match &texts[..] {
            [text] => vec![self.solver.add(&self.read(text)).unwrap()],
            _ => self.solver.add_conjuncts(&self.language.conjuncts(&texts)).unwrap(),
        };
        assert_eq!(added.len(), texts.len());
        for (assumption, text) in added.into_iter().zip(texts) {
            self.texts.extend([(!assumption, format!("!({text})")), (assumption, text)]);
        }
    }

    fn text(&self, assumptions: &[Assumption]) -> String {
        assumptions.iter().map(|part| format!("({}) & ", self.texts[part])).collect::<String>()
            + "true"
    }

    fn has_model(&self, assumptions: &[Assumption]) -> bool {
        let problem = Problem::sat(&self.read(&self.text(assumptions)));
        Solver::new().solve(&problem).verdict().answer().unwrap()
    }

    fn ask(&mut self, random: &mut Rng) {
        let all = Vec::from_iter(self.texts.keys().copied());
        let mut premises = Vec::new();
        for pair in all.chunks(2) {
            premises.extend(pair.get(random.choice([0, 0, 0, 1, 2, 2]).unwrap()));
        }
        random.shuffle(&mut premises);
        let conclusion = random.bool().then(|| *random.choice(&all).unwrap());
        let denied = Vec::from_iter(conclusion.map(|conclusion| !conclusion));
        let goal = [&premises[..], &denied].concat();
        let (text, has_model) = (self.text(&goal), self.has_model(&goal));

        let answer = match conclusion {
            Some(conclusion) => self.solver.entails(&premises, conclusion),
            None => self.solver.sat(&premises),
        };
        assert_eq!(answer.verdict().answer(), Some(has_model == conclusion.is_none()), "{text}");
        let certificate = answer.outcome().certificate().unwrap();
        let claim =
            certificate.check(&answer.problem()).unwrap_or_else(|why| panic!("{text}: {why}"));
        assert_eq!(claim.verdict(), answer.verdict(), "{text}");
        if let Some(model) = certificate.model() {
            let alone = Problem::sat(&self.read(&text));
            let offered = mudecide::Certificate::from_model(model.clone(), alone.question());
            offered.check(&alone).unwrap_or_else(|why| panic!("{text}: {why}"));
            return assert_eq!(self.solver.conflict(&goal), Ok(None));
        }
        assert!(answer.core().iter().all(|member| premises.contains(member)), "{text}");
        assert!(!self.has_model(&[answer.core(), &denied].concat()), "{text}");

        let conflict = self.solver.conflict(&goal).unwrap().unwrap();
        let members: Vec<_> = conflict.members().iter().map(|&at| goal[at]).collect();
        assert!(!self.has_model(&members), "{text}");
        for spared in 0..members.len() {
            assert!(
                self.has_model(&[&members[..spared], &members[spared + 1..]].concat()),
                "{text}"
            );
        }
    }
}

#[test]
fn answers_cores_and_conflicts_agree_with_fresh_solving() {
    let mut random = Rng::with_seed(setting("MUDECIDE_SEED", 11));
    let mut counts = BTreeMap::<_, u64>::new();
    for case in 0..setting("MUDECIDE_CASES", 80) as usize {
        let language = &LANGUAGES[case % LANGUAGES.len()];
        let tuning = random.choice(TUNINGS).unwrap().parse().unwrap();
        let solver = Solver::new().tuning(tuning).incremental();
        let mut session = Session { language, solver, texts: BTreeMap::new() };
        for _ in 0..3 {
            session.add(&mut random);
            (0..4).for_each(|_| session.ask(&mut random));
        }
        for &(name, count) in session.solver.stats().counts() {
            *counts.entry(name).or_default() += count;
        }
    }
    assert!(counts.len() > 5 && counts.values().all(|&count| count >= 10), "{counts:?}");
}

fn add(solver: &mut Incremental, text: &str, logic: Logic) -> Assumption {
    solver.add(&Formula::parse(text, logic).unwrap()).unwrap()
}

#[test]
fn the_reference_engine_answers_too() {
    let mut solver = Solver::new().engine(Engine::Rules).incremental();
    let all = ["[a*]p", "<b>q", "<a>!p", "[b]r"].map(|text| add(&mut solver, text, Logic::Mu));
    assert_eq!(solver.conflict(&all).unwrap().unwrap().members(), [0, 2]);
    assert_eq!(solver.sat(&all[1..]).verdict(), Verdict::Satisfiable);
}

#[test]
fn later_formulas_narrow_the_structures_of_all() {
    let mut solver = Solver::new().incremental();
    let stuck = add(&mut solver, "[]false", Logic::Mu);
    assert_eq!(solver.sat(&[stuck]).verdict(), Verdict::Satisfiable);
    let word = Formula::parse("G p", Logic::Ltl).unwrap();
    assert_eq!(solver.add(&word), Err(ProblemError::MixedTime));
    assert_eq!(solver.sat(&[stuck]).verdict(), Verdict::Satisfiable);
    add(&mut solver, "AG p", Logic::Ctl);
    assert_eq!(solver.sat(&[stuck]).verdict(), Verdict::Unsatisfiable);

    let mut solver = Solver::new().incremental();
    let neither = add(&mut solver, r#"!"n = 0" & !"n = 1""#, Logic::Ltl);
    assert_eq!(solver.sat(&[neither]).verdict(), Verdict::Satisfiable);
    add(&mut solver, "var n: 0..1; n = 0", Logic::Ltl);
    assert_eq!(solver.sat(&[neither]).verdict(), Verdict::Unsatisfiable);
}

#[test]
fn a_model_outlives_later_names() {
    let mut solver = Solver::new().incremental();
    let past = add(&mut solver, "F (q & Y p)", Logic::Ltl);
    let first = solver.sat(&[past]);
    let clash = add(&mut solver, r##"G !"#1""##, Logic::Ltl);
    for answer in [first, solver.sat(&[past, clash])] {
        let claim = answer.outcome().certificate().unwrap().check(&answer.problem()).unwrap();
        assert_eq!(claim.verdict(), Verdict::Satisfiable);
    }
}

#[test]
fn it_goes_on_after_a_limit_and_on_another_thread() {
    let counter = (0..40).map(|bit| {
        let carry: String = (0..bit).map(|lower| format!("b{lower} & ")).collect();
        format!("!b{bit} & G (X b{bit} <-> (b{bit} xor ({carry} true)))")
    });
    let mut solver = Solver::new().timeout(Duration::from_millis(50)).incremental();
    let endless = add(&mut solver, &counter.collect::<Vec<_>>().join(" & "), Logic::Ltl);
    let [often, rarely] = ["G F p", "F G !p"].map(|text| add(&mut solver, text, Logic::Ltl));
    assert_eq!(solver.sat(&[endless]).verdict(), Verdict::Unknown(Limit::Time));

    let control = Control::new();
    solver.set_solver(Solver::new().control(control.clone()));
    assert_eq!(solver.sat(&[often]).verdict(), Verdict::Satisfiable);
    control.cancel();
    assert_eq!(solver.sat(&[rarely]).verdict(), Verdict::Unknown(Limit::Cancelled));

    // The game that was made under the cancelled handle must not heed it.
    solver.set_solver(Solver::new());
    assert_eq!(solver.sat(&[rarely]).verdict(), Verdict::Satisfiable);
    let work = std::thread::spawn(move || solver.sat(&[often, rarely]).verdict());
    assert_eq!(work.join().unwrap(), Verdict::Unsatisfiable);
}

#[test]
fn a_long_chain_takes_few_questions() {
    let links = (0..200).map(|at| format!("G (p{at} -> F p{}) & G (q{at} -> X p{at}) & ", at + 1));
    let source = Source::new("chain.ltl", String::from_iter(links) + "p0 & G !p200");
    let mut solver = Solver::new().incremental();
    let all = solver.add_conjuncts(&source.read(None).unwrap().entries()[0].conjuncts()).unwrap();
    let conflict = solver.conflict(&all).unwrap().unwrap();
    assert_eq!(conflict.members(), Vec::from_iter((0..=400).step_by(2).chain([401])));
    let stats = solver.stats();
    assert!(matches!(stats.counts()[0], ("questions", ..30)), "{stats:?}");
}
