//! An audit agrees with brute force, which edits the text and solves afresh for every subset.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use mudecide::{Audit, AuditOptions, AuditVerdict, Certificate, Finding, FindingKind, Formula};
use mudecide::{Model, Problem, Question, Solver};

use crate::specifications::{LANGUAGES, Language, Requirement, SIGNS, setting};

/// A subformula in the text of a requirement.
#[derive(Clone, Debug)]
struct Occurrence {
    range: Range<usize>,
    is_negated: bool,
    is_compared: bool,
    is_atom: bool,
}

/// Those of a formula whose text starts at `whole.range.start`, the whole first.
fn occurrences(formula: &Requirement, whole: Occurrence, found: &mut Vec<Occurrence>) {
    let (mut at, brackets) = (whole.range.start, usize::from(formula.operator.starts_with('(')));
    let range = at + brackets..at + formula.text().len() - brackets;
    found.push(Occurrence { range, is_atom: formula.operands.is_empty(), ..whole });
    for (piece, operand) in formula.operator.split_inclusive(SIGNS).zip(&formula.operands) {
        let brackets = usize::from(!operand.operands.is_empty());
        at += piece.len() - 1 + brackets;
        let is_negated = whole.is_negated != piece.ends_with('~');
        let is_compared = whole.is_compared || piece.ends_with('?');
        occurrences(operand, Occurrence { range: at..at, is_negated, is_compared, ..whole }, found);
        at += operand.text().len() + brackets;
    }
}

struct Case<'a> {
    language: &'a Language,
    texts: Vec<String>,
    occurrences: Vec<Vec<Occurrence>>,
}

fn without(all: &[usize], spared: usize) -> Vec<usize> {
    all.iter().copied().filter(|&other| other != spared).collect()
}

fn support(finding: &Finding) -> Vec<usize> {
    [finding.causes(), &[finding.requirement()]].concat()
}

