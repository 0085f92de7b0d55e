//! `mudecide check`: the independent checker on a file of evidence.

use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::Instant;

use mudecide::{Claim, Limit, Verdict};
use serde_json::json;

use super::files;
use super::input::{self, Operands};
use super::options::{Limits, one_of};
use super::stats::Measures;
use super::watch::Watch;
use super::{Failure, Status, output};

const CLAIMS: &[(&str, Verdict)] = &[
    ("satisfiable", Verdict::Satisfiable),
    ("unsatisfiable", Verdict::Unsatisfiable),
    ("valid", Verdict::Valid),
    ("invalid", Verdict::Invalid),
];

/// The arguments of `check`.
#[derive(clap::Args, Debug)]
pub struct Check {
    /// What --model, --proof or --certificate wrote, or a model of your own; `-` for standard input
    certificate: PathBuf,
    #[command(flatten)]
    operands: Operands,
    /// Reject evidence for any other answer
    #[arg(long, value_name = "ANSWER", value_parser = one_of(CLAIMS), ignore_case = true)]
    expect: Option<Verdict>,
    #[command(flatten)]
    limits: Limits,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Print the time of each phase to standard error
    #[arg(long, help_heading = "Output")]
    stats: bool,
}

enum Judgement {
    Accepted(Claim),
    Rejected(String),
    Unknown(Limit),
}

impl Check {
    pub fn run(self) -> Result<Status, Failure> {
        files::stdin_once(self.operands.files().into_iter().chain([self.certificate.as_path()]))?;
        if self.operands.is_empty() {
            self.operands.number(1, "check")?;
        }
        let json = self.json;
        let watch = Watch::start(self.limits, true, Measures::default(), move |_, limit| {
            Status::of(Judgement::Unknown(limit).print(json))
        });
        let judgement = self.judge(&watch);
        let measures = watch.finish();
        let status = judgement?.print(json);
        if self.stats {
            output::tell(measures);
        }
        status
    }

    fn judge(&self, watch: &Watch<Measures>) -> Result<Judgement, Failure> {
        let started = Instant::now();
        let certificate = files::certificate(&files::read(&self.certificate)?);
        let inputs = ManuallyDrop::new(self.operands.read(|warning| watch.tell(warning))?);
        let certificate = match certificate {
            Ok(certificate) => ManuallyDrop::new(certificate),
            Err(reason) => return Ok(Judgement::Rejected(reason)),
        };
        self.operands.suit(certificate.question())?;
        let problem = input::problem(certificate.question(), &inputs)?;
        watch.update(|measures| measures.time("reading", started));

        watch.phase("checking the evidence");
        let started = Instant::now();
        let claim = certificate.check(&problem);
        watch.update(|measures| measures.time("check", started));
        Ok(match (claim, self.expect) {
            (Ok(claim), Some(expected)) if claim.verdict() != expected => Judgement::Rejected(
                format!("{expected} was expected, but the evidence shows that {claim}"),
            ),
            (Ok(claim), _) => Judgement::Accepted(claim),
            (Err(reason), _) => Judgement::Rejected(reason.to_string()),
        })
    }
}

impl Judgement {
    fn print(&self, json: bool) -> Result<Status, Failure> {
        let (status, word, field, detail) = match self {
            Self::Accepted(claim) => (Status::Yes, "ACCEPTED", "claim", claim.to_string()),
            Self::Rejected(reason) => (Status::No, "REJECTED", "reason", reason.clone()),
            Self::Unknown(limit) => (Status::Unknown, "UNKNOWN", "reason", limit.to_string()),
        };
        let text = if json {
            let mut object = json!({ "answer": word, field: detail });
            if let Self::Accepted(claim) = self {
                object["verdict"] = claim.verdict().to_string().into();
            }
            output::json_line(&object)
        } else {
            output::terminated(format!("{word}\n{detail}"))
        };
        output::print(text).map(|_| status)
    }
}
