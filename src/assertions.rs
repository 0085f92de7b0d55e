//! Assertions about formulas, for test suites.

use crate::certificate::Certificate;
use crate::formula::{Formula, Problem, Question};
use crate::solver::Solver;
use crate::verdict::Verdict;

/// Asserts that a formula is valid. A failure prints a countermodel.
///
/// Like its relatives, this takes text in the `.mu` language or a [`Formula`](crate::Formula), and
/// then an optional message with format arguments. It passes only when the checker has accepted the
/// evidence for the answer.
///
/// ```
/// mudecide::assert_valid!("(mu X. p | <>X) <-> <true*>p");
/// ```
#[macro_export]
macro_rules! assert_valid {
    ($formula:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Valid, true, [$formula], $($($message)*)?)
    };
}

/// Asserts that a formula is not valid.
///
/// ```
/// mudecide::assert_invalid!("[a]p -> <a>p", "a state may have no successor");
/// ```
#[macro_export]
macro_rules! assert_invalid {
    ($formula:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Valid, false, [$formula], $($($message)*)?)
    };
}

/// Asserts that a formula has a model.
///
/// ```
/// mudecide::assert_satisfiable!("nu X. <a>X");
/// ```
#[macro_export]
macro_rules! assert_satisfiable {
    ($formula:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Sat, true, [$formula], $($($message)*)?)
    };
}

/// Asserts that a formula has no model. A failure prints one.
///
/// ```
/// mudecide::assert_unsatisfiable!("mu X. <a>X");
/// ```
#[macro_export]
macro_rules! assert_unsatisfiable {
    ($formula:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Sat, false, [$formula], $($($message)*)?)
    };
}

/// Asserts that the second formula is true wherever the first is. A failure prints a countermodel.
///
/// ```
/// mudecide::assert_entails!("[a*]p", "[a][a]p");
/// ```
#[macro_export]
macro_rules! assert_entails {
    ($first:expr, $second:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Entails, true, [$first, $second], $($($message)*)?)
    };
}

/// Asserts that two formulas are true in the same states. A failure prints a countermodel.
///
/// ```
/// mudecide::assert_equivalent!("[a*]p", "nu X. p & [a]X");
/// ```
#[macro_export]
macro_rules! assert_equivalent {
    ($first:expr, $second:expr $(, $($message:tt)*)?) => {
        $crate::__assert_answer!(Equiv, true, [$first, $second], $($($message)*)?)
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __assert_answer {
    ($question:ident, $answer:literal, [$($formula:expr),+], $($($message:tt)+)?) => {
        if let ::core::result::Result::Err(report) =
            $crate::__expect_answer($crate::Question::$question, $answer, &[$(&$formula),+])
        {
            let message = ::std::string::String::new()
                $(+ &::std::format!($($message)+) + ": ")?;
            ::core::panic!("assertion failed: {}{}", message, report);
        }
    };
}

/// What an assertion takes as a formula.
#[doc(hidden)]
pub trait __Operand: std::fmt::Display {
    fn formula(&self) -> Result<Formula, String> {
        self.to_string().parse::<Formula>().map_err(|error| format!("bad formula\n{error}"))
    }
}

impl __Operand for str {}

impl __Operand for String {}

impl __Operand for Formula {
    fn formula(&self) -> Result<Formula, String> {
        Ok(self.clone())
    }
}

impl<T: __Operand + ?Sized> __Operand for &T {
    fn formula(&self) -> Result<Formula, String> {
        T::formula(self)
    }
}

/// The text of the failure, if the question does not get the answer.
#[doc(hidden)]
pub fn __expect_answer(
    question: Question,
    answer: bool,
    operands: &[&dyn __Operand],
) -> Result<(), String> {
    let formulas = operands.iter().map(|operand| operand.formula());
    let formulas = formulas.collect::<Result<Vec<_>, _>>()?;
    let problem = Problem::new(question, &formulas.iter().collect::<Vec<_>>());
    let problem = problem.map_err(|error| error.to_string())?;
    let outcome = Solver::new().solve(&problem);
    let model = outcome.model();
    if let Ok(model) = &model {
        let checked = Certificate::from_model(model.clone(), question).check(&problem);
        checked.map_err(|rejection| format!("the solver's model is rejected: {rejection}"))?;
    }
    if outcome.verdict().answer() == Some(answer) {
        let certificate = outcome.certificate().map_err(|error| error.to_string());
        let checked =
            certificate.and_then(|evidence| confirm(&evidence, &problem, outcome.verdict()));
        return checked.map_err(|reason| {
            format!(
                "the solver's answer could not be verified, which is a bug in mudecide: {reason}"
            )
        });
    }
    let mut report = match question {
        Question::Entails => "the first formula does not entail the second".to_owned(),
        Question::Equiv => "the formulas are not equivalent".to_owned(),
        _ => format!("the formula is {}", outcome.verdict()).to_lowercase(),
    };
    for operand in operands {
        report += &format!("\n    {operand}");
    }
    if let Ok(model) = model {
        let kind = if question == Question::Sat { "model" } else { "countermodel" };
        report += &format!("\n{kind}:\n{model}");
    }
    Err(report)
}

fn confirm(evidence: &Certificate, problem: &Problem, verdict: Verdict) -> Result<(), String> {
    let claim = evidence.check(problem).map_err(|rejection| rejection.to_string())?;
    if claim.verdict() == verdict {
        Ok(())
    } else {
        Err(format!("its evidence shows that {claim}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failure(assertion: fn()) -> String {
        *std::panic::catch_unwind(assertion).unwrap_err().downcast().unwrap()
    }

    #[test]
    fn operands_are_borrowed_text_or_formulas() {
        let text = String::from("[a*]p");
        let formula: Formula = text.parse().unwrap();
        assert_equivalent!(text, formula);
        assert_entails!(&formula, "p",);
        assert_satisfiable!(&text, "{text} has a model");
        assert_invalid!(formula);
    }

    #[test]
    fn a_failure_shows_the_message_and_the_countermodel() {
        let report = failure(|| assert_valid!("[go]!arrived", "case {}", 7));
        assert!(report.starts_with("assertion failed: case 7: the formula is invalid"), "{report}");
        let (_, model) = report.split_once("countermodel:").unwrap();
        assert!(model.contains("go") && model.contains("arrived"), "{report}");
    }

    #[test]
    fn an_answer_counts_only_with_evidence_for_that_answer() {
        let [p, q] = ["p", "q"].map(|text| Problem::sat(&text.parse().unwrap()));
        let model = Solver::new().solve(&p).certificate().unwrap();
        assert_eq!(confirm(&model, &p, Verdict::Satisfiable), Ok(()));
        assert!(confirm(&model, &q, Verdict::Satisfiable).is_err());
        assert!(confirm(&model, &p, Verdict::Unsatisfiable).is_err());
    }

    #[test]
    fn each_assertion_can_fail() {
        assert!(failure(|| assert_invalid!("p | !p")).contains("is valid"));
        assert!(failure(|| assert_satisfiable!("p & !p")).contains("is unsatisfiable"));
        assert!(failure(|| assert_unsatisfiable!("p")).contains("\nmodel:"));
        assert!(failure(|| assert_entails!("p", "p & q")).contains("does not entail"));
        assert!(failure(|| assert_equivalent!("p & q", "p")).contains("not equivalent"));
        assert!(failure(|| assert_invalid!("(p")).contains("bad formula"));
    }
}
