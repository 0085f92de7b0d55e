//! `batch` under signals: no row is lost or doubled, and no worker stays behind.

use std::fs;
use std::process::{Child, Command};
use std::time::Duration;

use crate::batch::answers;
use crate::shell::{Ran, Shell, pigeons};

const RUN: &str = "batch --lines many --jobs 1 --output run.jsonl --resume";

fn eventually(condition: impl Fn() -> bool) {
    let mut tries = (0..6000).inspect(|_| std::thread::sleep(Duration::from_millis(10)));
    assert!(tries.any(|_| condition()), "it never happened");
}

/// The parent of a process that is still running.
fn parent(process: u32) -> Option<u32> {
    let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|&state| state != "Z").and(fields.next()?.parse().ok())
}

fn signal(name: &str, process: u32) {
    let script = format!("kill -{name} {process}");
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

/// A run that has done two rows and is stuck on the third, with its worker.
fn stuck(shell: &Shell) -> (Child, u32) {
    shell.write("many", format!("p\nq\n{}\nr\n", pigeons()));
    let batch = shell.spawn(&format!("{RUN} --timeout 600"));
    let written = || fs::read_to_string(shell.path("run.jsonl")).unwrap_or_default();
    eventually(|| written().matches('\n').count() == 2);
    let processes = fs::read_dir("/proc").unwrap().flatten();
    let mut processes = processes.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    let worker = processes.find(|&process| parent(process) == Some(batch.id())).unwrap();
    (batch, worker)
}

#[test]
fn a_stopped_run_leaves_no_worker_and_can_be_resumed() {
    for name in ["TERM", "KILL"] {
        let shell = Shell::new();
        let (batch, worker) = stuck(&shell);
        signal(name, batch.id());
        eventually(|| parent(worker).is_none());
        // Where a signal is ignored, as in a background job or under nohup, none is caught.
        assert!(matches!(Ran::of(batch).status, Some(130) | None));
        assert_eq!(answers(&shell.read("run.jsonl")).len(), 2);

        shell.run(&format!("{RUN} --timeout 0.5")).exits(0).prints("3 solved, 1 unknown");
        assert_eq!(answers(&shell.read("run.jsonl")).len(), 4);
    }
}

#[test]
fn a_crash_costs_one_row() {
    let shell = Shell::new();
    let (batch, worker) = stuck(&shell);
    signal("KILL", worker);
    Ran::of(batch).exits(2).prints("worker process died").prints("3 solved");
    assert_eq!(answers(&shell.read("run.jsonl"))["many:3"], "ERROR");
}
