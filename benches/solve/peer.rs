//! The other solvers: their syntax, their options and their answers.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::Command;

use crate::instance::{Instance, Question};
use crate::options::Options;
use crate::tokens;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Peer {
    MlSolver,
    CegarBox,
    Aalta,
}

impl Peer {
    pub const ALL: [Self; 3] = [Self::MlSolver, Self::CegarBox, Self::Aalta];

    /// The peer that the index names, or else the one that is made for the formula's logic.
    pub fn of(instance: &Instance) -> io::Result<Option<Self>> {
        let name = instance.peer.as_deref().unwrap_or_default();
        if let Some(peer) = Self::ALL
            .into_iter()
            .find(|peer| peer.name().trim_end_matches('+').eq_ignore_ascii_case(name))
        {
            return Ok(Some(peer));
        }
        let tokens = tokens::read(instance)?;
        let has = |any: &[&str]| tokens.iter().any(|token| any.contains(&token.as_str()));
        Ok(match instance.logic() {
            "ltl" | "pltl" => (!has(&tokens::PAST)).then_some(Self::Aalta),
            "mu" if !has(&["mu", "nu", "<", "["]) => Some(Self::CegarBox),
            "mu" | "ltmu" | "ctl" | "ctlstar" => Some(Self::MlSolver),
            _ => None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::MlSolver => "MLSolver",
            Self::CegarBox => "CEGARBox++",
            Self::Aalta => "Aalta",
        }
    }

    pub fn program(self, options: &Options) -> Option<&Path> {
        match self {
            Self::MlSolver => options.mlsolver.as_deref(),
            Self::CegarBox => options.cegarbox.as_deref(),
            Self::Aalta => options.aalta.as_deref(),
        }
    }

    /// The sets of options to try. On each formula the fastest counts.
    pub fn configurations(self) -> Vec<&'static [&'static str]> {
        match self {
            Self::MlSolver => vec![
                &["-opt", "comp", "-ppgs", "stratimprlocal"],
                &["-opt", "comp", "-pgs", "recursive"],
            ],
            Self::CegarBox | Self::Aalta => vec![&[]],
        }
    }

    /// Writes the formula in the peer's syntax, and gives the command that solves it.
    ///
    /// The peer runs in `folder`, which no other run may use: Aalta keeps a file where it runs.
    pub fn command(
        self,
        program: &Path,
        instance: &Instance,
        folder: &Path,
    ) -> io::Result<Command> {
        let file = &folder.join("formula");
        let tokens = tokens::read(instance)?;
        let has = |wanted: &str| tokens.iter().any(|token| token == wanted);
        let spelled: Vec<&str> = tokens.iter().map(|token| self.spelling(token)).collect();
        let valid = instance.question == Question::Valid;
        let mut command = Command::new(program);
        command.current_dir(folder);
        match self {
            Self::MlSolver => {
                // The most special of its decision procedures that takes the formula.
                let logic = match instance.logic() {
                    logic @ ("ctl" | "ctlstar") => logic,
                    "ltmu" => "ltmc",
                    _ if has("*") => "pdl",
                    _ if has("<") || has("[") => "lmmc",
                    _ => "mmc",
                };
                fs::write(file, format!("#phi := {};\n", spelled.join(" ")))?;
                command.arg("-env").arg(file);
                command.args([if valid { "-val" } else { "-sat" }, logic, "#phi"]);
            }
            Self::CegarBox => {
                // A formula of S4 has `[true*]` and `<true*>` for its only modalities.
                fs::write(file, spelled.concat().replace("$true*", "") + "\n")?;
                command.arg("--file").arg(file).args(valid.then_some("--valid"));
                command.args(["--reflexive", "--transitive"].iter().filter(|_| has("*")));
            }
            Self::Aalta => {
                // It cuts its input at a fixed length, so blanks stand only where they are needed.
                let formula = spelled.join(" ").replace("( ", "(").replace(" )", ")");
                fs::write(file, if valid { format!("!({formula})\n") } else { formula + "\n" })?;
                command.stdin(File::open(file)?);
            }
        }
        Ok(command)
    }

    fn spelling(self, token: &str) -> &str {
        match (self, token) {
            (Self::MlSolver, "true") => "tt",
            (Self::MlSolver, "false") => "ff",
            (Self::MlSolver, "->") => "==>",
            (Self::MlSolver, "<->") => "<==>",
            (Self::MlSolver, "*") => "^*",
            (Self::MlSolver, "+") => "|",
            (Self::MlSolver, ";") => ".",
            (Self::CegarBox, "true") => "$true",
            (Self::CegarBox, "false") => "$false",
            (Self::CegarBox, "->") => "=>",
            (Self::CegarBox, "<->") => "<=>",
            (Self::CegarBox, "!") => "~",
            _ => token,
        }
    }

    /// The answer to the question, if this line of output gives it.
    pub fn answer(self, line: &str, question: Question) -> Option<bool> {
        match (self, line.trim()) {
            (Self::MlSolver, "Formula is valid!" | "Formula is satisfiable!")
            | (Self::CegarBox, "Valid" | "Satisfiable") => Some(true),
            (Self::MlSolver, "Formula is falsifiable!" | "Formula is unsatisfiable!")
            | (Self::CegarBox, "Invalid" | "Unsatisfiable") => Some(false),
            (Self::Aalta, "sat") => Some(question == Question::Sat),
            (Self::Aalta, "unsat") => Some(question == Question::Valid),
            _ => None,
        }
    }
}
