//! What the page's worker calls. Requests and news are JSON, as `page/messages.d.ts` describes.

mod answer;
mod news;
mod request;

use wasm_bindgen::prelude::*;

use news::News;
use request::Request;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| {
        News::Failure { message: format!("This is a bug in mudecide: {panic}") }.tell();
    }));
}

/// Reads the texts of a request, and tells their errors and warnings.
#[wasm_bindgen]
pub fn read(request: &str) -> Result<(), JsError> {
    serde_json::from_str::<Request>(request)?.read()?;
    Ok(())
}

/// Does the same, and then tells the answer and its evidence, each as soon as it is known.
#[wasm_bindgen]
pub fn solve(request: &str) -> Result<(), JsError> {
    let request: Request = serde_json::from_str(request)?;
    match request.read()? {
        Some(task) => answer::answer(task, &request.solver()),
        None => Err(JsError::new("The input has an error.")),
    }
}
