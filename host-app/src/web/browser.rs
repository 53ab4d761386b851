//! The few browser services that the pages share.

use std::time::Duration;

use js_sys::{JSON, Promise, Uint8Array};
use leptos::prelude::*;
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{RequestCache, RequestInit, Response, Storage, Url};

const FETCH_TIMEOUT: Duration = Duration::from_secs(20);

/// Milliseconds since 1970.
pub(super) fn now() -> u64 {
    js_sys::Date::now() as u64
}

/// `path`, resolved against the folder that the host is served from.
pub(super) fn asset(path: &str) -> String {
    let base = document().base_uri().ok().flatten().unwrap_or_default();
    Url::new_with_base(path, &base).map_or_else(|_| path.to_owned(), |url| url.href())
}

/// The host and port of `url`, for showing; anything else as it is.
pub(super) fn host_of(url: &str) -> String {
    let host = Url::new(url).map(|url| url.host()).unwrap_or_default();
    if host.is_empty() { url.to_owned() } else { host }
}

/// Storage that lasts. `None` where the browser forbids it.
pub(super) fn local_storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

/// Storage for this tab alone.
pub(super) fn tab_storage() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

pub(super) fn read(storage: Option<Storage>, key: &str) -> Option<String> {
    storage?.get_item(key).ok().flatten()
}

/// Stores `value`, or removes the key without one. Returns whether that worked.
pub(super) fn write(storage: Option<Storage>, key: &str, value: Option<&str>) -> bool {
    storage.is_some_and(|storage| match value {
        Some(value) => storage.set_item(key, value).is_ok(),
        None => storage.remove_item(key).is_ok(),
    })
}

pub(super) fn to_js(value: &Value) -> JsValue {
    JSON::parse(&value.to_string()).unwrap_or(JsValue::NULL)
}

/// `Null` for what JSON cannot hold.
pub(super) fn from_js(value: &JsValue) -> Value {
    let text = JSON::stringify(value).ok().and_then(|text| text.as_string());
    text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
}

/// A property of `object`, or `undefined`.
pub(super) fn property(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

/// What a thrown value has to say.
pub(super) fn message_of(error: &JsValue) -> String {
    let message = property(error, "message").as_string();
    message.or_else(|| error.as_string()).unwrap_or_default()
}

/// Awaits `promise`, and fails if that takes longer than `limit`.
pub(super) async fn within(limit: Duration, promise: Promise) -> Result<JsValue, JsValue> {
    let mut timer = None;
    let late = Promise::new(&mut |_, reject| {
        let give_up = move || drop(reject.call1(&JsValue::NULL, &"no answer in time".into()));
        timer = set_timeout_with_handle(give_up, limit).ok();
    });
    let outcome = JsFuture::from(Promise::race(&js_sys::Array::of2(&promise, &late))).await;
    if let Some(timer) = timer {
        timer.clear();
    }
    outcome
}

/// A JSON file's bytes, checked with the server. The error is the cause, in English.
pub(super) async fn fetch(url: &str) -> Result<Vec<u8>, String> {
    let options = RequestInit::new();
    options.set_cache(RequestCache::NoCache);
    let wait = async |promise| within(FETCH_TIMEOUT, promise).await.map_err(|e| message_of(&e));
    let response: Response =
        wait(window().fetch_with_str_and_init(url, &options)).await?.unchecked_into();
    if !response.ok() {
        return Err(format!("HTTP {}", response.status()));
    }
    let kind = response.headers().get("content-type").ok().flatten();
    if kind.is_some_and(|kind| kind.starts_with("text/html")) {
        return Err("the server sent a web page in its place".to_owned());
    }
    let body = response.array_buffer().map_err(|error| message_of(&error))?;
    Ok(Uint8Array::new(&wait(body).await?).to_vec())
}

/// Gives `listener` to a JavaScript `subscribe` that returns the way to stop, and stops when the
/// current view goes.
pub(super) fn listen(
    subscribe: impl FnOnce(&JsValue) -> js_sys::Function,
    listener: impl Fn(JsValue) + 'static,
) {
    let listener = Closure::<dyn Fn(JsValue)>::new(listener).into_js_value();
    let stop = subscribe(&listener);
    on_cleanup(move || drop(stop.call0(&JsValue::NULL)));
}

pub(super) fn reload() {
    // Only a sandboxed frame refuses, and there is nothing else to try there.
    let _ = window().location().reload();
}
