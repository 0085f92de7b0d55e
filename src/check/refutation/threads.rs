//! The cyclic part of an induction: each answer leads to its case, and every endless play along
//! the answers advances a thread for ever.

use rustc_hash::{FxHashMap, FxHashSet};

use super::answer::Successor;
use super::meaning::Meaning;
use super::paths::Path;
use crate::certificate::refutation::{Answer, Case, ColourId, Descent, Lemma, ThreadId};
use crate::certificate::rejection::{Checked, Place, Rejection, RejectionKind, each, require};
use crate::check::cycles::without_progress;
use crate::id::Id;

/// The threads that an answer preserves, and whether it advances them.
type Marks = Vec<(ThreadId, bool)>;

/// A vertex of the graph in which a lemma leads to its answers, and an answer to a lemma.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Stop {
    Lemma(usize),
    Answer(usize, usize),
}

pub fn check(meaning: &Meaning, lemmas: &[Lemma]) -> Checked {
    each(Place::Lemma, lemmas, |lemma| {
        let mut names = FxHashSet::default();
        each(Place::Thread, &lemma.threads, |(name, colours)| {
            require!(names.insert(name), "its name is taken");
            thread(meaning, colours)
        })?;
        each(Place::Case, &lemma.cases, |case| painting(lemma, case))?;
        each(Place::Answer, &lemma.answers, |answer| {
            leads_to(meaning, answer, &lemmas[answer.lemma].cases[answer.case])
        })
    })?;
    progress(lemmas)
}

fn thread(meaning: &Meaning, colours: &[ColourId]) -> Checked {
    let priorities: FxHashSet<_> = colours.iter().map(|&c| meaning.refutation.colours[c]).collect();
    require!(priorities.len() == 1, "it needs one or more colours, all of one priority");
    require!(FxHashSet::from_iter(colours).len() == colours.len(), "it has a colour twice");
    Ok(())
}

fn painting(lemma: &Lemma, case: &Case) -> Checked {
    let formulas = FxHashSet::from_iter(&case.formulas);
    for (_, formula) in &case.painted {
        require!(
            formulas.contains(formula),
            "it paints formula {}, which it lacks",
            formula.index()
        );
    }
    let used: FxHashSet<_> = case.painted.iter().map(|(colour, _)| colour).collect();
    for colour in lemma.threads.iter().flat_map(|(_, colours)| colours) {
        require!(used.contains(colour), "it paints nothing with colour {}", colour.index());
    }
    Ok(())
}

fn leads_to(meaning: &Meaning, answer: &Answer, case: &Case) -> Checked {
    let successor = Successor::of(meaning, &answer.facts)?;
    case.formulas.iter().try_for_each(|&formula| successor.provides(formula))?;
    let mut targets = FxHashSet::default();
    each(Place::Descent, &answer.descents, |&descent| {
        require!(targets.insert(descent.to), "colour {} descends twice", descent.to.index());
        descends(meaning, &successor, descent, case)
    })
}

fn descends(meaning: &Meaning, successor: &Successor, descent: Descent, case: &Case) -> Checked {
    let Descent { to, from, accepting } = descent;
    let k = meaning.refutation.colours[to];
    require!(meaning.refutation.colours[from] == k, "its colours differ in priority");
    for &(_, formula) in case.painted.iter().filter(|&&(colour, _)| colour == to) {
        let n = formula.index();
        let path = successor.paths.get(&(from, formula)).copied().unwrap_or(Path::Unsafe);
        require!(path >= Path::Safe, "the facts give no safe path to formula {n}");
        let idles = accepting && path < Path::Accepting && meaning.paths.is_idle(formula, k);
        require!(!idles, "the facts give no accepting path to formula {n}, which is idle");
    }
    Ok(())
}

fn marks(source: &Lemma, answer: &Answer, target: &Lemma) -> Marks {
    let descents: FxHashMap<_, _> = answer.descents.iter().map(|d| (d.to, d)).collect();
    let mark = |(name, after): &(ThreadId, Vec<ColourId>)| {
        let (_, before) = source.threads.iter().find(|thread| thread.0 == *name)?;
        let origin = |colour| {
            let descent = descents.get(colour)?;
            Some((before.iter().position(|&old| old == descent.from)?, descent.accepting))
        };
        let origins: Vec<_> = after.iter().map(origin).collect::<Option<_>>()?;
        origins.is_sorted_by(|a, b| a < b).then_some((*name, *origins.first()? != (0, false)))
    };
    target.threads.iter().filter_map(mark).collect()
}

fn progress(lemmas: &[Lemma]) -> Checked {
    let of_lemma =
        |lemma: &Lemma| lemma.answers.iter().map(|a| marks(lemma, a, &lemmas[a.lemma])).collect();
    let marks: Vec<Vec<Marks>> = lemmas.iter().map(of_lemma).collect();
    let successors = |stop| match stop {
        Stop::Lemma(l) => (0..lemmas[l].answers.len()).map(|a| Stop::Answer(l, a)).collect(),
        Stop::Answer(l, a) => vec![Stop::Lemma(lemmas[l].answers[a].lemma)],
    };
    let at_lemmas = (0..lemmas.len()).map(Stop::Lemma);
    let stops: Vec<_> = at_lemmas.clone().chain(at_lemmas.flat_map(successors)).collect();
    let Some(cycle) = without_progress(&stops, successors, |part| stalled(&marks, part)) else {
        return Ok(());
    };
    let numbers =
        cycle.iter().filter_map(|stop| if let Stop::Lemma(l) = *stop { Some(l) } else { None });
    let fault = Rejection::new("no thread is preserved and advances on these answers");
    Err(fault.at(Place::Lemmas(numbers.collect())).of(RejectionKind::Cycle))
}

/// The stops of a component, but for the answers that advance a thread which all its answers preserve.
fn stalled(marks: &[Vec<Marks>], component: &[Stop]) -> Vec<Stop> {
    let marks_at =
        |stop: &Stop| if let Stop::Answer(l, a) = *stop { Some(&marks[l][a]) } else { None };
    let answers = component.iter().filter_map(marks_at);
    let mut preserving: FxHashMap<ThreadId, usize> = FxHashMap::default();
    answers.clone().flatten().for_each(|&(name, _)| *preserving.entry(name).or_default() += 1);
    let all = answers.count();
    let progresses = |&(name, advances): &(ThreadId, bool)| advances && preserving[&name] == all;
    let stalls = |stop: &Stop| !marks_at(stop).is_some_and(|marks| marks.iter().any(progresses));
    component.iter().copied().filter(stalls).collect()
}
