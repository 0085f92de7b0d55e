//! Metamorphic laws: from a case that is solved, another that must have the same answer.

use fastrand::Rng;
use mudecide::Question;

use super::grammar::Grammar;
use super::{negated, one_in, pick, tuning};
use crate::case::Case;
use crate::examine::Answer;
use crate::formula::{Op, dual};
use crate::oracle::{Signature, holds};

/// One case in this many has a variant.
const VARIANTS: u32 = 5;

/// Each changes the case, and its witness to match, or declines.
const LAWS: &[fn(&mut Case, &mut Grammar) -> Option<()>] =
    &[renaming, rewriting, duality, unrelated_conjunct];

pub fn variant(case: &Case, answer: Answer, rng: &mut Rng) -> Option<Case> {
    if !one_in(rng, VARIANTS) {
        return None;
    }
    let (promise, witness) = (Some(answer.has_model), answer.model);
    let mut case = Case { promise, witness, tuning: tuning::tuning(rng, &[]), ..case.clone() };
    let mut grammar = Grammar::new(case.language, rng.fork());
    pick(rng, LAWS)(&mut case, &mut grammar)?;
    Some(case)
}

/// Atoms change places, and some their sign.
fn renaming(case: &mut Case, grammar: &mut Grammar) -> Option<()> {
    let count = Signature::of(case.language, &case.formulas).atoms.last()? + 1;
    let mut names: Vec<_> = (0..count).map(|atom| (atom, grammar.rng.bool())).collect();
    grammar.rng.shuffle(&mut names);
    for formula in &mut case.formulas {
        *formula = formula.renamed(&|atom| grammar.signed(names[atom].0, names[atom].1));
    }
    if let Some(witness) = &mut case.witness {
        let old = witness.clone();
        for (atom, &(name, positive)) in names.iter().enumerate() {
            witness.set(name, if positive { old.atom(atom) } else { !old.atom(atom) });
        }
    }
    Some(())
}

/// Some laws are applied, among them the unfolding of fixpoints.
fn rewriting(case: &mut Case, grammar: &mut Grammar) -> Option<()> {
    case.formulas.iter_mut().for_each(|formula| *formula = grammar.equivalent(formula));
    Some(())
}

/// The question is asked of the negations.
fn duality(case: &mut Case, _: &mut Grammar) -> Option<()> {
    case.formulas = case.formulas.iter().rev().map(dual).collect();
    case.question = match case.question {
        Question::Sat => Question::Valid,
        Question::Valid => Question::Sat,
        question => question,
    };
    Some(())
}

/// The goal gets a conjunct on other atoms. If it has a model, the conjunct is true there.
fn unrelated_conjunct(case: &mut Case, grammar: &mut Grammar) -> Option<()> {
    let atoms = Signature::of(case.language, &case.formulas).atoms;
    grammar.first_atom = atoms.last().map_or(0, |last| last + 1);
    let mut conjunct = grammar.formula(6);
    if case.promise? {
        let witness = case.witness.as_mut()?;
        for atom in grammar.first_atom..grammar.first_atom + grammar.atoms {
            witness.set(atom, grammar.rng.u64(..));
        }
        if !holds(&conjunct, case.language, witness)? {
            conjunct = negated(conjunct, &mut grammar.rng);
        }
    }
    (case.question, case.formulas) = (Question::Sat, vec![Op::And.of([case.goal(), conjunct])]);
    Some(())
}
