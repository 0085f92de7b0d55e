//! Evidence as JSON files. `docs/formats.md` describes them.

pub(super) mod bits;
mod layout;
mod model;
mod proof;
mod refutation;
mod table;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::error::Category;

use self::model::ModelFile;
use self::proof::ProofFile;
use self::refutation::RefutationFile;
use super::rejection::{Checked, require};
use super::{Certificate, Evidence};
use crate::destination::Destination;
use crate::formula::Question;

const MODEL: &str = "mudecide-model";
const PROOF: &str = "mudecide-proof";
const CONTROL_PROOF: &str = "mudecide-control-proof";
const REFUTATION: &str = "mudecide-refutation";
const VERSION: u64 = 1;
/// The version of refutations that have schemas.
const WITH_SCHEMAS: u64 = 2;

/// Why a text is not a [`Certificate`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// It is not JSON, or not of the right shape. The message gives line and column.
    #[error("{0}")]
    Syntax(String),
    /// It names no format, or an unknown one.
    #[error(
        "this is not a file of evidence: \"format\" must be {MODEL:?}, {PROOF:?}, {CONTROL_PROOF:?} or {REFUTATION:?}"
    )]
    Format,
    /// It has a version of the format that this release does not read.
    #[error(
        "the file has version {0} of its format, but this release reads only version {VERSION}, \
         and version {WITH_SCHEMAS} of refutations"
    )]
    Version(u64),
    /// An index is out of range, or the like. The message names the place.
    #[error("{0}")]
    Malformed(String),
}

/// The fields that say how to read the others.
#[derive(Deserialize)]
#[serde(expecting = "an object with the fields \"format\" and \"version\"")]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Question", rename_all = "lowercase")]
enum QuestionName {
    Sat,
    Valid,
    Entails,
    Equiv,
}

impl Certificate {
    /// Reads a model, a proof or a refutation. Whether it shows anything is for
    /// [`Certificate::check`] to say.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let Header { format, version } = parse(text)?;
        let certificate = match (format.as_deref(), version) {
            (Some(REFUTATION), Some(VERSION | WITH_SCHEMAS) | None) => {
                parse::<RefutationFile>(text)?.certificate()
            }
            (Some(MODEL | PROOF | CONTROL_PROOF | REFUTATION), Some(other)) if other != VERSION => {
                return Err(ReadError::Version(other));
            }
            (Some(MODEL), _) => parse::<ModelFile>(text)?.certificate(),
            (Some(PROOF | CONTROL_PROOF), _) => parse::<ProofFile>(text)?.certificate(),
            _ => return Err(ReadError::Format),
        };
        let checked = certificate.and_then(|it| it.well_formed().map(|()| it));
        checked.map_err(|fault| ReadError::Malformed(fault.to_string()))
    }

    /// The text of the file.
    pub fn to_json(&self) -> String {
        let mut bytes = Vec::new();
        self.write_json(&mut bytes).expect("a vector takes any bytes, and no file has a map");
        String::from_utf8(bytes).expect("JSON is written in UTF-8")
    }

    /// Writes the text of the file, through a buffer.
    pub fn write_json(&self, writer: impl Write) -> io::Result<()> {
        let mut writer = BufWriter::new(writer);
        let question = self.question;
        match &self.evidence {
            Evidence::Model(model) => layout::write(&mut writer, &ModelFile::of(model, question)),
            Evidence::Proof(proof) => layout::write(&mut writer, &ProofFile::of(proof, question)),
            Evidence::Refutation(refutation) => {
                layout::write(&mut writer, &RefutationFile::of(refutation, question))
            }
        }?;
        writer.flush()
    }

    /// Writes the file atomically: `path` holds either what it held before, or all of the evidence.
    /// What is not a plain file is written in place, as [`Destination`] describes.
    pub fn save(&self, path: impl AsRef<Path>) -> io::Result<()> {
        Destination::new(path).save(|file| self.write_json(file))
    }
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, ReadError> {
    serde_json::from_str(text).map_err(|error| {
        let cause = match error.classify() {
            Category::Eof => "the file ends too early: ",
            Category::Syntax => "the file is not JSON: ",
            Category::Data | Category::Io => "",
        };
        ReadError::Syntax(format!("{cause}{error}"))
    })
}

/// An entry of a list may state its own number, as a help to people.
fn in_place(stated: Option<usize>, place: usize) -> Checked {
    let stated = stated.unwrap_or(place);
    require!(stated == place, "it says that it is number {stated}, but entries count up from 0");
    Ok(())
}
