//! The homeserver's part: ids, timestamps, history and redaction.

use std::mem;

use serde_json::{Value, json};

use crate::random::Random;

pub(crate) struct Timeline {
    room_id: String,
    ids: Random,
    stamped: u64,
    events: Vec<Value>,
    fresh: Vec<Value>,
}

impl Timeline {
    pub(crate) fn new(room_id: &str, seed: u64) -> Self {
        Self {
            room_id: room_id.into(),
            ids: Random(!seed),
            stamped: 0,
            events: Vec::new(),
            fresh: Vec::new(),
        }
    }

    /// Makes an event, which is not in the room until it is pushed.
    pub(crate) fn stamp(&mut self, now: u64, sender: &str, kind: &str, content: Value) -> Value {
        // A server takes its time over each event, and clients order separate reads by these stamps.
        self.stamped = now.max(self.stamped.saturating_add(1));
        let mut event = json!({
            "type": kind,
            "event_id": self.ids.fill("${22}"),
            "room_id": self.room_id,
            "sender": sender,
            "origin_server_ts": self.stamped,
            "unsigned": {},
        });
        event["content"] = content;
        event
    }

    /// Adds an event to the room and returns its id.
    pub(crate) fn push(&mut self, event: Value) -> String {
        let id = event["event_id"].as_str().unwrap_or_default().to_owned();
        self.fresh.push(event.clone());
        self.events.push(event);
        id
    }

    pub(crate) fn membership(&mut self, now: u64, sender: &str, member: &str, membership: &str) {
        let mut event =
            self.stamp(now, sender, "m.room.member", json!({ "membership": membership }));
        event["state_key"] = member.into();
        self.push(event);
    }

    pub(crate) fn redact(&mut self, now: u64, sender: &str, target: &str) {
        let mut redaction =
            self.stamp(now, sender, "m.room.redaction", json!({ "redacts": target }));
        redaction["redacts"] = target.into();
        let found = self.events.iter_mut().rfind(|event| event["event_id"] == target);
        if let Some(event) = found.filter(|event| event["state_key"].is_null()) {
            event["content"] = json!({});
            event["unsigned"] = json!({ "redacted_because": redaction });
        }
        self.push(redaction);
    }

    /// The events added since the last call, as they were when sent.
    pub(crate) fn take_fresh(&mut self) -> Vec<Value> {
        mem::take(&mut self.fresh)
    }

    pub(crate) fn newest_first(&self) -> impl Iterator<Item = &Value> {
        self.events.iter().rev()
    }
}
