//! One finding: what it claims, and how it is told.

use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use super::parts::{Part, Role, Scope};
use crate::document::{Conjunct, Conjuncts};
use crate::formula::{Problem, ProblemError, Question};
use crate::syntax::{Marked, Span, quote};

/// A list of requirements names only this many.
const MOST_LISTED: usize = 20;

/// What is wrong. The kinds are ordered by weight, the heaviest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The requirement and its causes have no common model, and any fewer have one.
    Conflict,
    /// The requirement is true in every model, so it says nothing.
    Valid,
    /// The causes entail the requirement.
    Redundant,
    /// Given the causes, a part of the requirement makes no difference.
    Vacuous,
}

/// The word that the command prints, such as `conflict`.
impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Conflict => "conflict",
            Self::Valid => "valid",
            Self::Redundant => "redundant",
            Self::Vacuous => "vacuous",
        })
    }
}

/// Something that an [`Audit`](crate::Audit) has found. It displays as a compiler's diagnostic does.
#[derive(Clone)]
pub struct Finding {
    pub(super) all: Arc<Conjuncts>,
    pub(super) claim: Claim,
    pub(super) requirement: usize,
    pub(super) causes: Vec<usize>,
    pub(super) is_minimal: bool,
}

#[derive(Clone)]
pub(super) enum Claim {
    Conflict,
    Valid,
    Redundant,
    Vacuous(Vacuity),
}

#[derive(Clone)]
pub(super) struct Vacuity {
    pub part: Part,
    /// The place of the part among those of its requirement.
    pub place: usize,
    /// The conjunct with this `index` is the requirement with the constant in place of the part.
    pub variants: Arc<Conjuncts>,
    pub index: usize,
}

impl Finding {
    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> FindingKind {
        match self.claim {
            Claim::Conflict => FindingKind::Conflict,
            Claim::Valid => FindingKind::Valid,
            Claim::Redundant => FindingKind::Redundant,
            Claim::Vacuous(_) => FindingKind::Vacuous,
        }
    }

    /// The requirement, as an index into [`Conjuncts::parts`]. Of a conflict it is the first member.
    #[must_use]
    pub fn requirement(&self) -> usize {
        self.requirement
    }

    /// The line, from one, on which the requirement starts.
    #[must_use]
    pub fn line(&self) -> usize {
        self.conjunct().line()
    }

    /// The other requirements that cause it, as indices in increasing order.
    #[must_use]
    pub fn causes(&self) -> &[usize] {
        &self.causes
    }

    /// Whether no cause can be spared. Only a limit leaves that open.
    #[must_use]
    pub fn is_minimal(&self) -> bool {
        self.is_minimal
    }

    /// The text of the part that makes no difference, if the finding is about one.
    #[must_use]
    pub fn part(&self) -> Option<&str> {
        self.vacuity().map(|vacuity| self.text(vacuity.part.span))
    }

    /// The bytes of [`Source::text`](crate::Source::text) that are underlined: the part, or else
    /// the requirement.
    #[must_use]
    pub fn range(&self) -> std::ops::Range<usize> {
        self.span().start()..self.span().end()
    }

    /// The finding in one sentence, without a full stop.
    #[must_use]
    pub fn message(&self) -> String {
        let subject = self.conjunct().name().map_or("this requirement".to_owned(), quote);
        let others = match self.causes[..] {
            [cause] => self.all.parts()[cause].name().map_or("another one".to_owned(), quote),
            _ => format!("{} others", self.causes.len()),
        };
        match &self.claim {
            Claim::Conflict if self.causes.is_empty() => format!("{subject} can never hold"),
            Claim::Conflict => format!("{subject} cannot hold together with {others}"),
            Claim::Valid => format!("{subject} is always true, so it says nothing"),
            Claim::Redundant => format!("{subject} follows from {others}"),
            Claim::Vacuous(vacuity) => self.sentence(&vacuity.part),
        }
    }

    fn sentence(&self, part: &Part) -> String {
        let quoted =
            |span: Span| quote(&Vec::from_iter(self.text(span).split_whitespace()).join(" "));
        let idle = format!("{} makes no difference", quoted(part.span));
        match part.role {
            Role::Response { trigger, scope: Scope::Everywhere } => {
                format!("the trigger {} never happens, so {idle}", quoted(trigger))
            }
            Role::Response { trigger, scope: Scope::Start } => {
                format!("the trigger {} is false at the start, so {idle}", quoted(trigger))
            }
            Role::AfterSteps { modality, scope: Scope::Start | Scope::Everywhere } => {
                format!("the steps of {} never happen, so {idle}", quoted(modality))
            }
            Role::Request { .. } => {
                format!(
                    "the trigger {} is always true, so it makes no difference",
                    quoted(part.span)
                )
            }
            Role::Alternative => format!("the alternative {} is never needed", quoted(part.span)),
            Role::Condition => format!("the condition {idle}: the requirement holds without it"),
            _ => format!("{idle}: `{}` in its place would mean the same", part.constant),
        }
    }

