//! Waiting for a promise with a callback, which is far less code than a future.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    pub(super) type Promise;
    #[wasm_bindgen(method)]
    fn then(this: &Promise, resolved: &JsValue, rejected: &JsValue);
}

impl Promise {
    /// Calls `done` later with the promise's value, or with `None` if it is rejected.
    pub(super) fn settle(self, done: impl Fn(Option<JsValue>) + Copy + 'static) {
        let callback = |resolved: bool| {
            let call = move |value| done(resolved.then_some(value));
            Closure::<dyn Fn(JsValue)>::new(call).into_js_value()
        };
        self.then(&callback(true), &callback(false));
    }
}
