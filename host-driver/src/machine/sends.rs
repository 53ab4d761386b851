//! `send_event`: a plain text message, or the redaction of one of the user's own.

use serde_json::Value;
use widget_api::{Direction, Message, object};

use super::{Call, Host, OTHER_ROOM, Purpose, RoomError, TOO_FAST, reads::MAX_WINDOW};
use crate::policy::{MESSAGE, REDACTION};

const MAX_BODY_BYTES: usize = 64 << 10;
/// Fields that would make a send something other than an event in the timeline, now.
const OTHER_KINDS: [&str; 4] = ["state_key", "delay", "parent_delay_id", "sticky_duration_ms"];

impl Host {
    pub(super) fn send(&mut self, request: Message) {
        match self.rebuild(&request.data) {
            Err(reason) => self.refuse(request, reason),
            Ok(_) if !self.sends.admit(self.now) => {
                let error = RoomError {
                    errcode: Some("M_LIMIT_EXCEEDED".to_owned()),
                    http_status: Some(429),
                };
                self.reply(request, error.response(TOO_FAST));
            }
            Ok(Call::Redact(target)) if !self.timeline.sent.contains(&target) => {
                self.call(Call::History(MAX_WINDOW), Purpose::Ownership(request));
            }
            Ok(call @ Call::Redact(_)) => self.call(call, Purpose::Redact(request)),
            Ok(call) => self.call(call, Purpose::Send(request)),
        }
    }

    /// The call that a request stands for. No part of the widget's content is passed on as it came.
    fn rebuild(&self, data: &Value) -> Result<Call, &'static str> {
        if !self.config.is_room_of(data) {
            return Err(OTHER_ROOM);
        }
        if OTHER_KINDS.iter().any(|key| !data[key].is_null()) {
            return Err("This host sends no state, delayed or sticky events");
        }
        if !self.grants.iter().any(|grant| grant.allows(Direction::Send, data)) {
            return Err("This widget may not send such events");
        }
        let content = &data["content"];
        if data["type"] == REDACTION {
            let target = content["redacts"].as_str().ok_or("\"redacts\" must be an event id")?;
            return Ok(Call::Redact(target.to_owned()));
        }
        let body = content["body"].as_str().ok_or("\"body\" must be a string")?;
        if body.len() > MAX_BODY_BYTES {
            return Err("The message is larger than 64 KiB");
        }
        let content = object([("msgtype", "m.text".into()), ("body", body.into())]);
        Ok(Call::Send { event_type: MESSAGE.to_owned(), content })
    }

    pub(super) fn on_sent(&mut self, request: Message, result: Result<Value, RoomError>) {
        match result {
            Ok(Value::String(id)) => {
                self.timeline.sent.insert(&id);
                self.confirm(request, Some(&id));
            }
            other => self.reply(
                request,
                other
                    .err()
                    .unwrap_or_default()
                    .response("The homeserver did not confirm the message"),
            ),
        }
    }

    pub(super) fn on_ownership(&mut self, request: Message, result: Result<Value, RoomError>) {
        let target = request.data["content"]["redacts"].as_str().unwrap_or_default().to_owned();
        let is_own = |event: &Value| {
            event["event_id"] == target
                && event["sender"] == self.config.user_id
                && event["type"] == MESSAGE
        };
        match result.and_then(|history| self.sanitise_history(&history)) {
            Ok(events) if events.iter().any(is_own) => {
                self.call(Call::Redact(target), Purpose::Redact(request))
            }
            Ok(_) => self.refuse(request, "Only the user's own recent messages can be redacted"),
            Err(error) => {
                self.reply(request, error.response("The room's history could not be read"))
            }
        }
    }

    pub(super) fn on_redacted(&mut self, request: Message, result: Result<Value, RoomError>) {
        match result {
            Ok(id) => self.confirm(request, id.as_str()),
            Err(error) => {
                self.reply(request, error.response("The homeserver did not confirm the redaction"))
            }
        }
    }

    fn confirm(&mut self, request: Message, event_id: Option<&str>) {
        let room_id = self.config.room_id.as_str().into();
        self.reply(request, object([("room_id", room_id), ("event_id", event_id.into())]));
    }
}