    /// The question whose answer is the finding, and against which evidence for it is checked. A
    /// conflict is an unsatisfiable formula. Any other finding is a valid formula or entailment.
    #[must_use]
    pub fn problem(&self) -> Problem {
        self.try_problem().expect("the formulas come from one text")
    }

    fn try_problem(&self) -> Result<Problem, ProblemError> {
        let own = self.all.conjunction([self.requirement]);
        let causes = || self.all.conjunction(self.causes.iter().copied());
        let support = || self.all.conjunction(self.support());
        let (premise, conclusion) = match &self.claim {
            Claim::Conflict => return Ok(Problem::sat(&support())),
            Claim::Valid => return Ok(Problem::valid(&own)),
            Claim::Redundant => (causes(), own),
            Claim::Vacuous(Vacuity { part, variants, index, .. }) => {
                let variant = variants.conjunction([*index]);
                if part.is_two_way { (causes(), own.iff(variant)?) } else { (support(), variant) }
            }
        };
        Problem::new(Question::Entails, &[&premise, &conclusion])
    }

    /// The requirement and its causes, in order.
    pub(super) fn support(&self) -> Vec<usize> {
        let mut support = self.causes.clone();
        support
            .insert(support.partition_point(|&cause| cause < self.requirement), self.requirement);
        support
    }

    pub(super) fn vacuity(&self) -> Option<&Vacuity> {
        if let Claim::Vacuous(vacuity) = &self.claim { Some(vacuity) } else { None }
    }

    /// Findings are listed by this: by weight, and then as in the text. No two have the same.
    pub(super) fn rank(&self) -> impl Ord + use<> {
        let place = self.vacuity().map(|vacuity| Reverse(vacuity.place));
        (self.kind(), self.line(), self.requirement, place)
    }

    pub(super) fn conjunct(&self) -> &Conjunct {
        &self.all.parts()[self.requirement]
    }

    fn span(&self) -> Span {
        self.vacuity().map_or(self.conjunct().span(), |vacuity| vacuity.part.span)
    }

    fn text(&self, span: Span) -> &str {
        span.of(self.all.tree().source.text())
    }

    /// The underlined text in its line.
    pub(super) fn marked(&self) -> Marked {
        Marked::new(&self.all.tree().source, self.span(), self.message())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (marked, own) = (self.marked(), self.conjunct());
        let is_conflict = self.kind() == FindingKind::Conflict;
        let mut notes = Vec::new();
        if marked.line() != own.line() || !marked.shows(own.text()) {
            notes.push(format!("in {own}"));
        }
        let link = if is_conflict { "with" } else { "because of" };
        notes.extend(listed(&self.all, &self.causes, &format!("{link} ")));
        notes.extend((!self.is_minimal).then(|| "fewer of these may be enough".to_owned()));
        let name = own.name().filter(|_| self.vacuity().is_some());
        let label = name.map(|name| format!("in {}", quote(name))).unwrap_or_default();
        marked.render(is_conflict, &self.kind().to_string(), &label, notes, f)
    }
}

impl fmt::Debug for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finding")
            .field("kind", &self.kind())
            .field("requirement", &self.requirement)
            .field("part", &self.part())
            .field("causes", &self.causes)
            .finish_non_exhaustive()
    }
}

/// A line for each of the first few requirements, and one for the rest.
pub(super) fn listed(all: &Conjuncts, requirements: &[usize], opening: &str) -> Vec<String> {
    let (first, rest) = requirements.split_at(requirements.len().min(MOST_LISTED));
    let mut lines: Vec<_> =
        first.iter().map(|&at| format!("{opening}{}", all.parts()[at])).collect();
    let starts = rest.iter().map(|&at| all.parts()[at].line());
    if let (Some(from), Some(to)) = (starts.clone().min(), starts.max()) {
        let place = if from == to { format!("line {to}") } else { format!("lines {from} to {to}") };
        lines.push(format!("and {} more, in {place}", rest.len()));
    }
    lines
}
