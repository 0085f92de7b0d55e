//! The formulas of a command: from files, standard input and the command line.

use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use mudecide::{Document, Entry, Logic, Problem, Question, Source, Verdict};

use super::files::{name, source, stdin_once};
use super::notation::Notation;
use super::options::{logics, question_name};
use super::output::count;
use super::{Failure, lwb};

/// The formulas of a command, and how to read them.
#[derive(clap::Args, Debug)]
#[command(about = None, long_about = None)]
pub struct Operands {
    #[command(flatten)]
    given: Given,
    /// The input language [default: by a file's extension or header, else mu]
    #[arg(long, value_parser = logics(), ignore_case = true, help_heading = "Input")]
    logic: Option<Logic>,
    #[command(flatten)]
    notation: Notation,
    /// Take the formula with this number from an LWB file
    #[arg(long, value_name = "N", help_heading = "Input")]
    index: Option<usize>,
}

/// Files and `-e` formulas in the order of the command line, which a derived parser would lose.
#[derive(Debug)]
struct Given(Vec<Operand>);

#[derive(Debug)]
enum Operand {
    File(PathBuf),
    Text(String),
}

/// One formula that has been read.
pub struct Input {
    pub entry: Entry,
    pub logic: Logic,
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        let file = Arg::new("FILE").action(ArgAction::Append).value_parser(value_parser!(PathBuf));
        let text = Arg::new("FORMULA").action(ArgAction::Append).short('e').long("expression");
        command
            .arg(file.help("A file with a formula, or `-` for standard input"))
            .arg(text.help("A formula, in place of a file").help_heading("Input"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many("FILE").into_iter().flatten().cloned().map(Operand::File);
        let texts = matches.get_many("FORMULA").into_iter().flatten().cloned().map(Operand::Text);
        let mut all: Vec<_> =
            places("FILE").zip(files).chain(places("FORMULA").zip(texts)).collect();
        all.sort_by_key(|&(place, _)| place);
        Ok(Self(all.into_iter().map(|(_, operand)| operand).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl Operands {
    pub fn is_empty(&self) -> bool {
        self.given.0.is_empty()
    }

    pub fn files(&self) -> Vec<&Path> {
        let files = self.given.0.iter().filter_map(|operand| match operand {
            Operand::File(path) => Some(path.as_path()),
            Operand::Text(_) => None,
        });
        files.chain(self.notation.spec()).collect()
    }

    /// Refuses a number of formulas that the question cannot be asked of.
    pub fn suit(&self, question: Question) -> Result<(), Failure> {
        let single = matches!(question, Question::Sat | Question::Valid);
        self.number(if single { 1 } else { 2 }, question_name(question))
    }

    /// Refuses any other number of formulas than the command takes.
    pub fn number(&self, wanted: usize, command: &str) -> Result<(), Failure> {
        let given = self.given.0.len();
        if given == wanted {
            return Ok(());
        }
        let wanted_text = count(wanted, "formula");
        Err(Failure::new(format!("`{command}` takes {wanted_text}, not {given}")).hint(
            match given < wanted {
                true => "give each as a FILE, as `-` for standard input, or as -e 'FORMULA'",
                false => "put a formula in quotes; `mudecide batch` takes many files",
            },
        ))
    }

    /// Reads the formulas, and hands each warning to `warn`.
    pub fn read(&self, warn: impl Fn(&mudecide::Warning)) -> Result<Vec<Input>, Failure> {
        stdin_once(self.files())?;
        let sources = self.given.0.iter().map(|operand| match operand {
            Operand::File(path) => Ok(self.narrowed(formula_file(path)?)),
            Operand::Text(text) => Ok(Source::new("<formula>", text)),
        });
        let sources = sources.collect::<Result<Vec<_>, Failure>>()?;
        // A formula that is compared with a file is written in the language of that file, and one
        // that is compared with an automaton in LTL.
        let beside = sources.iter().find_map(|source| match source.logic() {
            Logic::Hoa => Some(Logic::Ltl),
            _ => Logic::from_path(source.name()).filter(|&logic| logic != Logic::Lwb),
        });
        let (notation, mut inputs) = (self.notation.loaded()?, Vec::new());
        for (operand, source) in self.given.0.iter().zip(sources) {
            let logic = self.logic.or(beside.filter(|_| matches!(operand, Operand::Text(_))));
            let is_unnamed = Logic::from_path(source.name()).is_none();
            let logic = logic.or(notation.spec().filter(|_| is_unnamed).map(|_| Logic::Mcf));
            let source = notation.apply(source);
            let document = source.read(logic)?;
            document.warnings().iter().for_each(&warn);
            inputs.push(Input { logic: document.logic(), entry: self.choose(document, &source)? });
        }
        if self.index.is_some() && inputs.iter().all(|input| input.logic != Logic::Lwb) {
            return Err(Failure::new("--index is for LWB files, whose formulas have numbers"));
        }
        if notation.spec().is_some() && inputs.iter().all(|input| input.logic != Logic::Mcf) {
            let failure = Failure::new("--spec is for mCRL2's formulas, and none is given");
            return Err(failure.hint("they are read from `.mcf` files, or with `--logic mcf`"));
        }
        Ok(inputs)
    }

    /// Of an LWB file, only the formula that `--index` asks for, on its own line.
    fn narrowed(&self, source: Source) -> Source {
        if self.index.is_none() || self.logic.unwrap_or_else(|| source.logic()) != Logic::Lwb {
            return source;
        }
        let (head, formulas) = lwb::cut(source.text());
        let Some(formula) = formulas.iter().find(|formula| Some(formula.number) == self.index)
        else {
            return source.clone();
        };
        let gap = "\n".repeat(formula.line - 1 - head.matches('\n').count());
        Source::new(source.name(), [head, &gap, &formula.body()].concat())
    }

    fn choose(&self, document: Document, source: &Source) -> Result<Entry, Failure> {
        let (name, entries) = (source.name(), document.into_entries());
        let number = entries.len();
        let mut chosen = entries.into_iter().filter(|entry| match self.index.zip(entry.number()) {
            Some((index, own)) => index == own,
            None => number == 1,
        });
        chosen.next().ok_or_else(|| match self.index {
            Some(index) => Failure::new(format!("{name} has no formula {index}")),
            None => Failure::new(format!("{name} has {number} formulas"))
                .hint("choose one with --index N, or decide all with `mudecide batch`"),
        })
    }
}

pub fn problem(question: Question, inputs: &[Input]) -> Result<Problem, Failure> {
    let formulas: Vec<_> = inputs.iter().map(|input| input.entry.formula()).collect();
    Problem::new(question, &formulas).map_err(Failure::new)
}

/// The answer to `question` that follows from what the input announces.
pub fn expected(entry: &Entry, question: Question) -> Option<Verdict> {
    use Question::{Sat, Valid};
    match (question, entry.question()?, entry.expected()?) {
        (Sat, _, true) => Some(Verdict::Satisfiable),
        (Sat, Sat, false) => Some(Verdict::Unsatisfiable),
        (Valid, Valid, true) => Some(Verdict::Valid),
        (Valid, _, false) => Some(Verdict::Invalid),
        _ => None,
    }
}

fn formula_file(path: &Path) -> Result<Source, Failure> {
    if path.is_dir() {
        let failure = Failure::file("read", path, "it is a folder");
        return Err(failure.hint("`mudecide batch` decides all formulas in a folder"));
    }
    source(path).map_err(|failure| match name(path).contains(['&', '|', '<', '[', '(', '!', ' ']) {
        true => failure.hint("if this is the formula itself, put -e before it"),
        false => failure,
    })
}
