//! Running one process under limits, from outside, so that all solvers are treated alike.

use std::io::{self, Read};
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, thread};

#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    pub memory: u64,
    /// How often the memory is read.
    pub interval: Duration,
}

pub struct Finished {
    /// Standard output and standard error together.
    pub output: String,
    pub status: Option<i32>,
    /// From the start of the process to its end.
    pub time: Duration,
    /// The peak of resident memory when it was last read, in bytes.
    pub memory: u64,
}

/// Gives nothing if the process reached a limit.
pub fn run(mut command: Command, limits: Limits) -> io::Result<Option<Finished>> {
    let (mut reader, writer) = io::pipe()?;
    command.stdout(writer.try_clone()?).stderr(writer);
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut output = Vec::new();
        sender.send(reader.read_to_end(&mut output).map(|_| output))
    });
    let start = Instant::now();
    let mut child = command.spawn().map_err(|error| {
        io::Error::other(format!("cannot run {}: {error}", command.get_program().display()))
    })?;
    // The command holds the other end of the pipe, which must close when the process ends.
    drop(command);
    let mut memory = 0;
    loop {
        let left = limits.time.saturating_sub(start.elapsed());
        if left.is_zero() || memory > limits.memory {
            child.kill()?;
            child.wait()?;
            return Ok(None);
        }
        match receiver.recv_timeout(left.min(limits.interval)) {
            Err(RecvTimeoutError::Timeout) => memory = peak_memory(child.id()).unwrap_or(memory),
            output => {
                let status = child.wait()?.code();
                let time = start.elapsed();
                let output = String::from_utf8_lossy(&output.map_err(io::Error::other)??).into();
                return Ok(Some(Finished { output, status, time, memory }));
            }
        }
    }
}

fn peak_memory(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
