//! Copying, which a frame may not be allowed to do.

use bridge_protocol::Secret;
use wasm_bindgen::prelude::*;

use super::promise::Promise;

#[wasm_bindgen]
extern "C" {
    // Outside a secure context there is no `navigator.clipboard`, hence the `catch`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_text(text: &str) -> Result<Promise, JsValue>;
}

/// Copies `value`. Says at once if that cannot be tried, and else tells `done` how it went.
pub(super) fn write(value: &Secret, done: fn(bool)) -> bool {
    let writing = write_text(value.expose());
    writing.map(|writing| writing.settle(move |outcome| done(outcome.is_some()))).is_ok()
}