fn contains(outer: &Range<usize>, inner: &Range<usize>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl<'a> Case<'a> {
    fn new(language: &'a Language, random: &mut Rng) -> Self {
        let all: Vec<_> = (0..random.usize(2..6)).map(|_| language.requirement(random)).collect();
        let within = |requirement| {
            let (range, mut found) = (0..0, Vec::new());
            let whole = Occurrence { range, is_negated: false, is_compared: false, is_atom: false };
            occurrences(requirement, whole, &mut found);
            found
        };
        let texts = all.iter().map(Requirement::text).collect();
        Self { language, texts, occurrences: all.iter().map(within).collect() }
    }

    /// Is there a model of the premises in which the claim is false?
    fn doubt(&self, premises: &[usize], claim: &str) -> Problem {
        let premises: String =
            premises.iter().map(|&at| format!("({}) & ", self.texts[at])).collect();
        let text = format!("{} {premises} !({claim})", self.language.declarations);
        Problem::sat(&Formula::parse(&text, self.language.logic).unwrap())
    }

    fn entail(&self, premises: &[usize], claim: &str) -> bool {
        !Solver::new().solve(&self.doubt(premises, claim)).verdict().answer().unwrap()
    }

    fn just_entail(&self, premises: &[usize], claim: &str) -> bool {
        let is_needed = |&premise: &usize| !self.entail(&without(premises, premise), claim);
        self.entail(premises, claim) && premises.iter().all(is_needed)
    }

    fn variant(&self, requirement: usize, part: &Occurrence) -> String {
        let mut text = self.texts[requirement].clone();
        text.replace_range(part.range.clone(), &part.is_negated.to_string());
        text
    }

    fn indifference(&self, requirement: usize, part: &Occurrence) -> String {
        format!("({}) <-> ({})", self.texts[requirement], self.variant(requirement, part))
    }

    /// The part that a finding underlines, with the signs of the smallest occurrence around it.
    fn part(&self, finding: &Finding) -> Occurrence {
        let line = |at: usize| format!("let r{at} = {};\n", self.texts[at]).len();
        let before: usize = (0..finding.requirement()).map(line).sum();
        let start = self.language.declarations.len() + before + "let r0 = ".len();
        let range = finding.range().start - start..finding.range().end - start;
        assert_eq!(finding.part(), Some(&self.texts[finding.requirement()][range.clone()]));
        let mut around = self.occurrences[finding.requirement()].iter();
        Occurrence {
            range: range.clone(),
            ..*around.rfind(|one| contains(&one.range, &range)).unwrap()
        }
    }

    /// Each finding is true. Gives the requirements that are not reported as a whole.
    fn check_findings(&self, audit: &Audit) -> Vec<usize> {
        let mut left = Vec::from_iter(0..self.texts.len());
        assert!(audit.findings().is_sorted_by_key(|finding| (finding.kind(), finding.line())));
        for finding in audit.findings() {
            let (own, causes) = (finding.requirement(), finding.causes());
            assert!(finding.is_minimal() && finding.line() == own + 1 && left.contains(&own));
            let (premises, claim, reported) = match finding.kind() {
                FindingKind::Conflict => (support(finding), "false".into(), support(finding)),
                FindingKind::Vacuous => {
                    (causes.into(), self.indifference(own, &self.part(finding)), Vec::new())
                }
                _ => (causes.into(), self.texts[own].clone(), vec![own]),
            };
            assert!(self.just_entail(&premises, &claim), "{finding}");
            assert!(reported.iter().all(|member| left.contains(member)), "{finding}");
            left.retain(|other| !reported.contains(other));
            if finding.kind() != FindingKind::Conflict && finding.kind() != FindingKind::Vacuous {
                assert_eq!(finding.kind() == FindingKind::Valid, causes.is_empty());
            }
        }
        left
    }

    /// Nothing is missed. Gives the number of vacuous parts that are left out as consequences.
    fn check_the_rest(&self, audit: &Audit, left: &[usize]) -> u32 {
        assert!(!self.entail(left, "false"));
        let of_kind = |kind| audit.findings().iter().filter(move |finding| finding.kind() == kind);
        for redundant in of_kind(FindingKind::Redundant) {
            assert!(self.entail(left, &self.texts[redundant.requirement()]), "{redundant}");
        }
        let mut left_out = 0;
        for &own in left {
            let others = without(left, own);
            assert!(!self.entail(&others, &self.texts[own]), "r{own} is redundant");
            for part in &self.occurrences[own][1..] {
                let claim = self.indifference(own, part);
                let beside =
                    || of_kind(FindingKind::Vacuous).filter(|one| one.requirement() == own);
                if beside().any(|finding| contains(&self.part(finding).range, &part.range))
                    || !self.entail(&others, &claim)
                {
                    continue;
                }
                if self.is_just_frequent(own, part, left) {
                    continue;
                }
                let rests_on = |finding: &Finding| {
                    subsets(&others).any(|causes| {
                        support(finding).iter().all(|at| *at == own || causes.contains(at))
                            && self.just_entail(&causes, &claim)
                    })
                };
                let is_excused =
                    beside().count() > 0 || of_kind(FindingKind::Vacuous).any(rests_on);
                assert!(is_excused, "r{own} has the vacuous part {part:?}");
                left_out += 1;
            }
        }
        left_out
    }

    /// Is the part within the trigger of an eventuality that is vacuous, but not always true?
    fn is_just_frequent(&self, own: usize, part: &Occurrence, left: &[usize]) -> bool {
        let text = &self.texts[own];
        self.occurrences[own].iter().any(|trigger| {
            let Some(response) =
                text[trigger.range.end..].trim_start_matches(')').strip_prefix(" -> ")
            else {
                return false;
            };
            let start = text.len() - response.len();
            let mut around = self.occurrences[own].iter().map(|one| one.range.clone());
            let whole =
                around.rfind(|range| contains(range, &(trigger.range.start..start))).unwrap();
            let mut always = text.clone();
            always.replace_range(start - " -> ".len()..whole.end, "");
            let waits = ["F ", " U ", "O ", " S ", "<a", "mu "];
            contains(&trigger.range, &part.range)
                && waits.iter().any(|operator| text[start..whole.end].contains(operator))
                && self.entail(left, &self.variant(own, trigger))
                && !self.entail(left, &always)
        })
    }

    /// The model meets the requirements, and needs a part of its own if an atom can be needed.
    fn check_example(&self, own: usize, model: &Model, left: &[usize]) -> bool {
        let offered = Certificate::from_model(model.clone(), Question::Sat);
        offered.check(&self.doubt(left, "false")).unwrap();
        let parts = || self.occurrences[own][1..].iter();
        let can = parts().any(|part| part.is_atom && !self.entail(left, &self.variant(own, part)));
        let does =
            parts().any(|part| offered.check(&self.doubt(&[], &self.variant(own, part))).is_ok());
        // The variable of a fixpoint is a part too, though no occurrence of ours.
        assert!(does || !can || self.texts[own].contains("Z."), "r{own} is idle in {model}");
        does
    }
}

fn subsets(all: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let subset = |mask: usize| (0..all.len()).filter(move |at| mask >> at & 1 == 1);
    (0..1 << all.len()).map(move |mask| subset(mask).map(|at| all[at]).collect())
}

#[test]
fn findings_are_true_minimal_and_complete() {
    let mut random = Rng::with_seed(setting("MUDECIDE_SEED", 15));
    let mut counts = BTreeMap::<String, u32>::new();
    for number in 0..setting("MUDECIDE_CASES", 160) as usize {
        let case = Case::new(&LANGUAGES[number % LANGUAGES.len()], &mut random);
        println!("{:?}: {:#?}", case.language.logic, case.texts);
        let options = AuditOptions::new().verify(random.bool()).examples(random.u8(..4) == 0);
        let mut progress = Vec::new();
        let requirements = case.language.conjuncts(&case.texts);
        let audit =
            Solver::new().audit_with(&requirements, options, |now| progress.push(now.progress()));
        assert_eq!(
            (audit.limit(), audit.unexamined()),
            (None, vec![]),
            "{:?}",
            audit.internal_error()
        );
        assert!(progress.is_sorted() && progress.last().is_some_and(|(done, all)| done == all));
        assert_eq!(audit.verdict() == AuditVerdict::Clean, audit.findings().is_empty());

        let mut count = |what: &str, times| *counts.entry(what.to_owned()).or_default() += times;
        let left = case.check_findings(&audit);
        count("left out", case.check_the_rest(&audit, &left));
        count("clean", audit.findings().is_empty().into());
        for finding in audit.findings() {
            count(&finding.kind().to_string(), 1);
            count("compared", (finding.part().is_some() && case.part(finding).is_compared).into());
        }
        for example in audit.examples() {
            let model = example.model.as_ref();
            count(
                "exercised",
                model
                    .is_some_and(|model| case.check_example(example.requirement, model, &left))
                    .into(),
            );
        }
    }
    assert!(counts.len() == 8 && counts.values().all(|&count| count >= 3), "{counts:?}");
}
