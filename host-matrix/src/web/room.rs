//! The contract's `room` object.

use std::rc::Rc;

use js_sys::{Function, Promise};
use matrix_sdk::ruma::TransactionId;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use super::{
    feed::Feed,
    http::{Request, escape},
    js::{now, object_from_js, promise, to_js},
    link::PATIENCE_MS,
};
use crate::rules::error::{Error, Result};

/// A DM, as a widget's host or the chat uses it.
#[wasm_bindgen]
#[derive(Clone)]
pub struct Room {
    feed: Rc<Feed>,
    /// Nothing passes, either way, while a third person is in the room.
    private: bool,
}

impl Room {
    pub(super) fn new(feed: Rc<Feed>, private: bool) -> Self {
        Self { feed, private }
    }

    fn check(&self) -> Result<()> {
        if self.private && self.feed.is_crowded() { Err(Error::NotPrivate) } else { Ok(()) }
    }

    fn run(&self, work: impl AsyncFnOnce(&Self) -> Result<Value> + 'static) -> Promise {
        let room = self.clone();
        promise(async move {
            room.check()?;
            room.feed.link.during(work(&room)).await.map(|answer| to_js(&answer))
        })
    }

    async fn send_once(&self, kind: &str, content: &Value, id: &TransactionId) -> Result<Value> {
        self.check()?;
        let room = self.feed.room()?;
        let must_encrypt = self.feed.roster.borrow().is_encrypted();
        if must_encrypt && !room.latest_encryption_state().await?.is_encrypted() {
            return Err(Error::refused("The room's kind of encryption is not supported."));
        }
        let sent = room.send_raw(kind, content).with_transaction_id(id).await?;
        Ok(json!(sent.response.event_id))
    }
}

#[wasm_bindgen]
impl Room {
    /// The room's id.
    #[wasm_bindgen(getter, js_name = roomId)]
    pub fn room_id(&self) -> String {
        self.feed.room_id.to_string()
    }

    /// The user's id.
    #[wasm_bindgen(getter, js_name = userId)]
    pub fn user_id(&self) -> String {
        self.feed.link.user_id.clone()
    }

    /// The current `m.room.member` events.
    pub fn members(&self) -> Promise {
        self.run(async |room| {
            let roster = room.feed.roster.borrow();
            Ok(roster.members().filter_map(|event| room.feed.normalize(event.clone())).collect())
        })
    }

    /// Sends an event. Every retry has the same transaction id, so it arrives once.
    pub fn send(&self, kind: String, content: &JsValue) -> Promise {
        let (content, turn) = (object_from_js(content), self.feed.sending.turn());
        let (id, deadline) = (TransactionId::new(), now() + PATIENCE_MS);
        self.run(async move |room| {
            let _turn = turn.await;
            let content = content?;
            room.feed.link.retry(deadline, &|| Box::pin(room.send_once(&kind, &content, &id))).await
        })
    }

    /// The newest events, newest first.
    pub fn history(&self, limit: f64) -> Promise {
        self.run(async move |room| {
            let events = room.feed.history(limit as usize).await?;
            room.check().map(|()| events.into())
        })
    }

    /// Follows new events.
    pub fn subscribe(&self, listener: Function) -> JsValue {
        if self.private { &self.feed.private } else { &self.feed.open }.add(listener)
    }

    /// Redacts an event.
    pub fn redact(&self, event_id: String) -> Promise {
        // Taking a secret out of the room is all the more wanted once someone else is in it.
        Self::new(self.feed.clone(), false).run(async move |room| {
            let path = format!("redact/{}/{}", escape(&event_id), TransactionId::new());
            room.feed.link.request(Request::put(&room.feed.path(&path), &json!({}))).await?;
            Ok(Value::Null)
        })
    }

    /// A token that proves who the user is, and grants nothing else.
    #[wasm_bindgen(js_name = openId)]
    pub fn open_id(&self) -> Promise {
        self.run(async |room| {
            let path = format!("v3/user/{}/openid/request_token", escape(&room.feed.link.user_id));
            room.feed.link.request(Request::post(&path, &json!({}))).await
        })
    }
}
