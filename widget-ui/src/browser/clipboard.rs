//! Copying, which a frame may not be allowed to do.

use bridge_protocol::Secret;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    type Writing;
    // Outside a secure context there is no `navigator.clipboard`, hence the `catch`.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_text(text: &str) -> Result<Writing, JsValue>;
    #[wasm_bindgen(method)]
    fn then(this: &Writing, written: JsValue, refused: JsValue);
}

/// Copies `value`. Says at once if that cannot be tried, and else tells `done` how it went.
pub(super) fn write(value: &Secret, done: fn(bool)) -> bool {
    let tell = |copied| Closure::<dyn Fn()>::new(move || done(copied)).into_js_value();
    write_text(value.expose()).map(|writing| writing.then(tell(true), tell(false))).is_ok()
}
