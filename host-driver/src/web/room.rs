//! The `room` object that the embedding client supplies.

use js_sys::{Array, Function, JsString, Promise, Reflect};
use serde_json::Value;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use widget_api::{
    object,
    web::{from_js, to_js},
};

use super::MountError;
use crate::{Call, RoomError, sanitise::MAX_BODY_BYTES};

pub(super) struct Room(JsValue);

impl Room {
    pub(super) fn new(object: JsValue) -> Result<Self, MountError> {
        let room = Self(object);
        match ["members", "send", "history", "subscribe"].into_iter().find(|name| !room.has(name)) {
            Some(missing) => Err(MountError::Room(missing)),
            None => Ok(room),
        }
    }

    pub(super) fn has(&self, method: &str) -> bool {
        property(&self.0, method).is_function()
    }

    pub(super) fn text(&self, name: &'static str) -> Result<String, MountError> {
        property(&self.0, name)
            .as_string()
            .filter(|text| !text.is_empty())
            .ok_or(MountError::Room(name))
    }

    /// Returns the function that unsubscribes, if the room gave one.
    pub(super) fn subscribe(
        &self,
        listener: impl Fn(Value) + 'static,
    ) -> Result<Option<Function>, MountError> {
        let listener = Closure::<dyn Fn(JsValue)>::new(move |event| listener(read_event(&event)));
        // Owned by JavaScript, so that a room that calls it after unsubscribing does no harm.
        let unsubscribe = self.invoke("subscribe", &[listener.into_js_value()]);
        Ok(unsubscribe.map_err(|_| MountError::Room("subscribe"))?.dyn_into().ok())
    }

    pub(super) fn start(&self, call: &Call) -> Result<JsValue, JsValue> {
        match call {
            Call::Members => self.invoke("members", &[]),
            Call::History(limit) => self.invoke("history", &[(*limit as f64).into()]),
            Call::Send { event_type, content } => {
                self.invoke("send", &[event_type.into(), to_js(content)])
            }
            Call::Redact(event_id) => self.invoke("redact", &[event_id.into()]),
            Call::OpenId => self.invoke("openId", &[]),
            Call::Consent => Ok(JsValue::FALSE),
        }
    }

    fn invoke(&self, method: &str, arguments: &[JsValue]) -> Result<JsValue, JsValue> {
        property(&self.0, method)
            .dyn_into::<Function>()?
            .apply(&self.0, &arguments.iter().collect::<Array>())
    }
}

/// Waits for a call, whether it threw, gave a promise or gave a plain value.
pub(super) async fn outcome(started: Result<JsValue, JsValue>) -> Result<Value, RoomError> {
    let settled = match started {
        Ok(value) => JsFuture::from(Promise::resolve(&value)).await,
        thrown => thrown,
    };
    let value = settled.map_err(|error| RoomError {
        errcode: property(&error, "errcode").as_string(),
        http_status: property(&error, "httpStatus").as_f64().map(|status| status as u16),
    })?;
    Ok(match value.dyn_ref::<Array>() {
        Some(events) => events.iter().map(|event| read_event(&event)).collect(),
        None => from_js(&value).unwrap_or_default(),
    })
}

/// An event that is too large or too deep keeps its essentials. Dropping it would let a third
/// member in unseen, by way of a padded membership event.
fn read_event(event: &JsValue) -> Value {
    from_js(event).unwrap_or_else(|_| {
        let field = |of: &JsValue, name| {
            let mut value = property(of, name);
            if let Some(text) = value.dyn_ref::<JsString>() {
                value = text.slice(0, MAX_BODY_BYTES as u32).into();
            }
            (name, from_js(&value).unwrap_or_default())
        };
        let content = property(event, "content");
        let content =
            ["membership", "msgtype", "body", "redacts"].map(|name| field(&content, name));
        let names =
            ["type", "event_id", "room_id", "sender", "origin_server_ts", "state_key", "redacts"];
        let mut essentials = object(names.map(|name| field(event, name)));
        essentials["content"] = object(content);
        essentials
    })
}

fn property(value: &JsValue, name: &str) -> JsValue {
    Reflect::get(value, &name.into()).unwrap_or_default()
}
