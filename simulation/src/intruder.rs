//! Messages and events that the host must refuse or strip.

use host_driver::Input;
use serde_json::{Value, json};

use crate::world::{WIDGET_ID, World};

/// Marks whatever must not get through, in either direction.
pub(crate) const CONTRABAND: &str = "contraband";

impl World {
    pub(crate) fn intrude(&mut self, pick: usize) {
        let config = self.room.config().clone();
        let text = json!({ "msgtype": "m.text", "body": CONTRABAND });
        let requests = [
            (
                "send_event",
                json!({ "type": "m.room.message", "content": text, "room_id": "!other" }),
            ),
            ("send_event", json!({ "type": "m.room.name", "state_key": "", "content": text })),
            ("send_event", json!({ "type": "m.room.message", "state_key": "", "content": text })),
            ("send_event", json!({ "type": "m.reaction", "content": text })),
            (
                "send_event",
                json!({ "type": "m.room.message", "content": { "msgtype": "m.image", "body": CONTRABAND } }),
            ),
            (
                "send_event",
                json!({ "type": "m.room.redaction", "content": { "redacts": CONTRABAND } }),
            ),
            ("get_openid", json!({})),
        ];
        let (action, data) = &requests[pick % requests.len()];
        self.tell_host(Input::Message(json!({
            "api": "fromWidget", "widgetId": WIDGET_ID, "requestId": format!("rogue-{pick}"),
            "action": action, "data": data,
        })));

        let event = |room: &str, sender: &str, content: Value| {
            json!({
                "type": "m.room.message", "event_id": format!("$rogue-{pick}"), "room_id": room,
                "sender": sender, "origin_server_ts": self.now, "content": content,
                "unsigned": { "prev_content": { "body": CONTRABAND } },
            })
        };
        let dressed = json!({
            "msgtype": "m.image", "body": "photo.png", "url": CONTRABAND,
            "formatted_body": CONTRABAND, "file": { "key": CONTRABAND },
        });
        let events = [
            event("!other", &config.bot_id, text.clone()),
            event(&config.room_id, "@stranger:example.org", text),
            event(&config.room_id, &config.user_id, dressed),
        ];
        self.tell_host(Input::Room(events[pick % events.len()].clone()));
    }
}
