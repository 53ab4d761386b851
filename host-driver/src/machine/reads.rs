//! `read_events`: the room's recent history, or its members.

use serde_json::Value;
use widget_api::{Capability, Direction, EventFilter, Message, object};

use super::{Call, Host, OTHER_ROOM, Purpose, RoomError, TOO_FAST, timeline::settled_id};
use crate::sanitise;

/// How far back a read looks, in events of any kind: as far as its limit, within these bounds.
const MIN_WINDOW: usize = 100;
pub(super) const MAX_WINDOW: usize = 500;
/// Keeps a reply under the 4 MiB that a widget takes.
const MAX_REPLY_BYTES: usize = 3 << 20;

struct Query {
    filter: EventFilter,
    limit: usize,
}

impl Host {
    pub(super) fn read(&mut self, request: Message) {
        let query = match self.query(&request.data) {
            Ok(_) if !self.lookups.admit(self.now) => return self.refuse(request, TOO_FAST),
            Ok(query) => query,
            Err(reason) => return self.refuse(request, reason),
        };
        if query.filter.state {
            return self.answer_read(request, &self.timeline.members.clone());
        }
        // A widget reads each kind of event separately, and one history serves them all.
        let window = query.limit.clamp(MIN_WINDOW, MAX_WINDOW);
        for call in &mut self.calls {
            if let Purpose::Reads(length, reads) = &mut call.purpose
                && *length >= window
            {
                return reads.push(request);
            }
        }
        self.call(Call::History(window), Purpose::Reads(window, vec![request]));
    }

    pub(super) fn on_history(&mut self, reads: Vec<Message>, result: Result<Value, RoomError>) {
        let events = result.and_then(|history| self.sanitise_history(&history));
        for request in reads {
            match &events {
                Ok(events) => self.answer_read(request, events),
                Err(error) => {
                    self.reply(request, error.response("The room's history could not be read"))
                }
            }
        }
    }

    pub(super) fn sanitise_history(&self, history: &Value) -> Result<Vec<Value>, RoomError> {
        let events = history.as_array().ok_or_else(RoomError::default)?.iter();
        let events = events.filter_map(|event| sanitise::event(&self.config, event));
        Ok(events.filter(|event| settled_id(event).is_some()).take(MAX_WINDOW).collect())
    }

    fn answer_read(&mut self, request: Message, events: &[Value]) {
        let query = match self.query(&request.data) {
            Ok(query) => query,
            Err(reason) => return self.refuse(request, reason),
        };
        let since = &request.data["since"];
        let mut bytes = weight(&request.data);
        let found: Vec<Value> = events
            .iter()
            .take_while(|event| since.is_null() || event["event_id"] != *since)
            .filter(|event| query.filter.matches(event) && self.may_receive(event))
            .take(query.limit)
            .take_while(|event| {
                bytes += weight(event);
                bytes <= MAX_REPLY_BYTES
            })
            .cloned()
            .collect();
        self.reply(request, object([("events", found.into())]));
    }

    fn query(&self, data: &Value) -> Result<Query, &'static str> {
        match &data["room_ids"] {
            Value::Null => {}
            Value::String(all) if all == "*" => {}
            Value::Array(rooms) if rooms.iter().all(|room| *room == self.config.room_id) => {}
            _ => return Err(OTHER_ROOM),
        }
        let limit = match &data["limit"] {
            Value::Null => MIN_WINDOW,
            limit => {
                let limit = limit
                    .as_u64()
                    .filter(|limit| *limit > 0)
                    .ok_or("\"limit\" must be a positive integer")?;
                limit.min(MAX_WINDOW as u64) as usize
            }
        };
        let (state, key) = match (&data["state_key"], &data["msgtype"]) {
            (Value::Null, Value::Null) => (false, None),
            (Value::Null, Value::String(msgtype)) => (false, Some(msgtype.clone())),
            (Value::Bool(true), _) => (true, None),
            (Value::String(state_key), _) => (true, Some(state_key.clone())),
            _ => return Err("\"state_key\" and \"msgtype\" must be strings"),
        };
        let event_type = data["type"].as_str().ok_or("\"type\" must be a string")?.to_owned();
        let filter = EventFilter { state, event_type, key };
        // A read that is wider than the grants gets what they cover.
        let wanted = Capability::Events(Direction::Receive, filter.clone());
        if !self.grants.iter().any(|grant| grant.covers(&wanted) || wanted.covers(grant)) {
            return Err("This widget may not read such events");
        }
        Ok(Query { filter, limit })
    }
}

/// At least what a value counts towards the limit on a message.
fn weight(value: &Value) -> usize {
    8 + match value {
        Value::String(text) => text.len(),
        Value::Array(items) => items.iter().map(weight).sum(),
        Value::Object(fields) => fields.iter().map(|(key, field)| key.len() + weight(field)).sum(),
        _ => 0,
    }
}
