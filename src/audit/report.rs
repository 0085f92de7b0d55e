//! The result of an audit, which can be told at any moment.

use std::fmt;
use std::sync::Arc;

use super::AuditOptions;
use super::finding::{Finding, listed};
use crate::certificate::Model;
use crate::document::Conjuncts;
use crate::engine::{Halt, InternalError, Stats};
use crate::limits::Limit;

/// What [`Solver::audit`](crate::Solver::audit) has found. Clones share the findings.
///
/// It displays as the command prints it below the verdict, so a clean one displays as nothing.
#[derive(Clone)]
pub struct Audit {
    pub(super) requirements: Arc<Conjuncts>,
    pub(super) options: AuditOptions,
    findings: Arc<Vec<Finding>>,
    examples: Arc<Vec<Example>>,
    /// The steps that each requirement still needs.
    due: Vec<usize>,
    /// The steps that are done, and all steps. Those for examples count too.
    progress: (usize, usize),
    halt: Option<Halt>,
    stats: Stats,
}

/// The answer of an [`Audit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AuditVerdict {
    /// All was examined, and nothing found.
    Clean,
    /// There are findings. After a limit there may be more.
    Findings,
    /// A limit was reached before anything was found.
    Unknown(Limit),
}

/// The word that the command prints, such as `CLEAN`.
impl fmt::Display for AuditVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Clean => "CLEAN",
            Self::Findings => "FINDINGS",
            Self::Unknown(_) => "UNKNOWN",
        })
    }
}

/// A small model in which a requirement is exercised: its triggers happen, and as many of its parts
/// are needed as can be at once. All requirements that are in no conflict hold in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// An index into [`Conjuncts::parts`].
    pub requirement: usize,
    /// There is none if a trigger of the requirement cannot happen.
    pub model: Option<Model>,
}

impl Audit {
    /// The answer.
    #[must_use]
    pub fn verdict(&self) -> AuditVerdict {
        if !self.findings.is_empty() {
            AuditVerdict::Findings
        } else if self.due.iter().all(|&steps| steps == 0) {
            AuditVerdict::Clean
        } else {
            AuditVerdict::Unknown(self.limit().unwrap_or(Limit::Cancelled))
        }
    }

    /// The requirements that were audited.
    #[must_use]
    pub fn requirements(&self) -> &Conjuncts {
        &self.requirements
    }

    /// The findings: the heaviest kind first, and within a kind in the order of the text.
    #[must_use]
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The examples, if [they were asked for](AuditOptions::examples).
    #[must_use]
    pub fn examples(&self) -> &[Example] {
        &self.examples
    }

    /// The requirements that were not examined to the end, as indices into [`Conjuncts::parts`].
    #[must_use]
    pub fn unexamined(&self) -> Vec<usize> {
        (0..self.due.len()).filter(|&requirement| self.due[requirement] > 0).collect()
    }

    /// The limit that ended the audit. What it had found by then stands.
    #[must_use]
    pub fn limit(&self) -> Option<Limit> {
        self.halt.map(Halt::limit)
    }

    /// The bug that the solver has met, if that ended the audit. Evidence that the checker rejects
    /// is one.
    #[must_use]
    pub fn internal_error(&self) -> Option<InternalError> {
        self.halt?.internal_error()
    }

    /// Names the limit that ended the audit, for a caller who has cancelled it at a limit of its own.
    #[must_use]
    pub fn stopped_at(self, limit: Limit) -> Self {
        Self { halt: Some(limit.into()), ..self }
    }

    /// How many steps are done, and how many there are in all.
    #[must_use]
    pub fn progress(&self) -> (usize, usize) {
        self.progress
    }

    /// As [`Incremental::stats`](crate::Incremental::stats), once the audit has ended.
    #[must_use]
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    pub(super) fn begin(
        requirements: Arc<Conjuncts>,
        due: Vec<usize>,
        options: AuditOptions,
    ) -> Self {
        let steps = due.iter().sum::<usize>() + if options.examples { due.len() } else { 0 };
        let (findings, examples, stats) = Default::default();
        Self {
            requirements,
            options,
            findings,
            examples,
            due,
            progress: (0, steps),
            halt: None,
            stats,
        }
    }

    pub(super) fn advance(&mut self, requirement: usize, steps: usize) {
        let steps = steps.min(self.due[requirement]);
        self.due[requirement] -= steps;
        self.progress.0 += steps;
    }

    pub(super) fn add(&mut self, finding: Finding) {
        let place = self.findings.partition_point(|other| other.rank() < finding.rank());
        self.findings_mut().insert(place, finding);
    }

    pub(super) fn findings_mut(&mut self) -> &mut Vec<Finding> {
        Arc::make_mut(&mut self.findings)
    }

    /// Notes that the next requirement has had its turn.
    pub(super) fn add_example(&mut self, example: Option<Example>) {
        Arc::make_mut(&mut self.examples).extend(example);
        self.progress.0 += 1;
    }

    pub(super) fn end(self, halt: Option<Halt>, stats: Stats) -> Self {
        Self { halt, stats, ..self }
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut paragraphs: Vec<_> = self.findings.iter().map(Finding::to_string).collect();
        let unexamined = listed(&self.requirements, &self.unexamined(), "");
        if !unexamined.is_empty() {
            paragraphs.push(format!("Not examined to the end:\n  {}", unexamined.join("\n  ")));
        }
        for Example { requirement, model } in self.examples.iter() {
            let shown = model.as_ref().map_or_else(
                || "None: a trigger of this requirement cannot happen.".to_owned(),
                |model| model.to_string().trim_end().replace('\n', "\n  "),
            );
            let requirement = &self.requirements.parts()[*requirement];
            paragraphs.push(format!("Example for {requirement}\n  {shown}"));
        }
        let mut gap = "";
        paragraphs
            .iter()
            .try_for_each(|text| writeln!(f, "{}{text}", std::mem::replace(&mut gap, "\n")))
    }
}

impl fmt::Debug for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Audit")
            .field("findings", &self.findings)
            .field("unexamined", &self.unexamined())
            .field("limit", &self.limit())
            .finish_non_exhaustive()
    }
}
