//! `postMessage` to and from exactly one other window.

use js_sys::Reflect;
use serde_json::Value;
use wasm_bindgen::JsValue;
use web_sys::{MessageEvent, Window};

use super::json::{property, read, to_js};
use crate::{Message, object};

/// Longer envelope fields are not echoed in a refusal.
const MAX_FIELD_BYTES: usize = 4096;

/// The other end of the protocol: one window, at one origin, about one widget.
#[derive(Clone, Debug)]
pub struct Port {
    peer: Window,
    origin: String,
    widget_id: String,
}

impl Port {
    /// A port to `peer`, which must be showing a page of `origin`.
    pub fn new(peer: Window, origin: &str, widget_id: &str) -> Self {
        Self { peer, origin: origin.to_owned(), widget_id: widget_id.to_owned() }
    }

    /// Posts a message. The browser drops it if the window has gone to another origin.
    pub fn post(&self, message: &Value) {
        self.post_js(&to_js(message));
    }

    /// Replies to a request with the object that it came in, which spares converting it back.
    pub(super) fn reply(&self, request: &MessageEvent, response: &Value) {
        let message = request.data();
        let _ = Reflect::set(&message, &"response".into(), &to_js(response));
        self.post_js(&message);
    }

    fn post_js(&self, message: &JsValue) {
        // This throws only for an origin that cannot be parsed, which then ends in a time-out.
        let _ = self.peer.post_message(message, &self.origin);
    }

    /// The message in an event, if it is from this port's window and origin and about its widget.
    ///
    /// A request that is too large, too deep or not JSON is refused here. A reply that is too large
    /// or too deep becomes an error reply, so that its request ends at once.
    pub fn read(&self, event: &MessageEvent) -> Option<Value> {
        let source: JsValue = event.source()?.into();
        if source != *AsRef::<JsValue>::as_ref(&self.peer) || event.origin() != self.origin {
            return None;
        }
        let data = event.data();
        if property(&data, "widgetId") != JsValue::from_str(&self.widget_id) {
            return None;
        }
        // One odd character in an old message must not cost the whole history that it comes in.
        let is_reply = property(&data, "response").is_truthy();
        let problem = match read(&data, !is_reply) {
            Ok(message) => return Some(message),
            Err(problem) => problem,
        };
        let field = |name| {
            let text = Some(property(&data, name)).filter(JsValue::is_string);
            let value = text.and_then(|text| read(&text, false).ok());
            let short =
                |value: &Value| value.as_str().is_some_and(|text| text.len() <= MAX_FIELD_BYTES);
            (name, value.filter(short).unwrap_or_default())
        };
        let envelope =
            object([field("api"), field("widgetId"), field("requestId"), field("action")]);
        let refusal = Message::from_json(envelope)?.refuse(problem.as_str());
        if is_reply {
            return Some(refusal);
        }
        self.post(&refusal);
        None
    }
}
