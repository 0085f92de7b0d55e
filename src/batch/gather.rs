//! From files, folders and lists to the formulas of a run.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use mudecide::{Logic, Source};
use walkdir::WalkDir;

use super::row::Key;
use super::shard::Shard;
use super::split;
use super::task::{Origin, Piece, Task};
use crate::cli::notation::Notation;
use crate::cli::options::logics;
use crate::cli::output::{extension, folder_of, is_dash};
use crate::cli::{Failure, files};

/// Which formulas a run has.
#[derive(clap::Args, Debug)]
#[command(about = None, long_about = None)]
pub struct Selection {
    /// Formula files, folders of them, or lists of paths (.list); `-` is standard input
    #[arg(value_name = "PATH", required_unless_present = "list")]
    paths: Vec<PathBuf>,
    /// A list of paths, one a line, whatever its name
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    list: Vec<PathBuf>,
    /// Read each line of each file as a formula of its own
    #[arg(long, conflicts_with = "conjoin", help_heading = "Input")]
    lines: bool,
    /// The input language [default: by each file's extension or LWB header, else mu]
    #[arg(long, value_parser = logics(), ignore_case = true, help_heading = "Input")]
    logic: Option<Logic>,
    #[command(flatten)]
    notation: Notation,
    /// Solve only every N-th formula, from the K-th on
    #[arg(long, value_name = "K/N", help_heading = "Input")]
    pub shard: Option<Shard>,
}

/// How many bytes at the start of a file show what kind of file it is.
const OPENING: u64 = 4096;

/// What a [`Selection`] comes to.
pub struct Gathered {
    /// Those of this shard, in an order that is the same on every machine.
    pub jobs: Vec<Job>,
    /// The number of jobs in all shards.
    pub total: usize,
    /// Every file that was named or met.
    pub inputs: Vec<PathBuf>,
}

/// What one row is about.
pub enum Job {
    Solve(Task),
    Unreadable(Key, Failure),
}

impl Job {
    pub fn key(&self) -> &Key {
        match self {
            Self::Solve(Task { key, .. }) | Self::Unreadable(key, _) => key,
        }
    }
}

impl Selection {
    pub fn gather(&self) -> Result<Gathered, Failure> {
        let named = self.paths.iter().chain(&self.list).map(PathBuf::as_path);
        files::stdin_once(named.chain(self.notation.spec()))?;
        let notation = self.notation.loaded()?;
        let mut gatherer =
            Gatherer { selection: self, notation, jobs: Vec::new(), seen: HashSet::new() };
        self.paths.iter().for_each(|path| gatherer.path(path, false));
        self.list.iter().for_each(|path| gatherer.path(path, true));
        let Gatherer { jobs, seen, .. } = gatherer;
        let (total, inputs) = (
            jobs.len(),
            seen.into_iter().chain(self.notation.spec().map(Path::to_owned)).collect(),
        );
        Ok(Gathered { jobs: self.shard.unwrap_or(Shard::WHOLE).select(jobs), total, inputs })
    }
}

struct Gatherer<'a> {
    selection: &'a Selection,
    notation: Notation,
    jobs: Vec<Job>,
    /// Each path counts once, which also ends a list that names itself.
    seen: HashSet<PathBuf>,
}

