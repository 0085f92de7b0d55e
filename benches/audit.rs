//! Times `mudecide audit` on generated requirements, and `sat --core` on a chain of them.
//!
//! `cargo bench --bench audit [-- REQUIREMENTS…]`. The chain is ten times as long.

#[path = "solve/process.rs"]
mod process;

use std::num::NonZero;
use std::process::Command;
use std::time::Duration;
use std::{fs, io};

use fastrand::Rng;

/// The usual patterns over the signals `P`, `Q` and `S`: in LTL, in CTL, and
/// over actions. Response is the most common.
const PATTERNS: [[&str; 3]; 8] = [
    RESPONSE,
    RESPONSE,
    RESPONSE,
    // Precedence, throughout and after Q.
    ["!P W S", "A(!P W S)", "[(!S)* . P]false"],
    ["G (Q -> (!P W S))", "AG (Q -> A(!P W S))", "[true* . Q . (!S)* . P]false"],
    // Absence: of two signals at once or in a row, and after Q.
    ["G !(P & Q)", "AG !(P & Q)", "[true* . P . Q]false"],
    ["G (Q -> X !P)", "AG (Q -> AX !P)", "[true* . Q . true . P]false"],
    ["G (Q -> G !P)", "AG (Q -> AG !P)", "[true* . Q . true* . P]false"],
];
const RESPONSE: [&str; 3] =
    ["G (P -> F S)", "AG (P -> AF S)", "[true* . P](mu X. <true>true & [!S]X)"];
const LOGICS: [&str; 3] = ["ltl", "ctl", "mu"];

/// Signals for every ten requirements. With fewer, the requirements have more to do with each other.
const SIGNALS: [usize; 3] = [20, 10, 4];
const SEEDS: u64 = 3;

const LIMITS: process::Limits = process::Limits {
    time: Duration::from_secs(120),
    memory: 4 << 30,
    interval: Duration::from_millis(2),
};

fn specification(logic: usize, requirements: usize, signals: usize, seed: u64) -> String {
    let (mut rng, mut signals) = (Rng::with_seed(seed), Vec::from_iter(0..signals.max(3)));
    let requirement = |_| {
        rng.shuffle(&mut signals);
        let pattern = PATTERNS[rng.usize(..PATTERNS.len())][logic].to_owned();
        let named = ['P', 'Q', 'S'].into_iter().zip(&signals);
        named.fold(pattern, |text, (name, signal)| text.replace(name, &format!("s{signal}"))) + "\n"
    };
    (0..requirements).map(requirement).collect()
}

/// Runs the command on a text with one requirement in each line.
fn run(arguments: [&str; 2], logic: &str, text: &str) -> io::Result<Option<process::Finished>> {
    let file = tempfile::NamedTempFile::new()?;
    fs::write(&file, text)?;
    let mut command = Command::new(env!("CARGO_BIN_EXE_mudecide"));
    command.args(arguments).args(["--conjoin", "--logic", logic]).arg(file.path());
    Ok(process::run(command, LIMITS)?.filter(|run| matches!(run.status, Some(0 | 1))))
}

fn audits(requirements: usize) -> io::Result<()> {
    for (place, logic) in LOGICS.into_iter().enumerate() {
        for signals in SIGNALS.map(|signals| signals * requirements / 10) {
            let (mut findings, mut seconds, mut megabytes) = (Vec::new(), Vec::new(), 0);
            for seed in 0..SEEDS {
                let text = specification(place, requirements, signals, seed);
                let Some(ran) = run(["audit", "--json"], logic, &text)? else {
                    seconds.push("unknown".to_owned());
                    continue;
                };
                let audit: serde_json::Value = serde_json::from_str(&ran.output)?;
                findings.push(audit["findings"].as_array().map_or(0, Vec::len).to_string());
                seconds.push(format!("{:.2}", ran.time.as_secs_f64()));
                megabytes = megabytes.max(ran.memory >> 20);
            }
            let (findings, seconds) = (findings.join(", "), seconds.join(", "));
            println!(
                "| {requirements} | {logic} | {signals} | {findings} | {seconds} | {megabytes} |"
            );
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let sizes: Result<Vec<NonZero<usize>>, _> = arguments.map(|size| size.parse()).collect();
    let mut sizes = Vec::from_iter(sizes.map_err(io::Error::other)?.into_iter().map(usize::from));
    if sizes.is_empty() {
        sizes.push(100);
    }
    println!(
        "| Requirements | Logic | Signals | Findings | Seconds | MB |\n|--:|---|--:|--:|--:|--:|"
    );
    sizes.iter().try_for_each(|&requirements| audits(requirements))?;

    println!("\n| Chain | Core | Seconds |\n|--:|---|--:|");
    for length in sizes.iter().map(|size| 10 * size) {
        let links = (0..length).map(|at| format!("G (p{at} -> F p{})\n", at + 1));
        let text = format!("{}p0\nG !p{length}\n", String::from_iter(links));
        match run(["sat", "--core"], "ltl", &text)? {
            Some(ran) => {
                let core = ran.output.lines().nth(1).unwrap_or_default().trim_end_matches(':');
                println!("| {length} | {core} | {:.2} |", ran.time.as_secs_f64());
            }
            None => println!("| {length} | unknown | |"),
        }
    }
    Ok(())
}
