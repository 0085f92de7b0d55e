//! One test: a question, how it is solved, and what is known of its answer.

use std::fmt;

use mudecide::{Logic, Question, Tuning};

use crate::formula::{Language, Op, Tree, file};
use crate::oracle::{Structure, holds};

pub const QUESTIONS: [(Question, &str); 4] = [
    (Question::Sat, "sat"),
    (Question::Valid, "valid"),
    (Question::Entails, "entails"),
    (Question::Equiv, "equiv"),
];

/// A check that costs too much to be made on every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extra {
    /// The rules engine gives the same answer, with evidence.
    Rules,
    /// There is a BT proof, or else the smallest model is as small as brute force finds.
    Finest,
    /// The evidence is accepted after it has been written as JSON and read again.
    File,
    /// The formula, printed as the μ-calculus and read again, has the same answer.
    Printed,
    /// The conflict among the conjuncts is one, and is minimal.
    Conflict,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub language: Language,
    pub question: Question,
    pub formulas: Vec<Tree>,
    pub tuning: Tuning,
    pub threads: usize,
    pub extra: Option<Extra>,
    /// Whether the goal has a model, where a law says so.
    pub promise: Option<bool>,
    /// A structure to try, if the goal is refuted.
    pub witness: Option<Structure>,
    /// For the random choices of the checks.
    pub seed: u64,
}

impl Case {
    /// The formula whose models are the models or countermodels that the question is about.
    pub fn goal(&self) -> Tree {
        let formulas = self.formulas.iter().cloned();
        match self.question {
            Question::Sat => self.formulas[0].clone(),
            Question::Valid => Op::Not.of(formulas),
            Question::Entails => !Op::Implies.of(formulas),
            _ => {
                let [a, b] = [0, 1].map(|index| self.formulas[index].clone());
                (a.clone() & !b.clone()) | (b & !a)
            }
        }
    }

    /// Whether the goal is true in a structure, unless that is too costly to find out.
    pub fn is_met_by(&self, structure: &Structure) -> Option<bool> {
        let value = |index: usize| holds(&self.formulas[index], self.language, structure);
        Some(match self.question {
            Question::Sat => value(0)?,
            Question::Valid => !value(0)?,
            Question::Entails => value(0)? && !value(1)?,
            _ => value(0)? != value(1)?,
        })
    }

    pub fn files(&self) -> Vec<(String, Logic)> {
        self.formulas.iter().map(|formula| file(formula, self.language)).collect()
    }

    pub fn command(&self) -> &'static str {
        QUESTIONS.iter().find(|row| row.0 == self.question).unwrap().1
    }
}

/// The command that asks the same.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "mudecide {} --verify --logic {}", self.command(), self.language.logic())?;
        if self.tuning != Tuning::default() {
            write!(f, " --set {}", self.tuning)?;
        }
        if self.threads > 1 {
            write!(f, " --threads {}", self.threads)?;
        }
        self.files().iter().try_for_each(|(text, _)| write!(f, " -e '{text}'"))
    }
}
