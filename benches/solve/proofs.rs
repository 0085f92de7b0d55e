//! The length of BT proofs and the time to make them, by family.

use std::io;
use std::path::Path;

use serde_json::Value;

use crate::instance::{Instance, Question};
use crate::options::Options;
use crate::process;
use crate::summary::table;

/// The checker gets this many times the time of the search for a proof.
const PATIENCE: u32 = 10;

#[derive(Clone, Copy)]
struct Proof {
    steps: u64,
    seconds: f64,
}

struct Row<'a> {
    instance: &'a Instance,
    ours: Option<Proof>,
    by_rules: Option<Proof>,
}

/// The summary for the formulas that are known to have a proof, and whether none was rejected.
pub fn by_family(
    instances: &[Instance],
    folder: &Path,
    options: &Options,
) -> io::Result<(String, bool)> {
    let has_proof = |it: &&Instance| it.expected.get() == Some(&(it.question == Question::Valid));
    let instances = Vec::from_iter(instances.iter().filter(has_proof));
    let (file, mut is_sound) = (folder.join("proof.json"), true);
    let mut families = Vec::new();
    for family in instances.chunk_by(|a, b| a.is_sibling_of(b)) {
        let mut rows: Vec<Row> = Vec::new();
        for &instance in family {
            let goes_on = |proof: fn(&Row) -> Option<Proof>| {
                rows.iter().filter(|row| proof(row).is_none()).count() < options.misses.get()
            };
            let mut row = Row { instance, ours: None, by_rules: None };
            if goes_on(|row| row.ours) {
                row.ours = prove(instance, "search", &file, options)?;
            }
            if row.ours.is_some() && !is_accepted(instance, &file, options)? {
                eprintln!("{}: the proof is not accepted", instance.name);
                (row.ours, is_sound) = (None, false);
            }
            if goes_on(|row| row.by_rules) {
                row.by_rules = prove(instance, "rules", &file, options)?;
            }
            eprintln!("{:<60} {:<28} {}", instance.name, shown(row.ours), shown(row.by_rules));
            rows.push(row);
        }
        families.push(rows);
    }
    Ok((summary(&families, options), is_sound))
}

fn prove(
    instance: &Instance,
    engine: &str,
    file: &Path,
    options: &Options,
) -> io::Result<Option<Proof>> {
    let mut command = options.command(instance.question.command());
    command
        .arg(&instance.path)
        .args(["--engine", engine, "--json", "--stats", "--proof"])
        .arg(file);
    Ok(process::run(command, options.limits(options.timeout))?.and_then(|run| {
        let answer: Value = run.output.lines().find_map(|line| serde_json::from_str(line).ok())?;
        let steps = answer["stats"]["counts"]["proof_steps"].as_u64()?;
        Some(Proof { steps, seconds: run.time.as_secs_f64() })
    }))
}

fn is_accepted(instance: &Instance, file: &Path, options: &Options) -> io::Result<bool> {
    let mut check = options.command("check");
    check.arg(file).arg(&instance.path);
    let run = process::run(check, options.limits(options.timeout * PATIENCE))?;
    Ok(run.is_some_and(|run| run.status == Some(0)))
}

fn shown(proof: Option<Proof>) -> String {
    proof.map_or("–".to_owned(), |it| format!("{} ({:.2} s)", it.steps, it.seconds))
}

fn summary(families: &[Vec<Row>], options: &Options) -> String {
    let rows = Vec::from_iter(families.iter().flatten());
    if rows.is_empty() {
        return String::new();
    }
    let count = |proof: fn(&Row) -> Option<Proof>| rows.iter().filter_map(|row| proof(row)).count();
    let ratio = |row: &&Row| Some(row.ours?.steps as f64 / row.by_rules?.steps as f64);
    let largest = |family: &[Row], proof: fn(&Row) -> Option<Proof>| {
        let sized = |row: &Row| Some((row.instance.family()?.1, proof(row)?));
        let last = family.iter().rev().find_map(sized);
        last.map_or("–".to_owned(), |(size, proof)| format!("{size}: {}", shown(Some(proof))))
    };
    let lines = families.iter().filter_map(|family| {
        let (name, most) = family.last()?.instance.family()?;
        let (ours, by_rules) = (largest(family, |it| it.ours), largest(family, |it| it.by_rules));
        Some(vec![format!("`{name}`"), most.to_string(), ours, by_rules])
    });
    format!(
        "Of {} formulas, {} get a checked proof in {} s, and {} get one from the rules engine. A proof \
         has at most {:.2} times the steps of that engine's, and {} are proved by it alone.\n\n{}",
        rows.len(),
        count(|row| row.ours),
        options.timeout.as_secs_f64(),
        count(|row| row.by_rules),
        rows.iter().filter_map(ratio).fold(0.0, f64::max),
        count(|row| row.by_rules.filter(|_| row.ours.is_none())),
        table(&["Family", "Largest size", "Size: steps", "By the rules engine"], lines)
    )
}
