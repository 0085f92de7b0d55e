//! Other people's files, if the corpus lies beside the checkout.

use std::path::{Path, PathBuf};

use mudecide::{Document, Logic, ParseError, Question, Source};

use crate::{answer, parse};

fn corpus(part: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus").join(part);
    path.exists().then_some(path)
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
fn random_ctl_and_ltmu() {
    for logic in [Logic::Ctl, Logic::Ltmu] {
        let Some(table) = corpus(&format!("random/{logic}.tsv")) else { return };
        for row in rows(&table) {
            let found = answer(Question::Sat, &[&parse(&row[1], logic)]);
            assert_eq!(found, row[0] == "SATISFIABLE", "{}", row[1]);
        }
    }
}

#[test]
fn all_timed_files_are_read_and_the_small_ltl_ones_decided() {
    let Some(index) = corpus("index.tsv") else { return };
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
    let Some(folder) = corpus("lwb-originals") else { return };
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
    let Some(folder) = corpus("mcf") else { return };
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
        let error = read(&path).unwrap_err();
        let named =
            ["not supported", "no formula"].iter().any(|cause| error.message().contains(cause));
        assert!(named, "{error}");
    }
}
