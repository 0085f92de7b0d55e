//! A scratch folder in which to run the command, and formulas that several tests need.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// A folder with a copy of `examples/`.
pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        for file in repository().join("examples").read_dir().unwrap().map(Result::unwrap) {
            if file.path().is_file() {
                let name = format!("examples/{}", file.file_name().display());
                shell.write(&name, fs::read(file.path()).unwrap());
            }
        }
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Starts the command. Spaces part the arguments, except within single quotes.
    pub fn spawn(&self, line: &str) -> Child {
        let arguments = line.split('\'').enumerate().flat_map(|(place, part)| match place % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        let mut command = Command::new(env!("CARGO_BIN_EXE_mudecide"));
        command.args(arguments).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    pub fn run(&self, line: &str) -> Ran {
        Ran::of(self.spawn(line))
    }

    /// Runs a line of `sh`, in which `$mudecide` is the command.
    #[cfg(unix)]
    pub fn script(&self, line: &str) -> Ran {
        let mut sh = Command::new("sh");
        sh.args(["-c", line]).env("mudecide", env!("CARGO_BIN_EXE_mudecide"));
        sh.current_dir(self.0.path()).stdout(Stdio::piped()).stderr(Stdio::piped());
        Ran::of(sh.spawn().unwrap())
    }

    pub fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut child = self.spawn(line);
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Ran::of(child)
    }
}

impl Ran {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    pub fn answers(&self, word: &str, status: i32) -> &Self {
        assert_eq!(self.out.lines().next(), Some(word), "{self:#?}");
        self.exits(status)
    }

    #[track_caller]
    pub fn prints(&self, words: &str) -> &Self {
        assert!(self.out.contains(words), "no {words:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn tells(&self, words: &str) -> &Self {
        assert!(self.err.contains(words), "no {words:?} in {self:#?}");
        self
    }

    #[track_caller]
    pub fn refuses(&self, words: &str) -> &Self {
        assert_eq!(self.out, "");
        self.exits(2).tells(words)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn rows(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Twenty pigeons in nineteen holes, on one line. No clause-learning solver gets through it.
pub fn pigeons() -> String {
    let mut clauses = Vec::new();
    for pigeon in 0..20 {
        let holes: Vec<_> = (0..19).map(|hole| format!("p{pigeon}_{hole}")).collect();
        clauses.push(format!("({})", holes.join(" | ")));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..19).map(move |hole| (other, hole))) {
            clauses.push(format!("!(p{pigeon}_{hole} & p{other}_{hole})"));
        }
    }
    clauses.join(" & ")
}

/// A binary counter of forty bits, whose only models have 2⁴⁰ states.
pub fn counter() -> String {
    let (mut start, mut step, mut carry) = (String::new(), String::new(), "true".to_owned());
    for bit in 0..40 {
        start += &format!("!b{bit} & ");
        let next = format!("(b{bit} <-> !({carry}))");
        step += &format!(" & ({next} -> []b{bit}) & (!{next} -> []!b{bit})");
        carry += &format!(" & b{bit}");
    }
    format!("{start} [true*](<>true{step})")
}
