//! One tab at a time uses the keys: two that ratchet the same session would ruin it.
//!
//! The tab that wants the Web Lock asks for it on a broadcast channel, and the holder lets go once
//! it has closed the store. Only a holder that does not answer is robbed.

use std::{cell::Cell, rc::Rc};

use js_sys::{Function, Promise};
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::BroadcastChannel;

use super::{
    js::to_js,
    signal::{Signal, sleep, unless},
    storage::blocked,
};
use crate::rules::error::{Error, Result};

const NAME: &str = "vojo.session";
const ASK_EVERY_MS: u64 = 500;
const ASKS: u32 = 16;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(
        name: &str,
        options: &JsValue,
        holder: &JsValue,
    ) -> std::result::Result<Promise, JsValue>;
}

/// Dropping it lets go.
pub(super) struct TabLock {
    channel: BroadcastChannel,
    release: Function,
    wanted: Promise,
    held: Promise,
}

/// A promise and the function that resolves it.
fn deferred() -> (Promise, Function) {
    let mut resolver = None;
    let promise = Promise::new(&mut |resolve, _| resolver = Some(resolve));
    (promise, resolver.expect("a promise's executor runs at once"))
}

impl TabLock {
    pub(super) async fn take() -> Result<Self> {
        let unavailable = || Error::Storage("Signing in needs https and site storage.".to_owned());
        let (released, release) = deferred();
        let (wanted, want) = deferred();
        let granted = Rc::new((Cell::new(false), Signal::default()));
        let request = |steal: bool| {
            let (granted, released) = (granted.clone(), released.clone());
            let holder = Closure::once_into_js(move |_: JsValue| {
                granted.0.set(true);
                granted.1.notify();
                released
            });
            request_lock(NAME, &to_js(&json!({"steal": steal})), &holder).map_err(|_| unavailable())
        };
        let channel = BroadcastChannel::new(NAME).map_err(blocked)?;
        let mut lock = Self { channel, release, wanted, held: request(false)? };
        for ask in 0..=ASKS {
            if ask == ASKS {
                lock.held = request(true)?;
            }
            lock.channel.post_message(&JsValue::NULL).map_err(blocked)?;
            unless(granted.1.wait(), sleep(ASK_EVERY_MS)).await;
            if granted.0.get() {
                lock.channel.set_onmessage(Some(&want));
                return Ok(lock);
            }
        }
        Err(unavailable())
    }

    /// Resolves when another tab asks for the lock, or has taken it.
    pub(super) async fn contested(&self) {
        unless(JsFuture::from(self.wanted.clone()), JsFuture::from(self.held.clone())).await;
    }
}

impl Drop for TabLock {
    fn drop(&mut self) {
        self.channel.close();
        self.release.call0(&JsValue::UNDEFINED).ok();
    }
}
