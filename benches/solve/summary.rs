//! The results as Markdown tables, one section for each set and peer.

use crate::measure::{Outcome, PATIENCE, Row};
use crate::options::Options;

/// Shorter runs measure mostly the start of a process.
const NOTICEABLE: f64 = 0.1;

pub fn of(rows: &[Row], options: &Options) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let timeout = options.timeout.as_secs_f64();
    let mut text = format!(
        "Whole processes, {timeout} s and {} MiB each, {} at a time. PAR-2 is the total time, with \
         twice the limit for a formula that is not solved. After miss number {} in a family, a \
         solver is not tried on the larger sizes.\n\n",
        options.memory >> 20,
        options.jobs,
        options.misses
    );
    let peer = |row: &Row| row.peer.map(|(peer, _)| peer.name());
    let mut parts: Vec<Vec<&Row>> = Vec::new();
    for row in rows {
        let fits = |other: &Row| other.instance.set == row.instance.set && peer(other) == peer(row);
        match parts.iter_mut().find(|part| fits(part[0])) {
            Some(part) => part.push(row),
            None => parts.push(vec![row]),
        }
    }
    for part in &parts {
        let beside = peer(part[0]).map(|name| format!(" beside {name}")).unwrap_or_default();
        text += &format!("## {}{beside}: {} formulas\n\n", part[0].instance.set, part.len());
        text += &totals(part, timeout);
        text += &faults(part);
        text += &speed_up(part, timeout);
        text += &families(part);
        text += &peer_wins(part);
        text += &ratios(part, timeout);
    }
    if parts.len() > 1 {
        let ours = rows.iter().map(|row| row.ours).collect();
        text += &format!("## All {} formulas\n\n", rows.len());
        text += &totals_of([("mudecide", ours)], timeout);
    }
    text
}

/// A table, or nothing if it has no rows.
pub fn table(heading: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let body: String = rows.into_iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    if body.is_empty() {
        return body;
    }
    format!("| {} |\n|---|{}\n{body}\n", heading.join(" | "), "--:|".repeat(heading.len() - 1))
}

/// Each solver that ran on these rows, with its outcome on each.
fn solvers(rows: &[&Row]) -> Vec<(&'static str, Vec<Outcome>)> {
    let ours = ("mudecide", rows.iter().map(|row| row.ours).collect());
    let theirs = rows.iter().map(|row| row.peer.map_or(Outcome::Missed, |(_, outcome)| outcome));
    let peer =
        rows.iter().find_map(|row| row.peer).map(|(peer, _)| (peer.name(), theirs.collect()));
    [ours].into_iter().chain(peer).collect()
}

fn peer_seconds(row: &Row) -> Option<f64> {
    row.peer?.1.solved()
}

fn seconds(time: Option<f64>) -> String {
    time.map_or("–".to_owned(), |time| format!("{time:.3}"))
}

fn totals(rows: &[&Row], timeout: f64) -> String {
    totals_of(solvers(rows), timeout)
}

