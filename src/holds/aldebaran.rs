//! Reading Aldebaran (`.aut`) files: `des (initial, transitions, states)`, and then one line
//! `(from, label, to)` for each transition.
//!
//! A label may hold commas and quotes, so it is all that lies between the first and the last comma.
//! Nothing is allocated for what the header only announces.

use std::io::{self, BufRead, Read};

use super::system::{LabelId, Transition, TransitionSystem, Vocabulary};
use crate::certificate::model::StateId;
use crate::id::{Id, IdVec, Interner};
use crate::rows::Rows;
use crate::syntax::{Source, encoding, quote};

/// No line is longer, so that a file which is something else is refused before it is all read.
const LONGEST_LINE: u64 = 16 << 20;
/// With this many transitions, neither they nor their states outgrow an id.
const MOST_TRANSITIONS: usize = (u32::MAX / 4) as usize;

/// Why a file is not read as a [`TransitionSystem`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AldebaranError {
    /// The reader failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The text is not Aldebaran, or its header disagrees with its body.
    #[error("line {line}: {message}")]
    #[non_exhaustive]
    Malformed {
        /// The line, from one.
        line: usize,
        /// What is wrong there.
        message: String,
    },
}

type Parsed<T> = Result<T, String>;

impl TransitionSystem {
    /// Reads an Aldebaran (`.aut`) file as mCRL2, CADP and LTSmin write it.
    ///
    /// # Errors
    ///
    /// If the reader fails, if a line is no transition, if the header disagrees with the body, or
    /// if the system is probabilistic.
    pub fn from_aldebaran(mut reader: impl BufRead) -> Result<Self, AldebaranError> {
        if encoding::is_wide(reader.fill_buf()?) {
            let mut bytes = Vec::new();
            reader.read_to_end(&mut bytes)?;
            return read(&mut Source::decode("", bytes).text().as_bytes());
        }
        read(&mut reader)
    }
}

fn read(reader: &mut dyn BufRead) -> Result<TransitionSystem, AldebaranError> {
    let (mut body, mut buffer, mut line) = (None::<Body>, Vec::new(), 0);
    let malformed = |line, message| AldebaranError::Malformed { line, message };
    while Read::take(&mut *reader, LONGEST_LINE).read_until(b'\n', &mut buffer)? > 0 {
        line += 1;
        let text = buffer.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&buffer).trim_ascii();
        let taken = match &mut body {
            _ if buffer.len() as u64 == LONGEST_LINE => Err("the line is too long".to_owned()),
            _ if text.is_empty() => Ok(()),
            Some(body) => body.add(text),
            None => Header::of(text, line).map(|header| body = Some(Body::under(header))),
        };
        taken.map_err(|message| malformed(line, message))?;
        buffer.clear();
    }
    let body = body.ok_or_else(|| malformed(1, "the file is empty".to_owned()))?;
    let line = body.header.line;
    body.finish().map_err(|message| malformed(line, message))
}

#[derive(Clone, Copy)]
struct Header {
    line: usize,
    initial: u64,
    transitions: u64,
    states: u64,
}

impl Header {
    fn of(text: &[u8], line: usize) -> Parsed<Self> {
        let unexpected = || {
            format!(
                "expected the header `des (INITIAL, TRANSITIONS, STATES)`, found {}",
                shown(text)
            )
        };
        if text.contains(&b'\r') {
            return Err(
                "its lines end in a bare carriage return; save it with LF or CRLF".to_owned()
            );
        }
        let [initial, transitions, states] =
            text.strip_prefix(b"des").and_then(triple).ok_or_else(unexpected)?;
        let header = Self {
            line,
            initial: number(initial, "the initial state")?,
            transitions: number(transitions, "the number of transitions")?,
            states: number(states, "the number of states")?,
        };
        header.admit(header.initial).map(|_| header)
    }

    fn admit(self, state: u64) -> Parsed<u64> {
        match self.states {
            states if state < states => Ok(state),
            0 => Err("the header announces no states, not even an initial one".to_owned()),
            states => Err(format!(
                "there is no state {state}: the header announces the states 0 to {}",
                states - 1
            )),
        }
    }
}

/// The transitions that have been read.
struct Body {
    header: Header,
    labels: Interner<LabelId, Box<[u8]>>,
    transitions: Vec<(StateId, Transition)>,
    /// The ids from `u32::MAX` downwards stand for these states, whose numbers are too large for one.
    large: Interner<StateId, u64>,
    greatest: u64,
}

impl Body {
    const LARGE: u64 = 1 << 31;

    fn under(header: Header) -> Self {
        let (labels, large) = Default::default();
        Self { header, labels, transitions: Vec::new(), large, greatest: 0 }
    }

