//! All that the browser keeps: the session record in `localStorage`, the keys in IndexedDB.
//! Only the tab that holds the lock writes to either.

use js_sys::Promise;
use serde_json::json;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::Storage;

use super::{
    js::window,
    signal::{sleep, unless},
};
use crate::rules::{
    error::{Error, Result},
    record::Record,
};

const KEY: &str = "vojo.session";

/// What the SDK appends to a key store's name.
const DATABASES: [&str; 2] = ["::matrix-sdk-crypto", "::matrix-sdk-crypto-meta"];

/// A frozen tab can block a deletion, which the browser then finishes by itself.
const DELETION_MS: u64 = 3_000;

pub(super) fn blocked(_: JsValue) -> Error {
    Error::Storage("The browser's storage is blocked or full.".to_owned())
}

fn local() -> Result<Storage> {
    window().local_storage().map_err(blocked)?.ok_or_else(|| blocked(JsValue::NULL))
}

/// Storage that only this tab sees.
pub(super) fn of_tab() -> Result<Storage> {
    window().session_storage().map_err(blocked)?.ok_or_else(|| blocked(JsValue::NULL))
}

pub(super) fn load() -> Result<Option<Record>> {
    local()?.get_item(KEY).map_err(blocked)?.map_or(Ok(None), |text| Record::parse(&text))
}

pub(super) fn save(record: &Record) -> Result<()> {
    local()?.set_item(KEY, &json!(record).to_string()).map_err(blocked)
}

pub(super) fn forget() -> Result<()> {
    local()?.remove_item(KEY).map_err(blocked)
}

pub(super) async fn delete_keys(record: &Record) {
    let (Some(store), Ok(Some(factory))) = (record.key_store(), window().indexed_db()) else {
        return;
    };
    for suffix in DATABASES {
        if let Ok(request) = factory.delete_database(&format!("{store}{suffix}")) {
            let done = Promise::new(&mut |resolve, _| {
                request.set_onsuccess(Some(&resolve));
                request.set_onerror(Some(&resolve));
            });
            unless(sleep(DELETION_MS), JsFuture::from(done)).await;
        }
    }
}
