//! Other people's files, which are not part of the project.
//!
//! `cargo test --test corpus` runs these tests on the corpus in `../shared/corpus`, and fails without
//! it. A plain `cargo test` leaves them out.

use std::path::{Path, PathBuf};

use mudecide::{Document, Formula, ParseError, Problem, Question, Solver, Source};

fn corpus(part: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(part);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

fn answer(question: Question, formulas: &[&Formula]) -> bool {
    Solver::new().solve(&Problem::new(question, formulas).unwrap()).verdict().answer().unwrap()
}

fn read(path: &Path) -> Result<Document, ParseError> {
    Source::decode(path.to_string_lossy(), std::fs::read(path).unwrap()).read(None)
}

fn accept(path: &Path) -> Document {
    read(path).unwrap_or_else(|error| panic!("{error}"))
}

fn files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder.read_dir().unwrap().map(|file| file.unwrap().path())
}

fn rows(table: &Path) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(table).unwrap();
    text.lines().map(|row| row.split('\t').map(str::to_owned).collect()).collect()
}

#[test]
fn all_timed_files_are_read_and_the_small_ltl_ones_decided() {
    let index = corpus("index.tsv");
    for row in &rows(&index)[1..] {
        let document = accept(&index.with_file_name(&row[1]));
        let formula = document.entries()[0].formula();
        if row[0] != "ltl" {
            assert_eq!(document.warnings(), []);
        } else if formula.closure_size() < 100 {
            assert_eq!(answer(Question::Sat, &[formula]), row[3] == "SATISFIABLE", "{}", row[1]);
        }
    }
}

#[test]
fn lwb_originals() {
    let folder = corpus("lwb-originals");
    for path in files(&folder) {
        let document = accept(&path);
        assert!(document.entries().iter().map(|entry| entry.number()).eq((1..=21).map(Some)));
        for entry in &document.entries()[..3] {
            assert_eq!(entry.expected(), Some(path.to_string_lossy().ends_with("_p.txt")));
            assert_eq!(Some(answer(Question::Valid, &[entry.formula()])), entry.expected());
        }
    }
}

#[test]
fn mcrl2_properties() {
    let folder = corpus("mcf");
    // The table decides which files hold a formula: one that it names lies under `refused`.
    let locate = |name: &str| match folder.join(name) {
        path if path.exists() => path,
        _ => folder.join(name.replace("accepted/", "refused/")),
    };
    let mut readable: Vec<_> = files(&folder.join("accepted")).collect();
    for row in &rows(&folder.join("entailments.tsv"))[1..] {
        let paths = [locate(&row[0]), locate(&row[1])];
        let [a, b] = paths.each_ref().map(|path| accept(path).into_formula().unwrap());
        assert_eq!(answer(Question::Entails, &[&a, &b]), row[2] == "VALID", "{row:?}");
        readable.extend(paths);
    }
    for path in &readable {
        assert_eq!(accept(path).warnings(), []);
    }
    for path in files(&folder.join("refused")).filter(|path| !readable.contains(path)) {
        // Some of them have only finite data, and are read.
        if let Err(error) = read(&path) {
            let causes = ["no formula", "not declared"];
            assert!(causes.iter().any(|cause| error.message().contains(cause)), "{error}");
        }
    }
}
