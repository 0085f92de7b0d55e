//! What the page is told while the work goes on.

use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = postMessage)]
    fn post_message(json: &str);
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum News<'a> {
    /// The errors and warnings of each text.
    Remarks {
        remarks: &'a [Vec<Remark>],
    },
    Phase {
        phase: &'a str,
    },
    Answer {
        word: String,
        yes: Option<bool>,
        checked: bool,
        sentence: String,
    },
    /// Something to download. Its type says how it is shown, if it is.
    File {
        name: &'a str,
        label: &'a str,
        content: String,
        shown: bool,
    },
    Failure {
        message: String,
    },
}

/// A marked place. Lines and columns count from one, in characters.
#[derive(Serialize)]
pub struct Remark {
    pub severity: &'static str,
    pub line: usize,
    pub column: usize,
    pub length: usize,
    pub message: String,
    pub hint: String,
}

impl News<'_> {
    pub fn tell(&self) {
        post_message(&serde_json::to_string(self).expect("news has no map"));
    }
}

pub fn phase(phase: &str) {
    News::Phase { phase }.tell();
}

pub fn offer(name: &str, label: &str, content: String) {
    News::File { name, label, content, shown: false }.tell();
}

pub fn show(name: &str, label: &str, content: String) {
    News::File { name, label, content, shown: true }.tell();
}