    fn add(&mut self, text: &[u8]) -> Parsed<()> {
        let [from, label, to] = triple(text).ok_or_else(|| {
            format!("expected a transition `(FROM, \"LABEL\", TO)`, found {}", shown(text))
        })?;
        let from = self.state(number(from, "the state that a transition leaves")?)?;
        let to = self.state(number(to, "the state that a transition enters")?)?;
        let label = self.label(label)?;
        if self.transitions.len() == MOST_TRANSITIONS {
            return Err(format!("a system may have at most {MOST_TRANSITIONS} transitions"));
        }
        self.transitions.push((from, Transition { label, to }));
        Ok(())
    }

    fn state(&mut self, number: u64) -> Parsed<StateId> {
        self.greatest = self.greatest.max(self.header.admit(number)?);
        Ok(StateId::new(match number {
            ..Self::LARGE => number as usize,
            _ => u32::MAX as usize - self.large.intern(number).index(),
        }))
    }

    fn label(&mut self, text: &[u8]) -> Parsed<LabelId> {
        let name = match text {
            [b'"', name @ .., b'"'] => name,
            [b'"', ..] => return Err(format!("the label {} lacks its closing quote", shown(text))),
            [] => return Err("the label is missing".to_owned()),
            _ => text,
        };
        if let Some(known) = self.labels.find(name) {
            return Ok(known);
        }
        str::from_utf8(name).map_err(|_| format!("the label {} is not in UTF-8", shown(name)))?;
        Ok(self.labels.intern(name.into()))
    }

    fn finish(mut self) -> Parsed<TransitionSystem> {
        let (announced, found) = (self.header.transitions, self.transitions.len() as u64);
        if announced != found {
            let cause = if found < announced { "; it may have been cut short" } else { "" };
            let noun = if announced == 1 { "transition" } else { "transitions" };
            return Err(format!(
                "the header announces {announced} {noun}, but the file has {found}{cause}"
            ));
        }
        let mut initial = self.state(self.header.initial)?;
        let numbers = (self.greatest > 2 * found).then(|| self.close_gaps(&mut initial));
        let count = numbers.as_ref().map_or(self.greatest as usize + 1, IdVec::len);
        let labels = self.labels.iter().map(|(_, name)| unescaped(&String::from_utf8_lossy(name)));
        Ok(TransitionSystem {
            initial,
            transitions: Rows::new(count, self.transitions.iter().copied()),
            labels: labels.map(Some).collect(),
            vocabulary: Vocabulary::Labels,
            numbers,
        })
    }

    /// Numbers only the states that occur, and gives their old numbers.
    fn close_gaps(&mut self, initial: &mut StateId) -> IdVec<StateId, u64> {
        let mut occurring = Interner::<StateId, u64>::default();
        let ends = self.transitions.iter_mut().flat_map(|(from, Transition { to, .. })| [from, to]);
        for state in ends.chain([initial]) {
            *state = occurring.intern(match state.index() as u64 {
                number @ ..Self::LARGE => number,
                _ => self.large[StateId::new(u32::MAX as usize - state.index())],
            });
        }
        occurring.to_vec()
    }
}

/// The parts of `(a, b, c)`, of which the second may hold commas.
fn triple(text: &[u8]) -> Option<[&[u8]; 3]> {
    let inner = text.trim_ascii_start().strip_prefix(b"(")?.strip_suffix(b")")?;
    let is_comma = |&byte: &u8| byte == b',';
    let (first, last) = (inner.iter().position(is_comma)?, inner.iter().rposition(is_comma)?);
    Some([&inner[..first], inner.get(first + 1..last)?, &inner[last + 1..]].map(<[u8]>::trim_ascii))
}

fn number(text: &[u8], role: &str) -> Parsed<u64> {
    let value = text.iter().try_fold(0_u64, |value, byte| {
        let digit = byte.is_ascii_digit().then(|| u64::from(byte - b'0'))?;
        value.checked_mul(10)?.checked_add(digit)
    });
    value.filter(|_| !text.is_empty()).ok_or_else(|| no_number(text, role))
}

#[cold]
fn no_number(text: &[u8], role: &str) -> String {
    let numeric = |byte: &u8| byte.is_ascii_digit() || byte.is_ascii_whitespace() || *byte == b'/';
    let shown = shown(text);
    if text.is_empty() {
        format!("{role} is missing")
    } else if text.iter().all(u8::is_ascii_digit) {
        format!("{role} is too large: {shown}")
    } else if text.contains(&b'/') && text.iter().all(numeric) {
        format!("{shown} is a distribution of states, and probabilistic systems are not supported")
    } else {
        format!("{role} must be a natural number, not {shown}")
    }
}

fn shown(text: &[u8]) -> String {
    quote(&String::from_utf8_lossy(text))
}

/// Undoes what [`Model::to_aldebaran`](crate::Model::to_aldebaran) does to quotes and controls.
fn unescaped(label: &str) -> String {
    let mut parts = label.split(r"\u{");
    let mut name = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let escape = part.split_once('}').and_then(|(code, rest)| {
            let c = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
            (c == '"' || c.is_control()).then(|| format!("{c}{rest}"))
        });
        name += &escape.unwrap_or_else(|| format!(r"\u{{{part}"));
    }
    name
}