impl Gatherer<'_> {
    fn path(&mut self, path: &Path, is_list: bool) {
        let path = tidy(path);
        let is_list = is_list || matches!(extension(&path).as_str(), "list" | "lst");
        let is_folder = path.is_dir();
        // Lists can reach each other by ever longer paths.
        let identity = if is_list { path.canonicalize().ok() } else { None };
        if !self.seen.insert(identity.unwrap_or_else(|| path.clone())) {
            return;
        }
        let added = match (is_folder, is_list) {
            (true, _) => self.folder(&path),
            (false, true) => files::source(&path).and_then(|source| self.list(&path, &source)),
            (false, false) => self.file(&path),
        };
        if let Err(failure) = added {
            self.jobs.push(Job::Unreadable(key(&path, None), failure));
        }
    }

    fn folder(&mut self, folder: &Path) -> Result<(), Failure> {
        let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter();
        let hidden = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b".");
        let mut found = false;
        for entry in walk.filter_entry(|entry| entry.depth() == 0 || !hidden(entry.file_name())) {
            let path = match &entry {
                Ok(entry) if entry.file_type().is_file() && self.takes(entry.path()) => {
                    entry.path()
                }
                Err(error) if error.loop_ancestor().is_none() => {
                    let path = tidy(error.path().unwrap_or(folder));
                    let reason = error.io_error().map(ToString::to_string).unwrap_or_default();
                    let failure = Failure::file("read", &path, reason);
                    self.jobs.push(Job::Unreadable(key(&path, None), failure));
                    found = true;
                    continue;
                }
                Ok(entry) if entry.file_type().is_file() => {
                    log::info!("leaving out {}", entry.path().display());
                    continue;
                }
                _ => continue,
            };
            self.path(path, false);
            found = true;
        }
        found.then_some(()).ok_or_else(|| {
            Failure::new(format!("{} has no formula files", folder.display()))
                .hint("they end in the name of a logic, such as .mu or .ltl, or have an LWB header")
        })
    }

    /// Whether a file that was met in a folder holds formulas.
    fn takes(&self, path: &Path) -> bool {
        let Selection { logic, lines, .. } = *self.selection;
        let plain = matches!(extension(path).as_str(), "" | "txt");
        Logic::from_path(path).is_some()
            || plain && (lines || logic.is_some_and(|logic| logic != Logic::Lwb))
            || opening(path).logic() == Logic::Lwb
    }

    fn list(&mut self, list: &Path, source: &Source) -> Result<(), Failure> {
        let paths: Vec<PathBuf> = listed(source).map(|name| locate(name, list)).collect();
        paths.iter().for_each(|path| self.path(path, false));
        match paths[..] {
            [] => Err(Failure::new(format!("{} lists no files", source.name()))),
            _ => Ok(()),
        }
    }

    fn file(&mut self, path: &Path) -> Result<(), Failure> {
        let Selection { logic, lines, .. } = *self.selection;
        let named = Logic::from_path(path);
        if let Some(logic) = named.and(logic.or(named)).filter(|&logic| logic != Logic::Lwb)
            && !lines
        {
            self.add(key(path, None), logic, Origin::File(path.into()));
            return Ok(());
        }
        // What is in the file decides how many rows it has. It may be a pipe, so it is read once.
        let is_large = path.metadata().is_ok_and(|file| file.is_file() && file.len() > OPENING);
        if is_large && !lines && !is_dash(path) {
            let opening = opening(path);
            let logic = logic.or(named).unwrap_or_else(|| opening.logic());
            if logic != Logic::Lwb && opens_formula(&opening, path) {
                self.add(key(path, None), logic, Origin::File(path.into()));
                return Ok(());
            }
        }
        let source = files::source(path)?;
        let logic = logic.unwrap_or_else(|| source.logic());
        let pieces = if logic == Logic::Lwb {
            split::lwb(&source)
        } else if listed(&source).next().is_some_and(|first| is_path(first, path)) {
            return self.list(path, &source);
        } else if lines && source.logic() != Logic::Hoa {
            split::lines(&source, self.selection.notation.dialect)
        } else {
            Vec::new()
        };
        if pieces.is_empty() {
            self.add(key(path, None), logic, Origin::Text(Piece::whole(&source)));
        }
        for (index, piece) in pieces {
            self.add(key(path, Some(index)), logic, Origin::Text(piece));
        }
        Ok(())
    }

    fn add(&mut self, key: Key, logic: Logic, origin: Origin) {
        let notation = self.notation.clone();
        self.jobs.push(Job::Solve(Task { key, logic: logic.to_string(), notation, origin }));
    }
}

fn opening(path: &Path) -> Source {
    Source::decode("", files::read_up_to(path, OPENING).unwrap_or_default())
}

/// Whether the start of a file rules out that a list or an LWB header follows its comments.
fn opens_formula(opening: &Source, path: &Path) -> bool {
    listed(opening).next().is_some_and(|first| {
        first.contains(['(', '&', '|', '<', '['])
            && !first.starts_with(['%', '/'])
            && !is_path(first, path)
    })
}

/// The names in a list, without the quotes that file managers put around them.
fn listed(list: &Source) -> impl Iterator<Item = &str> {
    let names = list.text().lines().map(str::trim).filter(|line| !line.starts_with('#'));
    let names = names.map(|name| name.trim_matches('"'));
    names.filter(|name| !name.is_empty())
}

/// Whether the first line of a file shows it to be a list. No formula looks like such a path.
fn is_path(name: &str, list: &Path) -> bool {
    let plain = !name.starts_with("/*") && !name.starts_with("//");
    plain && name.contains(['.', '/']) && locate(name, list).exists()
}

/// A name is looked up beside its list first, and then in the working folder.
fn locate(name: &str, list: &Path) -> PathBuf {
    let beside = folder_of(list).join(name);
    let others = [PathBuf::from(name), folder_of(list).join(name.replace('\\', "/"))];
    let mut found = [&beside].into_iter().chain(&others).filter(|path| path.exists());
    found.next().unwrap_or(&beside).clone()
}

/// One spelling for `a/b`, `./a/b` and `a//b/`, so that rows of different runs match.
fn tidy(path: &Path) -> PathBuf {
    let tidy: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    if tidy.as_os_str().is_empty() || is_dash(&tidy) { path.to_owned() } else { tidy }
}

fn key(path: &Path, index: Option<usize>) -> Key {
    let file = match path.to_str() {
        Some(_) => files::name(path),
        // Names that are not Unicode must still differ from each other.
        None => path.as_os_str().as_encoded_bytes().escape_ascii().to_string(),
    };
    Key { file, index }
}
