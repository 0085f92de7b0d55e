//! `mudecide audit`: is a specification any good?

use std::time::Instant;

use mudecide::{Audit, AuditOptions, AuditVerdict, Limit};

use super::input::Operands;
use super::options::{Limits, Solving};
use super::stats::Measures;
use super::watch::Watch;
use super::{Failure, Status, output};

/// The arguments of `audit`.
#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    operands: Operands,
    /// Show for each requirement a small model in which it is exercised
    #[arg(long, visible_alias = "examples", help_heading = "Evidence")]
    show: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    style: Style,
}

#[derive(clap::Args, Clone, Copy, Debug)]
#[group(id = "audit-style")]
struct Style {
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// Print how the questions were answered, and times, to standard error (or into the JSON object)
    #[arg(long, help_heading = "Output")]
    stats: bool,
}

/// What is known so far. There is no audit until the text is read.
#[derive(Default)]
struct Report {
    audit: Option<Audit>,
    measures: Measures,
}

impl Arguments {
    pub fn run(self) -> Result<Status, Failure> {
        self.operands.number(1, "audit")?;
        self.solving.warn_of_idle_threads();
        let style = self.style;
        let abandon = move |report, limit| Status::of(style.print(report, Some(limit)));
        let watch = Watch::start(self.limits, true, Report::default(), abandon);
        let worked = self.work(&watch);
        let report = watch.finish();
        style.print(report, worked?.map(|limit| watch.cause(limit)))
    }

    /// Gives the limit that ended the audit, if one did.
    fn work(&self, watch: &Watch<Report>) -> Result<Option<Limit>, Failure> {
        let started = Instant::now();
        let requirements = self.operands.read(|warning| watch.tell(warning))?[0].entry.conjuncts();
        watch.update(|report| report.measures.time("reading", started));

        watch.phase("auditing");
        let started = Instant::now();
        let options = AuditOptions::new().verify(self.solving.verify).examples(self.show);
        let audit = self.solving.solver(watch).audit_with(&requirements, options, |so_far| {
            watch.advance(so_far.progress(), |report| report.audit = Some(so_far.clone()));
        });
        audit.internal_error().map_or(Ok(()), Err)?;
        let limit = audit.limit();
        watch.update(|report| {
            report.measures.include(audit.stats());
            report.measures.time("audit", started);
            report.audit = Some(audit);
        });
        Ok(limit)
    }
}

impl Style {
    fn print(self, report: Report, limit: Option<Limit>) -> Result<Status, Failure> {
        let audit = report.audit.map(|audit| limit.into_iter().fold(audit, Audit::stopped_at));
        let unknown = AuditVerdict::Unknown(limit.unwrap_or(Limit::Cancelled));
        let verdict = audit.as_ref().map_or(unknown, Audit::verdict);
        if self.json {
            let mut object = audit.as_ref().map_or_else(|| unread(limit), Audit::to_json);
            if self.stats {
                object.pop();
                object +=
                    &format!(r#","stats":{}}}"#, output::json_line(&report.measures).trim_end());
            }
            output::print(object + "\n")?;
        } else {
            let text = audit.as_ref().map(Audit::to_string).unwrap_or_default();
            output::print(format!("{verdict}\n{text}"))?;
        }
        limit.inspect(|limit| {
            output::tell(format_args!("note: the audit is not complete: {limit}"))
        });
        if self.stats && !self.json {
            output::tell(&report.measures);
        }
        Ok(match verdict {
            AuditVerdict::Clean => Status::Yes,
            AuditVerdict::Findings => Status::No,
            _ => Status::Unknown,
        })
    }
}

/// The JSON object when a limit is reached before the requirements are known.
fn unread(limit: Option<Limit>) -> String {
    let limit = if limit == Some(Limit::Memory) { "memory" } else { "time" };
    format!(r#"{{"question":"audit","answer":"UNKNOWN","limit":"{limit}","findings":[]}}"#)
}
