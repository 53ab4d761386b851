//! Delivering each event once: across repeated syncs, gaps, and keys that come late.

use std::collections::VecDeque;

use serde_json::{Value, json};

/// How many event ids are remembered, and how many events may wait for a key.
const MEMORY: usize = 1_000;

const ENCRYPTED: &str = "m.room.encrypted";
const REDACTION: &str = "m.room.redaction";

pub(crate) fn is_ciphertext(event: &Value) -> bool {
    event["type"] == ENCRYPTED
}

/// Gives an event one shape whatever the room version and the endpoint it came from.
pub(crate) fn normalize(mut event: Value, room_id: &str) -> Option<Value> {
    if !event["event_id"].is_string() || !event["content"].is_object() {
        return None;
    }
    event["room_id"] = json!(room_id);
    if event["type"] == REDACTION {
        // Before version 11 the server vouches for the top-level key only, and from 11 on it
        // copies `content` there, so that one wins.
        let target = event["redacts"].as_str().or(event["content"]["redacts"].as_str());
        let target = json!(target?);
        event["content"]["redacts"] = target.clone();
        event["redacts"] = target;
    }
    if is_ciphertext(&event) && event["unsigned"]["redacted_because"].is_object() {
        event["type"] = json!("m.room.message");
        event["content"] = json!({});
    }
    // Edits arrive as events of their own, and a bundled copy may be ciphertext.
    if let Some(unsigned) = event.get_mut("unsigned").and_then(Value::as_object_mut) {
        unsigned.remove("m.relations");
    }
    Some(event)
}

#[derive(Default)]
pub(crate) struct Ledger {
    seen: VecDeque<Value>,
    locked: VecDeque<Value>,
}

impl Ledger {
    pub(crate) fn knows(&self, event: &Value) -> bool {
        self.seen.iter().rev().any(|id| *id == event["event_id"])
    }

    /// Takes a run of the timeline, oldest first, and returns what is new and readable.
    /// Whatever comes before a known event is history.
    pub(crate) fn admit(&mut self, run: Vec<Value>) -> Vec<Value> {
        let start = run.iter().position(|event| self.knows(event)).unwrap_or(0);
        let mut fresh = Vec::new();
        for event in run.into_iter().skip(start) {
            if self.knows(&event) {
                continue;
            }
            push_bounded(&mut self.seen, event["event_id"].clone());
            if event["type"] == REDACTION {
                self.release(&event["redacts"]);
            }
            if is_ciphertext(&event) {
                self.hold(event);
            } else {
                fresh.push(event);
            }
        }
        fresh
    }

    /// Keeps an event until its key comes.
    pub(crate) fn hold(&mut self, event: Value) {
        if !self.locked.iter().any(|held| held["event_id"] == event["event_id"]) {
            push_bounded(&mut self.locked, event);
        }
    }

    /// True for the one caller that may deliver the event.
    pub(crate) fn release(&mut self, event_id: &Value) -> bool {
        let at = self.locked.iter().position(|held| held["event_id"] == *event_id);
        at.and_then(|at| self.locked.remove(at)).is_some()
    }

    pub(crate) fn locked(&self) -> &VecDeque<Value> {
        &self.locked
    }
}

fn push_bounded(queue: &mut VecDeque<Value>, item: Value) {
    if queue.len() == MEMORY {
        queue.pop_front();
    }
    queue.push_back(item);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn event(kind: &str, id: &str) -> Value {
        json!({"type": kind, "event_id": id, "content": {}})
    }

    fn run(ids: &[&str]) -> Vec<Value> {
        ids.iter().map(|id| event("m.room.message", id)).collect()
    }

    #[test]
    fn a_repeated_sync_gives_only_what_follows_the_known() {
        let mut ledger = Ledger::default();
        assert_eq!(ledger.admit(run(&["$b", "$c"])), run(&["$b", "$c"]));
        assert_eq!(ledger.admit(run(&["$a", "$b", "$c", "$d", "$d"])), run(&["$d"]));
    }

    #[test]
    fn a_late_key_releases_the_event_once_and_never_as_ciphertext() {
        let mut ledger = Ledger::default();
        assert_eq!(ledger.admit(vec![event(ENCRYPTED, "$a")]), run(&[]));
        ledger.hold(event(ENCRYPTED, "$a"));
        assert_eq!(ledger.admit(run(&["$a"])), run(&[]));
        assert!(ledger.release(&json!("$a")));
        assert!(!ledger.release(&json!("$a")));
    }

    #[test]
    fn an_event_redacted_while_locked_is_never_released() {
        let mut ledger = Ledger::default();
        let redaction = json!({"type": REDACTION, "event_id": "$r", "redacts": "$a"});
        assert_eq!(ledger.admit(vec![event(ENCRYPTED, "$a"), redaction.clone()]), [redaction]);
        assert!(!ledger.release(&json!("$a")));
    }

    #[test]
    fn memory_is_bounded() {
        let mut ledger = Ledger::default();
        ledger.admit((0..MEMORY + 5).map(|n| event(ENCRYPTED, &format!("${n}"))).collect());
        assert_eq!((ledger.seen.len(), ledger.locked.len()), (MEMORY, MEMORY));
    }

    #[test]
    fn redactions_look_alike_in_every_room_version() {
        let expected = json!({
            "type": REDACTION, "event_id": "$r", "room_id": "!r",
            "redacts": "$a", "content": {"redacts": "$a"},
        });
        for (top, content) in [
            (json!("$a"), json!({})),
            (Value::Null, json!({"redacts": "$a"})),
            (json!("$a"), json!({"redacts": "$forged"})),
        ] {
            let given =
                json!({"type": REDACTION, "event_id": "$r", "redacts": top, "content": content});
            assert_eq!(normalize(given, "!r").as_ref(), Some(&expected));
        }
    }

    #[test]
    fn a_redacted_encrypted_message_is_an_empty_message() {
        let mut given = event(ENCRYPTED, "$a");
        given["unsigned"] = json!({"redacted_because": {}, "m.relations": {"m.replace": {}}});
        let expected = json!({
            "type": "m.room.message", "event_id": "$a", "room_id": "!r", "content": {},
            "unsigned": {"redacted_because": {}},
        });
        assert_eq!(normalize(given, "!r"), Some(expected));
    }
}
