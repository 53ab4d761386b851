//! Values, promises and listeners across the JavaScript border.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use js_sys::{Function, JSON, Promise, Reflect};
use serde_json::Value;
use wasm_bindgen::prelude::*;

use crate::rules::error::{Error, Result};

/// After a panic no promise settles any more, so the page must be told another way.
#[wasm_bindgen(start)]
fn announce_panics() {
    std::panic::set_hook(Box::new(|panic| {
        // The message is left out, since it may quote a secret.
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        web_sys::console::error_1(&format!("host-matrix panicked at {place}").into());
        if let Ok(event) = web_sys::Event::new("vojo:crash") {
            window().dispatch_event(&event).ok();
        }
    }));
}

pub(super) fn now() -> u64 {
    js_sys::Date::now() as u64
}

pub(super) fn window() -> web_sys::Window {
    js_sys::global().unchecked_into()
}

pub(super) fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_string()).unwrap_or(JsValue::NULL)
}

pub(super) fn object_from_js(value: &JsValue) -> Result<Value> {
    let text = JSON::stringify(value).ok().and_then(|text| text.as_string());
    text.and_then(|text| serde_json::from_str(&text).ok())
        .filter(Value::is_object)
        .ok_or_else(|| Error::refused("The content is not a JSON object of valid text."))
}

pub(super) fn promise(work: impl Future<Output = Result<JsValue>> + 'static) -> Promise {
    wasm_bindgen_futures::future_to_promise(async { Ok(Box::pin(work).await?) })
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let (code, message) = error.describe();
        let thrown = js_sys::Error::new(message);
        let set = |key: &str, value: JsValue| Reflect::set(&thrown, &key.into(), &value).ok();
        set("code", code.into());
        if let Error::RateLimited { wait_ms } = error {
            set("retryAfterMs", (wait_ms as f64).into());
        }
        thrown.into()
    }
}

/// Listeners that may add or remove listeners while they are called.
#[derive(Default)]
pub(super) struct Listeners(RefCell<Vec<(Function, Rc<Cell<bool>>)>>);

impl Listeners {
    /// Returns the function that removes it.
    pub(super) fn add(&self, listener: Function) -> JsValue {
        let active = Rc::new(Cell::new(true));
        self.0.borrow_mut().push((listener, active.clone()));
        Closure::<dyn Fn()>::new(move || active.set(false)).into_js_value()
    }

    pub(super) fn emit(&self, value: &Value) {
        self.0.borrow_mut().retain(|(_, active)| active.get());
        let listeners = self.0.borrow().clone();
        for (listener, _) in listeners.iter().filter(|(_, active)| active.get()) {
            call(listener, value);
        }
    }
}

/// A value whose listeners hear of it at once, and of each change.
#[derive(Default)]
pub(super) struct Watched {
    value: RefCell<Value>,
    listeners: Listeners,
}

impl Watched {
    pub(super) fn get(&self) -> JsValue {
        to_js(&self.value.borrow())
    }

    pub(super) fn set(&self, value: Value) {
        if self.value.replace(value.clone()) != value {
            self.listeners.emit(&value);
        }
    }

    pub(super) fn watch(&self, listener: Function) -> JsValue {
        let stop = self.listeners.add(listener.clone());
        let value = self.value.borrow().clone();
        call(&listener, &value);
        stop
    }
}

fn call(listener: &Function, value: &Value) {
    if let Err(thrown) = listener.call1(&JsValue::UNDEFINED, &to_js(value)) {
        web_sys::console::error_1(&thrown);
    }
}
