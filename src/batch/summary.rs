//! The totals of a run, and its exit status.

use std::fmt;

use super::row::{Answer, Row};
use crate::cli::Status;
use crate::cli::output::count;

/// Every row is counted as exactly one of solved, unknown, wrong and error.
pub struct Summary {
    pub formulas: usize,
    pub solved: usize,
    pub unknown: usize,
    pub wrong: usize,
    pub errors: usize,
    internal: usize,
    undecided: usize,
    par2: Option<f64>,
}

impl Summary {
    pub fn of(rows: &[Row]) -> Self {
        let count = |test: fn(&Row) -> bool| rows.iter().filter(|row| test(row)).count();
        let score = |row: &Row| match row.is_solved() {
            true => Some(row.seconds),
            false => row.timeout.map(|timeout| 2.0 * timeout),
        };
        Self {
            formulas: rows.len(),
            solved: count(Row::is_solved),
            unknown: count(|row| row.answer == Answer::Unknown),
            wrong: count(Row::is_wrong),
            errors: count(|row| row.answer == Answer::Error),
            internal: count(|row| row.internal),
            undecided: count(Row::is_undecided),
            par2: rows.iter().try_fold(0.0, |sum, row| Some(sum + score(row)?)),
        }
    }

    /// The sum of the times, with twice the time limit for each formula not solved.
    /// Without a limit such a formula has no price.
    pub fn par2(&self) -> String {
        self.par2.map_or("n/a".to_owned(), |seconds| format!("{seconds:.2} s"))
    }

    pub fn status(&self) -> Status {
        match self {
            Self { internal: 1.., .. } => Status::InternalError,
            Self { wrong: 1.., .. } => Status::No,
            Self { errors: 1.., .. } => Status::BadInput,
            Self { undecided: 1.., .. } => Status::Unknown,
            _ => Status::Yes,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { solved, unknown, wrong, .. } = self;
        let (formulas, errors) = (count(self.formulas, "formula"), count(self.errors, "error"));
        writeln!(f, "{formulas}: {solved} solved, {unknown} unknown, {wrong} wrong, {errors}")?;
        write!(f, "PAR-2: {}", self.par2())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::Failure;

    #[test]
    fn a_fault_of_the_solver_is_not_taken_for_bad_input() {
        let status = |failure| Summary::of(&[Row::default().failed(&failure)]).status();
        assert_eq!(status(Failure::unsound("a step is wrong")), Status::InternalError);
        assert_eq!(status(Failure::new("a bracket is open")), Status::BadInput);
    }
}
