//! The evidence that is asked for with an answer, and the files that it goes to.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use mudecide::{Certificate, Format, Model, Problem, System};

use super::attempt::{Attempt, Extra, Findings, Made, Shown};
use super::input::Operands;
use super::watch::Watch;
use super::{Failure, output};

/// The options that ask for evidence.
#[derive(clap::Args, Debug)]
#[command(about = None, long_about = None)]
pub struct Wanted {
    /// Print the model, the countermodel or the proof after the answer
    #[arg(long, help_heading = "Evidence")]
    show: bool,
    /// Write the model or countermodel: as JSON, or as the extension .dot, .aut, .tex or .html says
    #[arg(long, value_name = "PATH", help_heading = "Evidence")]
    model: Option<PathBuf>,
    /// Give the model with the fewest states for --show, --model and --certificate; at a limit, the smallest found
    #[arg(long, help_heading = "Evidence")]
    smallest: bool,
    /// Write the rule-by-rule BT proof: as JSON, or as the extension .dot, .tex or .html says
    #[arg(long, value_name = "PATH", help_heading = "Evidence")]
    proof: Option<PathBuf>,
    /// The shape of the proof for --proof and --show
    #[arg(long, value_enum, value_name = "FORM", default_value = "graph")]
    #[arg(help_heading = "Evidence")]
    proof_form: ProofForm,
    /// Write evidence for either answer as JSON: the model, or a compact refutation
    #[arg(long, value_name = "PATH", help_heading = "Evidence")]
    certificate: Option<PathBuf>,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
enum ProofForm {
    /// Steps share premises, and cycles are back edges
    Graph,
    /// A tree with discharge tokens, which can be exponentially larger
    Tree,
    /// A tree whose sequents have a control, so that each back edge can be checked on its own
    Control,
}

impl Wanted {
    fn paths(&self) -> impl Iterator<Item = (Extra, &Path)> {
        let paths = [
            (Extra::Certificate, &self.certificate),
            (Extra::Model, &self.model),
            (Extra::Proof, &self.proof),
        ];
        paths.into_iter().filter_map(|(extra, path)| Some((extra, path.as_deref()?)))
    }

    pub fn extras(&self) -> impl Iterator<Item = Extra> {
        self.paths().map(|(extra, _)| extra).chain(self.show.then_some(Extra::Display))
    }

    /// Refuses paths that cannot be written, before the work rather than after it.
    pub fn prepare(&self, operands: &Operands) -> Result<(), Failure> {
        if let Some(path) = self.proof.as_ref().filter(|path| output::extension(path) == "aut") {
            return Err(Failure::file("write", path, "Aldebaran files hold models, not proofs"));
        }
        // An answer has a model or a proof and never both, so these two may share a path.
        let paths =
            self.paths().filter(|&(extra, _)| extra != Extra::Proof || self.proof != self.model);
        output::prepare(paths.map(|(_, path)| path), &operands.files())
    }

    /// Makes each piece of evidence once, the cheapest first, and writes it wherever it is wanted.
    pub fn deliver(
        &self,
        attempt: &mut Attempt,
        json: bool,
        watch: &Watch<Findings>,
    ) -> Result<(), Failure> {
        let has_model = attempt.has_model();
        let (cheap, costly): (Vec<_>, Vec<_>) = self.extras().partition(|&extra| match extra {
            Extra::Certificate => true,
            Extra::Proof => false,
            _ => has_model,
        });
        let (costly, absent): (Vec<_>, Vec<_>) =
            costly.into_iter().partition(|&extra| !has_model && extra != Extra::Model);
        let instead = if has_model { "a model; see --model" } else { "a proof; see --proof" };
        let reason = format!("the answer {} comes with {instead}", attempt.verdict());
        watch.update(|findings| absent.iter().for_each(|&extra| findings.forgo(extra, &reason)));

        if !cheap.is_empty() {
            let evidence = match self.smallest && has_model {
                true => attempt.smallest_model()?,
                false => attempt.certificate()?,
            };
            self.send(evidence, attempt.problem(), &cheap, json, watch)?;
        }
        if !costly.is_empty() {
            self.send(self.proof(attempt)?, attempt.problem(), &costly, json, watch)?;
        }
        Ok(())
    }

    fn proof(&self, attempt: &Attempt) -> Result<Made, Failure> {
        let proof = attempt.proof()?.and_then(|graph| {
            let shaped = match self.proof_form {
                ProofForm::Graph => Ok(graph),
                ProofForm::Tree => graph.unfolded(),
                ProofForm::Control => graph.with_control(),
            };
            shaped.map_err(|error| format!("{error}; try --proof-form graph"))
        });
        if let Ok(proof) = &proof {
            attempt.verify(proof)?;
        }
        Ok(proof)
    }

    fn send(
        &self,
        evidence: Made,
        problem: &Problem,
        extras: &[Extra],
        json: bool,
        watch: &Watch<Findings>,
    ) -> Result<(), Failure> {
        let evidence = match evidence {
            Ok(evidence) => ManuallyDrop::new(evidence),
            Err(reason) => {
                watch.update(|findings| extras.iter().for_each(|&e| findings.forgo(e, &reason)));
                return Ok(());
            }
        };
        watch.phase("writing the evidence");
        for &extra in extras {
            let started = std::time::Instant::now();
            let path = self.paths().find(|&(wanted, _)| wanted == extra).map(|(_, path)| path);
            let text = output::terminated(match path {
                Some(path) if extra != Extra::Certificate => by_extension(&evidence, problem, path),
                None if !json => evidence.render_for(problem, Format::Text, System::Bt),
                _ => evidence.to_json(),
            });
            let shown = match path.filter(|path| !output::is_dash(path)) {
                Some(path) => watch.write(path, &text).map(|()| None)?,
                None if json => Some(Shown::Field(extra.name(), output::compact(text))),
                None => Some(Shown::Text(text)),
            };
            if let (Extra::Model, Some(path), Some(model)) = (extra, path, evidence.model()) {
                write_formula_beside(path, model, problem, watch)?;
            }
            watch.update(|findings| {
                findings.shown.extend(shown);
                findings.done(extra);
                findings.measures.time("writing", started);
            });
        }
        Ok(())
    }
}

/// Other tools take the loops that mark propositions in an Aldebaran file for transitions, so they
/// need another formula.
fn write_formula_beside(
    path: &Path,
    model: &Model,
    problem: &Problem,
    watch: &Watch<Findings>,
) -> Result<(), Failure> {
    let has_marks =
        || (0..model.state_count()).any(|state| model.propositions(state).next().is_some());
    if output::extension(path) != "aut" || !has_marks() {
        return Ok(());
    }
    let mut note = format!("in {} a proposition `p` is a loop `holds(p)`", path.display());
    if let Some(formula) = model.to_aldebaran_formula(problem).filter(|_| path.is_file()) {
        let mut beside = path.as_os_str().to_owned();
        beside.push(".mcf");
        watch.write(beside.as_ref(), &formula)?;
        note += &format!("; {} has the formula that is true of it in mCRL2", beside.display());
    }
    watch.update(|findings| findings.notes.push(note));
    Ok(())
}

fn by_extension(evidence: &Certificate, problem: &Problem, path: &Path) -> String {
    match (super::show::format_of(path), evidence.model()) {
        (Some(format), _) => evidence.render_for(problem, format, System::Bt),
        (None, Some(model)) if output::extension(path) == "aut" => model.to_aldebaran(),
        (None, _) => evidence.to_json(),
    }
}
