//! What one game position costs, measured on the family `counter`, which needs `2^n` of them.

use std::io;
use std::time::Duration;

use crate::measure::{PATIENCE, Row};
use crate::options::Options;
use crate::process::{self, Limits};
use crate::summary::table;

/// Smaller counters measure mostly the start of a process.
const LEAST_BITS: usize = 10;

/// Memory is read at intervals, which can miss the peak of a short run, so the highest of this many
/// runs counts.
const RUNS: usize = 10;

struct Cost {
    bits: usize,
    positions: f64,
    seconds: f64,
    bytes: f64,
}

/// The costs are those beyond the smallest counter's, which stand for the bare process.
pub fn cost_per_position(rows: &[Row], options: &Options) -> io::Result<String> {
    let mut costs = Vec::new();
    for row in rows {
        if let Some(("counter", bits)) = row.instance.family()
            && (costs.is_empty() || bits >= LEAST_BITS)
        {
            costs.extend(cost(row, bits, options)?);
        }
    }
    let [base, larger @ ..] = &costs[..] else { return Ok(String::new()) };
    if larger.is_empty() {
        return Ok(String::new());
    }
    let lines = larger.iter().map(|cost| {
        let positions = cost.positions - base.positions;
        vec![
            cost.bits.to_string(),
            cost.positions.to_string(),
            format!("{:.3}", cost.seconds),
            format!("{:.1}", cost.bytes / f64::from(1 << 20)),
            format!("{:.1}", 1e6 * (cost.seconds - base.seconds) / positions),
            format!("{:.0}", (cost.bytes - base.bytes) / positions),
        ]
    });
    let heading = ["Bits", "Positions", "Seconds", "Peak MiB", "µs a position", "Bytes a position"];
    Ok(format!(
        "## The cost of a position in `counter`\n\n\
         Beyond the {:.3} s and {:.1} MiB that {} bits take.\n\n{}",
        base.seconds,
        base.bytes / f64::from(1 << 20),
        base.bits,
        table(&heading, lines)
    ))
}

/// Watching the memory closely would disturb a timed run, so this takes runs of its own.
fn cost(row: &Row, bits: usize, options: &Options) -> io::Result<Option<Cost>> {
    let Some(seconds) = row.ours.solved() else { return Ok(None) };
    let (time, interval) = (options.timeout * PATIENCE, Duration::from_micros(50));
    let limits = Limits { time, memory: options.memory, interval };
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        let mut command = options.command(row.instance.question.command());
        command.arg(&row.instance.path).args(["--json", "--stats"]);
        runs.extend(process::run(command, limits)?);
    }
    let Some(finished) = runs.into_iter().max_by_key(|run| run.memory) else { return Ok(None) };
    let positions = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line).ok()?["stats"]["counts"]["positions"]
            .as_f64()
    };
    let positions = finished.output.lines().find_map(positions);
    let positions = positions.ok_or_else(|| io::Error::other("`--stats` counts no positions"))?;
    Ok(Some(Cost { bits, positions, seconds, bytes: finished.memory as f64 }))
}
