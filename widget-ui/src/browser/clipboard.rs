//! Copying, which a frame may not be allowed to do.

use bridge_protocol::Secret;
use js_sys::Promise;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    // Outside a secure context there is no `navigator.clipboard`, hence the `catch`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_text(text: &str) -> Result<Promise, JsValue>;
}

/// Copies `value`, and later says whether that worked.
pub(super) fn write(value: &Secret, done: fn(bool)) {
    let started = write_text(value.expose());
    spawn_local(async move {
        done(match started {
            Ok(promise) => JsFuture::from(promise).await.is_ok(),
            Err(_) => false,
        });
    });
}
