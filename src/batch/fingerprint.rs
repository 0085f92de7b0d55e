//! What a row depends on, as one number, by which `--resume` tells whether the row still stands.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::task::{Origin, Task};
use super::worker::Settings;

/// For a formula that could not be found or read. It matches no later run.
pub const UNREADABLE: &str = "unreadable";

/// The text of the formula and the options of the run, in sixteen hexadecimal digits.
pub fn of(task: &Task, settings: &Settings) -> String {
    let mut hash = Fnv::default();
    let options = json!({ "logic": task.logic, "notation": task.notation, "settings": settings });
    hash.add_options("", &options);
    match &task.origin {
        Origin::Text(piece) => hash.add(piece.text(false).as_bytes()),
        // A pipe can be read only once, and that is for the worker to do.
        Origin::File(path) if !Path::new(path).is_file() => return UNREADABLE.to_owned(),
        Origin::File(path) => {
            if File::open(path).and_then(|mut file| io::copy(&mut file, &mut hash)).is_err() {
                return UNREADABLE.to_owned();
            }
        }
    }
    format!("{:016x}", hash.0)
}

/// The hash FNV-1a. Result files hold its values, so it must be the same in every release.
struct Fnv(u64);

impl Default for Fnv {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Fnv {
    const PRIME: u64 = 0x0100_0000_01b3;

    fn add(&mut self, bytes: &[u8]) {
        let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(Self::PRIME);
        self.0 = bytes.iter().fold(self.0, step);
    }

    /// Options that are not given are left out, so a release that has more of them agrees.
    fn add_options(&mut self, name: &str, value: &Value) {
        match value {
            Value::Null | Value::Bool(false) => {}
            Value::String(text) if text.is_empty() => {}
            Value::Array(values) => values.iter().for_each(|value| self.add_options(name, value)),
            Value::Object(fields) => {
                fields.iter().for_each(|(name, value)| self.add_options(name, value));
            }
            _ => self.add(format!("{name}={value}\n").as_bytes()),
        }
    }
}

impl Write for Fnv {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.add(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
