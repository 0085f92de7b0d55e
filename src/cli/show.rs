//! `mudecide show`: evidence for people to read.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use mudecide::{Format, System};

use super::files;
use super::input::Operands;
use super::options::{Limits, one_of};
use super::watch::produce;
use super::{Failure, Status, input, output};

const FORMATS: &[(&str, Format)] = &[
    ("text", Format::Text),
    ("latex", Format::Latex),
    ("dot", Format::Dot),
    ("html", Format::Html),
];
const SYSTEMS: &[(&str, System)] = &[("bt", System::Bt), ("nw", System::Nw)];

/// The arguments of `show`.
#[derive(clap::Args, Debug)]
pub struct Show {
    /// What --model, --proof or --certificate wrote, or `-` for standard input
    certificate: PathBuf,
    /// If the formulas are given too, a proof is shown in their words.
    #[command(flatten)]
    operands: Operands,
    /// The rendering [default: as the extension of --output says, else text]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<Format>,
    /// Show a proof with its annotations (bt) or without them (nw)
    #[arg(long, default_value = "bt", value_parser = one_of(SYSTEMS))]
    system: System,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH", default_value = "-", hide_default_value = true)]
    output: PathBuf,
    #[command(flatten)]
    limits: Limits,
}

impl Show {
    pub fn run(self) -> Result<Status, Failure> {
        let files = [self.operands.files(), vec![&self.certificate]].concat();
        files::stdin_once(files.iter().copied())?;
        output::prepare([self.output.as_path()], &files)?;
        let format = self.format.or_else(|| format_of(&self.output)).unwrap_or(Format::Text);
        produce(self.limits, "rendering", &self.output, |watch| {
            let certificate = files::certificate(&files::read(&self.certificate)?)
                .map_err(|reason| Failure::file("read", &self.certificate, reason))?;
            let (question, certificate) = (certificate.question(), ManuallyDrop::new(certificate));
            let mut problem = None;
            if !self.operands.is_empty() {
                self.operands.suit(question)?;
                let inputs = self.operands.read(|warning| watch.tell(warning))?;
                problem = Some(input::problem(question, &inputs)?);
            }
            watch.phase("rendering");
            Ok(Ok(output::terminated(match &problem {
                Some(problem) => certificate.render_for(problem, format, self.system),
                None => certificate.render(format, self.system),
            })))
        })
    }
}

/// The rendering that the extension of a path asks for.
pub fn format_of(path: &Path) -> Option<Format> {
    match output::extension(path).as_str() {
        "dot" | "gv" => Some(Format::Dot),
        "tex" => Some(Format::Latex),
        "html" | "htm" => Some(Format::Html),
        _ => None,
    }
}