fn totals_of(
    solvers: impl IntoIterator<Item = (&'static str, Vec<Outcome>)>,
    timeout: f64,
) -> String {
    let lines = solvers.into_iter().map(|(solver, outcomes)| {
        let count = |kind: fn(&&Outcome) -> bool| outcomes.iter().filter(kind).count().to_string();
        let penalised: f64 = outcomes.iter().map(|run| run.solved().unwrap_or(2.0 * timeout)).sum();
        vec![
            solver.to_owned(),
            count(|run| run.solved().is_some()),
            count(|run| run.solved().is_some_and(|time| time <= 1.0)),
            count(|run| matches!(run, Outcome::Wrong(_))),
            count(|run| matches!(run, Outcome::Failed(_))),
            format!("{penalised:.1}"),
        ]
    });
    table(&["Solver", "Solved", "In 1 s", "Wrong", "Errors", "PAR-2 (s)"], lines)
}

fn faults(rows: &[&Row]) -> String {
    let lines = rows.iter().flat_map(|row| {
        let runs = [
            Some(("mudecide", row.ours)),
            row.peer.map(|(peer, outcome)| (peer.name(), outcome)),
            row.shuffled.map(|outcome| ("mudecide, shuffled", outcome)),
            row.written.map(|outcome| ("mudecide --certificate", outcome)),
            row.checked.map(|outcome| ("mudecide check", outcome)),
        ];
        runs.into_iter().flatten().filter_map(|(run, outcome)| {
            let fault = match outcome {
                Outcome::Wrong(_) => "wrong",
                Outcome::Failed(_) => "error",
                Outcome::Solved(_) | Outcome::Missed => return None,
            };
            Some(vec![row.instance.name.clone(), run.to_owned(), fault.to_owned()])
        })
    });
    table(&["Formula", "Run", "Fault"], lines)
}

fn speed_up(rows: &[&Row], timeout: f64) -> String {
    let ratio = |row: &&Row| {
        Some(
            peer_seconds(row).filter(|&time| time >= NOTICEABLE)?
                / row.ours.solved().unwrap_or(timeout),
        )
    };
    let ratios: Vec<f64> = rows.iter().filter_map(ratio).collect();
    if ratios.is_empty() {
        return String::new();
    }
    format!(
        "On the {} formulas that the peer solves in {NOTICEABLE} s or more, mudecide is {:.1} times as \
         fast (geometric mean; a miss counts as the time limit).\n\n",
        ratios.len(),
        (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
    )
}

/// The largest size that each solver solves, and how mudecide's time grows towards it.
fn families(rows: &[&Row]) -> String {
    let names: Vec<_> = solvers(rows).into_iter().map(|(name, _)| name).collect();
    let counted = rows.iter().any(|row| row.states.is_some());
    let families = rows.chunk_by(|a, b| a.instance.is_sibling_of(b.instance));
    let lines = families.filter_map(|family| {
        let (name, most) = family.last()?.instance.family()?;
        let solved = |outcomes: &[Outcome]| -> Vec<(usize, f64)> {
            let runs = family.iter().zip(outcomes);
            runs.filter_map(|(row, run)| Some((row.instance.family()?.1, run.solved()?))).collect()
        };
        let solved: Vec<_> = solvers(family).iter().map(|(_, runs)| solved(runs)).collect();
        let mut line = vec![name.to_owned(), most.to_string()];
        line.extend((0..names.len()).map(
            |solver| match solved.get(solver).and_then(|s| s.last()) {
                Some((size, time)) => format!("{size} ({time:.3} s)"),
                None => "–".to_owned(),
            },
        ));
        let before = solved[0].iter().rev().skip(1).take(3);
        let before: Vec<_> = before.map(|(size, time)| format!("{size} ({time:.3} s)")).collect();
        line.push(before.join(", "));
        let states = family.iter().filter_map(|row| row.states).max();
        line.extend(counted.then(|| states.map_or("–".to_owned(), |states| states.to_string())));
        Some(line)
    });
    let mut heading =
        [&["Family", "Largest size"], &*names, &["mudecide on the sizes before"]].concat();
    heading.extend(counted.then_some("Most states of a model"));
    table(&heading, lines)
}

fn peer_wins(rows: &[&Row]) -> String {
    let Some((peer, _)) = rows.iter().find_map(|row| row.peer) else { return String::new() };
    let ours = |row: &Row| row.ours.solved().unwrap_or(f64::INFINITY);
    let wins = rows.iter().filter(|row| peer_seconds(row).is_some_and(|time| time < ours(row)));
    let noticeable = wins.clone().filter(|row| ours(row) >= NOTICEABLE);
    let lines = noticeable.clone().map(|row| {
        vec![row.instance.name.clone(), seconds(row.ours.solved()), seconds(peer_seconds(row))]
    });
    format!(
        "{} is faster on {} of the formulas. On {} of those mudecide needs {NOTICEABLE} s or more.\n\n{}",
        peer.name(),
        wins.count(),
        noticeable.count(),
        table(&["Formula", "mudecide (s)", &format!("{} (s)", peer.name())], lines)
    )
}

/// The runs of `--shuffle` and `--evidence`, as multiples of the plain run.
fn ratios(rows: &[&Row], timeout: f64) -> String {
    type Run = fn(&Row) -> Option<Outcome>;
    let runs: [(&str, Run); 3] = [
        ("shuffled", |row| row.shuffled),
        ("with `--certificate`", |row| row.written),
        ("`check`", |row| row.checked),
    ];
    let line = |name: &str, run: Run, least: f64| {
        let ratio = |row: &&Row| {
            let plain = row.ours.solved().filter(|&time| time >= least)?;
            Some(run(row)?.solved().unwrap_or(f64::INFINITY) / plain)
        };
        let mut ratios: Vec<f64> = rows.iter().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let which = if least > 0.0 { format!(", plain run ≥ {least} s") } else { String::new() };
        let mut line = vec![format!("{name}{which}"), ratios.len().to_string()];
        for percent in [10, 50, 90, 100] {
            let rank = (ratios.len() * percent).div_ceil(100).checked_sub(1)?;
            line.push(format!("{:.2}", ratios[rank]));
        }
        line.push(ratios.iter().filter(|ratio| ratio.is_infinite()).count().to_string());
        Some(line)
    };
    let lines = runs.iter().flat_map(|&(name, run)| [0.0, NOTICEABLE].map(|l| line(name, run, l)));
    let unfinished = format!("Not done in {} s", timeout * f64::from(PATIENCE));
    let heading =
        ["Ratio to the plain run", "Formulas", "10 %", "Median", "90 %", "Most", &unfinished];
    table(&heading, lines.flatten())
}
