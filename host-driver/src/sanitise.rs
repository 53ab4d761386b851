//! Events as a widget may see them.
//!
//! Each is built anew from a list of fields, so whatever is not named here stays behind: markup,
//! media URLs and keys, and the copies of other events in `unsigned`.

use serde_json::Value;
use widget_api::object;

use crate::{
    Config,
    policy::{MEMBER, MESSAGE, REDACTION},
};

/// Twice what Matrix allows, so that a widget can still tell that a body is oversize.
pub(crate) const MAX_BODY_BYTES: usize = 128 << 10;
const MAX_FIELD_BYTES: usize = 1 << 10;

/// The widget's copy of an event, or `None` if the event is none of its business.
pub(crate) fn event(config: &Config, event: &Value) -> Option<Value> {
    let in_dm = |user: &Value| *user == config.user_id || *user == config.bot_id;
    let (event_type, content) = (event["type"].as_str()?, &event["content"]);
    if !config.is_room_of(event) || event["state_key"].is_null() == (event_type == MEMBER) {
        return None;
    }
    let mut redacts = Value::Null;
    let content = match event_type {
        MESSAGE if in_dm(&event["sender"]) => message(content)?,
        MEMBER if in_dm(&event["state_key"]) => object([
            ("membership", required(&content["membership"])?),
            ("displayname", field(&content["displayname"])),
            ("reason", field(&content["reason"])),
        ]),
        REDACTION => {
            // The target is at the top before room version 11, and in the content from then on.
            redacts = required(&event["redacts"]).or_else(|| required(&content["redacts"]))?;
            object([("redacts", redacts.clone()), ("reason", field(&content["reason"]))])
        }
        _ => return None,
    };
    Some(object([
        ("type", event_type.into()),
        ("event_id", field(&event["event_id"])),
        ("room_id", config.room_id.as_str().into()),
        ("sender", field(&event["sender"])),
        ("origin_server_ts", event["origin_server_ts"].as_u64().unwrap_or(0).into()),
        ("state_key", field(&event["state_key"])),
        ("redacts", redacts),
        ("content", content),
        ("unsigned", object([])),
    ]))
}

fn message(content: &Value) -> Option<Value> {
    let plain = |content: &Value| {
        let body = content["body"].as_str()?;
        let body = &body[..body.floor_char_boundary(MAX_BODY_BYTES)];
        Some(object([("msgtype", required(&content["msgtype"])?), ("body", body.into())]))
    };
    let mut message = plain(content)?;
    if let Some(new_content) = plain(&content["m.new_content"]) {
        message["m.new_content"] = new_content;
    }
    let relation = &content["m.relates_to"];
    let reply =
        required(&relation["m.in_reply_to"]["event_id"]).map(|id| object([("event_id", id)]));
    let relation = object([
        ("rel_type", field(&relation["rel_type"])),
        ("event_id", field(&relation["event_id"])),
        ("m.in_reply_to", reply.unwrap_or_default()),
    ]);
    if relation != object([]) {
        message["m.relates_to"] = relation;
    }
    Some(message)
}

fn required(value: &Value) -> Option<Value> {
    value.as_str().filter(|text| text.len() <= MAX_FIELD_BYTES).map(Value::from)
}

fn field(value: &Value) -> Value {
    required(value).unwrap_or_default()
}
