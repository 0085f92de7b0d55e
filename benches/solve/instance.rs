//! Formulas with their answers, and the index of a corpus of them.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Sat,
    Valid,
}

impl Question {
    /// The command of mudecide that asks it.
    pub fn command(self) -> &'static str {
        match self {
            Self::Sat => "sat",
            Self::Valid => "valid",
        }
    }

    pub fn answer(self, yes: bool) -> &'static str {
        match (self, yes) {
            (Self::Sat, true) => "SATISFIABLE",
            (Self::Sat, false) => "UNSATISFIABLE",
            (Self::Valid, true) => "VALID",
            (Self::Valid, false) => "INVALID",
        }
    }

    pub fn read_answer(self, word: &str) -> Option<bool> {
        [true, false].into_iter().find(|&yes| self.answer(yes) == word)
    }
}

pub struct Instance {
    pub set: String,
    /// The path within the corpus.
    pub name: String,
    pub path: PathBuf,
    pub question: Question,
    /// Where it is not known beforehand, mudecide's answer is taken once its evidence is checked.
    pub expected: OnceLock<bool>,
    /// The name of the solver to compare with, if the index has one.
    pub peer: Option<String>,
}

impl Instance {
    pub fn is_right(&self, answer: bool) -> bool {
        self.expected.get().is_none_or(|&expected| expected == answer)
    }

    /// Its scalable family and its size there, if it is named like `…/family/012.mu`.
    pub fn family(&self) -> Option<(&str, usize)> {
        let name = Path::new(&self.name);
        Some((name.parent()?.file_name()?.to_str()?, name.file_stem()?.to_str()?.parse().ok()?))
    }

    pub fn is_sibling_of(&self, other: &Self) -> bool {
        let families = self.family().zip(other.family());
        self.set == other.set && families.is_some_and(|(mine, theirs)| mine.0 == theirs.0)
    }

    /// The extension of the file.
    pub fn logic(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }
}

/// The members of a family must be listed together, from the smallest up.
pub fn read_index(corpus: &Path) -> io::Result<Vec<Instance>> {
    let index = corpus.join("index.tsv");
    let fault = |what: String| io::Error::other(format!("{}: {what}", index.display()));
    let text = fs::read_to_string(&index).map_err(|error| fault(error.to_string()))?;
    let read = |line: &str| {
        let mut fields = line.split('\t');
        let (set, name, command) = (fields.next()?, fields.next()?, fields.next()?);
        let question =
            [Question::Sat, Question::Valid].into_iter().find(|q| q.command() == command)?;
        Some(Instance {
            set: set.to_owned(),
            name: name.to_owned(),
            path: corpus.join(name),
            question,
            expected: match fields.next()? {
                "-" => OnceLock::new(),
                word => question.read_answer(word)?.into(),
            },
            peer: fields.next().map(str::to_owned),
        })
    };
    let lines = text.lines().zip(1..).skip(1).filter(|(line, _)| !line.trim().is_empty());
    let unreadable = |number| fault(format!("line {number} is not set, file, question, answer"));
    lines.map(|(line, number)| read(line).ok_or_else(|| unreadable(number))).collect()
}
