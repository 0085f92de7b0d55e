//! What a run has reached.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use mudecide::Stats;

use crate::case::{Case, QUESTIONS};
use crate::formula::{COMPARISONS, Language, Notation, Op};

/// Whatever happens on fewer than one formula in this many is hardly reached.
const RARE: u64 = 4000;

/// At most one formula in this many may run out of time.
const SLOW: u64 = 1000;

macro_rules! checks {
    ($($check:ident = $name:literal,)*) => {
        /// A check that was carried out to its end.
        #[derive(Clone, Copy)]
        pub enum Check { $($check,)* }

        const CHECKS: &[&str] = &[$($name,)*];
    };
}

checks! {
    Model = "models",
    Refutation = "refutations",
    Evaluated = "models evaluated by their logic's semantics",
    Promise = "answers known by a law",
    Variant = "metamorphic variants",
    Race = "races of threads",
    Rules = "answers of the rules engine",
    Proof = "BT proofs",
    Smallest = "smallest models of several states, by brute force",
    File = "evidence read back from JSON",
    Printed = "formulas printed and read back",
    Conflict = "minimal conflicts",
    Variables = "formulas with finite variables",
    Bounds = "formulas with bounded operators",
    Equations = "formulas with equations",
    Data = "formulas with data",
    Automata = "automata as formulas",
}

#[derive(Default)]
pub struct Census {
    /// The formulas that were solved by the search engine, and whose evidence was accepted.
    pub formulas: u64,
    /// A lower bound for the number of different questions among them.
    pub distinct: u64,
    /// Hashes of the questions that `distinct` does not count yet.
    pub hashes: Vec<u64>,
    /// The cases that ran out of time, as commands.
    pub unfinished: Vec<String>,
    pub time: Duration,
    checks: [u64; CHECKS.len()],
    /// By language, question, and whether the goal has a model.
    answers: BTreeMap<(&'static str, &'static str, bool), u64>,
    /// For each counter of the solver, on how many formulas it was not zero, and its sum.
    counters: BTreeMap<&'static str, (u64, u64)>,
}

impl Census {
    pub fn note(&mut self, check: Check) {
        self.checks[check as usize] += 1;
    }

    pub fn solved(&mut self, case: &Case, has_model: bool, stats: &Stats) {
        self.formulas += 1;
        self.note(if has_model { Check::Model } else { Check::Refutation });
        *self.answers.entry((case.language.name(), case.command(), has_model)).or_default() += 1;
        for &(name, count) in stats.counts() {
            self.count(name, u64::from(count > 0), count);
        }
    }

    /// Notes the ways of writing that the case uses.
    pub fn notations(&mut self, case: &Case) {
        let mut used = [false; CHECKS.len()];
        for formula in &case.formulas {
            formula.visit(&mut |op| {
                let check = match op {
                    Op::Atom(atom) if *atom == COMPARISONS && case.language.is_temporal() => {
                        Check::Variables
                    }
                    Op::Phrase(phrase) => match phrase.notation {
                        Notation::Bounds => Check::Bounds,
                        Notation::Equations => Check::Equations,
                        Notation::Data => Check::Data,
                        Notation::Automaton if *op == formula.op => Check::Automata,
                        Notation::Automaton => return,
                    },
                    _ => return,
                };
                used[check as usize] = true;
            });
        }
        self.checks.iter_mut().zip(used).for_each(|(total, used)| *total += u64::from(used));
    }

    fn count(&mut self, name: &'static str, formulas: u64, sum: u64) {
        let total = self.counters.entry(name).or_default();
        *total = (total.0 + formulas, total.1.saturating_add(sum));
    }

    pub fn absorb(&mut self, other: Self) {
        self.formulas += other.formulas;
        self.hashes.extend(other.hashes);
        self.unfinished.extend(other.unfinished);
        self.checks.iter_mut().zip(other.checks).for_each(|(total, count)| *total += count);
        for (key, count) in other.answers {
            *self.answers.entry(key).or_default() += count;
        }
        for (name, (formulas, sum)) in other.counters {
            self.count(name, formulas, sum);
        }
    }

    fn answers(&self, language: &'static str, question: &'static str, has_model: bool) -> u64 {
        self.answers.get(&(language, question, has_model)).copied().unwrap_or(0)
    }

    /// What was hardly reached, so that the run says little about it.
    pub fn complaints(&self) -> Vec<String> {
        let mut reached: Vec<_> = CHECKS.iter().map(|&name| name.into()).zip(self.checks).collect();
        reached.extend(self.counters.iter().map(|(name, row)| (format!("counter {name}"), row.0)));
        for &(_, language, _) in Language::ALL {
            for ((_, question), model) in
                QUESTIONS.into_iter().flat_map(|q| [(q, true), (q, false)])
            {
                let name = format!(
                    "{question} in {language}, with{} a model",
                    if model { "" } else { "out" }
                );
                reached.push((name, self.answers(language, question, model)));
            }
        }
        let floor = self.formulas / RARE;
        let rare = reached.into_iter().filter(|&(_, count)| count < floor);
        let mut complaints: Vec<_> = rare
            .map(|(name, count)| format!("hardly reached: {name}, {count} times and not {floor}"))
            .collect();
        if self.unfinished.len() as u64 > self.formulas / SLOW {
            complaints.push(format!("{} cases ran out of time", self.unfinished.len()));
        }
        complaints
    }
}

impl fmt::Display for Census {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{:24} {:>12} {:>16}", "counter", "formulas", "sum")?;
        for (name, (formulas, sum)) in &self.counters {
            writeln!(f, "{name:24} {formulas:12} {sum:16}")?;
        }
        write!(f, "\n{:20}", "with/without a model")?;
        QUESTIONS.iter().try_for_each(|(_, question)| write!(f, "{question:>17}"))?;
        for &(_, language, _) in Language::ALL {
            write!(f, "\n{language:20}")?;
            for (_, question) in QUESTIONS {
                let [with, without] =
                    [true, false].map(|model| self.answers(language, question, model));
                write!(f, "{:>17}", format!("{with}/{without}"))?;
            }
        }
        writeln!(f, "\n")?;
        for (name, count) in CHECKS.iter().zip(self.checks) {
            writeln!(f, "{count:12} {name}")?;
        }
        if let Some(shortest) = self.unfinished.iter().min_by_key(|command| command.len()) {
            writeln!(f, "\nThe shortest case that ran out of time:\n{shortest}")?;
        }
        let Self { formulas, distinct, time, .. } = self;
        write!(
            f,
            "\nSolved and checked {formulas} formulas in {time:.1?}, at least {distinct} of them \
             different; {} more ran out of time.",
            self.unfinished.len()
        )
    }
}
