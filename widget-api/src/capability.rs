//! Capability strings, as [MSC2762] defines them.
//!
//! [MSC2762]: https://github.com/matrix-org/matrix-spec-proposals/pull/2762

use std::fmt;

use serde_json::Value;

const PREFIX: &str = "org.matrix.msc2762.";
const MESSAGE: &str = "m.room.message";

/// Whether events go to the room or come from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the widget to the room.
    Send,
    /// From the room to the widget.
    Receive,
}

/// The events that a capability covers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EventFilter {
    /// State events, as opposed to timeline events.
    pub state: bool,
    /// The event type.
    pub event_type: String,
    /// The state key, or the `msgtype` of an `m.room.message`. `None` covers any.
    pub key: Option<String>,
}

impl EventFilter {
    /// Whether an event in client format is one of these.
    pub fn matches(&self, event: &Value) -> bool {
        let state_key = event["state_key"].as_str();
        let key = if self.state { state_key } else { event["content"]["msgtype"].as_str() };
        event["type"].as_str() == Some(&self.event_type)
            && self.state == state_key.is_some()
            && (self.key.is_none() || self.key.as_deref() == key)
    }

    fn parse(state: bool, text: &str) -> Self {
        let bytes = text.as_bytes();
        let unescaped = |&at: &usize| bytes[at] == b'#' && (at == 0 || bytes[at - 1] != b'\\');
        let split = (0..bytes.len()).find(unescaped).map(|at| (&text[..at], &text[at + 1..]));
        let (event_type, key) = match split {
            Some((event_type, key)) if state || event_type == MESSAGE => (event_type, Some(key)),
            _ => (text, None),
        };
        let mut plain = String::new();
        for c in event_type.chars() {
            if state && c == '#' {
                plain.pop();
            }
            plain.push(c);
        }
        Self { state, event_type: plain, key: key.map(str::to_owned) }
    }
}

/// A permission that a widget asks its host for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Capability {
    /// Access to a room by id, or to all rooms with `*`.
    Timeline(String),
    /// Sending or receiving some events.
    Events(Direction, EventFilter),
    /// Any other capability, as written.
    Other(String),
}

impl Capability {
    /// Sending `m.room.message` events of one `msgtype`.
    pub fn send_message(msgtype: &str) -> Self {
        Self::events(Direction::Send, false, MESSAGE, Some(msgtype))
    }

    /// Receiving `m.room.message` events of one `msgtype`.
    pub fn receive_message(msgtype: &str) -> Self {
        Self::events(Direction::Receive, false, MESSAGE, Some(msgtype))
    }

    /// Sending timeline events of a type.
    pub fn send_event(event_type: &str) -> Self {
        Self::events(Direction::Send, false, event_type, None)
    }

    /// Receiving timeline events of a type.
    pub fn receive_event(event_type: &str) -> Self {
        Self::events(Direction::Receive, false, event_type, None)
    }

    /// Receiving state events of a type, with any state key.
    pub fn receive_state(event_type: &str) -> Self {
        Self::events(Direction::Receive, true, event_type, None)
    }

    /// What it takes to chat with a bot in one room: sending text, and receiving text, notices,
    /// images, redactions and membership.
    pub fn bot_chat(room_id: &str) -> Vec<Self> {
        vec![
            Self::Timeline(room_id.to_owned()),
            Self::send_message("m.text"),
            Self::receive_message("m.text"),
            Self::receive_message("m.notice"),
            Self::receive_message("m.image"),
            Self::receive_event("m.room.redaction"),
            Self::receive_state("m.room.member"),
        ]
    }

    fn events(direction: Direction, state: bool, event_type: &str, key: Option<&str>) -> Self {
        let (event_type, key) = (event_type.to_owned(), key.map(str::to_owned));
        Self::Events(direction, EventFilter { state, event_type, key })
    }

    /// Reads a capability string. What is not understood becomes [`Capability::Other`].
    pub fn parse(name: &str) -> Self {
        let events =
            |direction, state, text| Self::Events(direction, EventFilter::parse(state, text));
        match name.strip_prefix(PREFIX).and_then(|rest| rest.split_once(':')) {
            Some(("timeline", room)) => Self::Timeline(room.to_owned()),
            Some(("send.event", text)) => events(Direction::Send, false, text),
            Some(("send.state_event", text)) => events(Direction::Send, true, text),
            Some(("receive.event", text)) => events(Direction::Receive, false, text),
            Some(("receive.state_event", text)) => events(Direction::Receive, true, text),
            _ => Self::Other(name.to_owned()),
        }
    }

    /// Reads a JSON array of capability strings, skipping whatever is no string.
    pub fn parse_list(list: &Value) -> Vec<Self> {
        let mut capabilities = Vec::new();
        for name in list.as_array().map_or(&[][..], Vec::as_slice) {
            if let Value::String(name) = name {
                capabilities.push(Self::parse(name));
            }
        }
        capabilities
    }

    /// A JSON array of capability strings.
    pub fn to_list(capabilities: &[Self]) -> Value {
        Value::Array(capabilities.iter().map(|capability| capability.name().into()).collect())
    }

    /// The capability string.
    pub fn name(&self) -> String {
        let mut name = PREFIX.to_owned();
        match self {
            Self::Other(other) => return other.clone(),
            Self::Timeline(room) => {
                name.push_str("timeline:");
                name.push_str(room);
            }
            Self::Events(direction, filter) => {
                name.push_str(if *direction == Direction::Send { "send." } else { "receive." });
                name.push_str(if filter.state { "state_event:" } else { "event:" });
                for c in filter.event_type.chars() {
                    if filter.state && c == '#' {
                        name.push('\\');
                    }
                    name.push(c);
                }
                if let Some(key) = &filter.key {
                    name.push('#');
                    name.push_str(key);
                }
            }
        }
        name
    }

    /// Whether this capability lets an event pass in that direction.
    pub fn allows(&self, direction: Direction, event: &Value) -> bool {
        matches!(self, Self::Events(own, filter) if *own == direction && filter.matches(event))
    }

    /// Whether holding this capability gives all that `other` does.
    pub fn covers(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Timeline(own), Self::Timeline(_)) if own == "*" => true,
            (Self::Events(direction, own), Self::Events(other_direction, other)) => {
                direction == other_direction
                    && own.state == other.state
                    && own.event_type == other.event_type
                    && (own.key.is_none() || own.key == other.key)
            }
            _ => self == other,
        }
    }
}

impl fmt::Display for Capability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name())
    }
}
