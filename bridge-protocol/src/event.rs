//! Room events, reduced to what a dialect needs.

use serde_json::Value;

use crate::Secret;

/// An event in the bot's room, by the bot or by the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Event {
    /// The event id.
    pub id: String,
    /// `origin_server_ts`: the time on the sender's server.
    pub ts: u64,
    /// Who sent it.
    pub sender: Sender,
    /// What it says.
    pub kind: EventKind,
}

/// One of the room's two members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sender {
    /// The bridge's bot.
    Bot,
    /// The user, on this device or another.
    User,
}

/// The content of an [`Event`]. Bodies are secrets until a dialect has read them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EventKind {
    /// A text or notice.
    Text(Secret),
    /// An edit into a text or notice.
    Edit {
        /// The new text.
        body: Secret,
        /// The event that it edits.
        replaces: String,
    },
    /// An image.
    Image {
        /// A QR payload or a file name.
        body: Secret,
        /// The event that this one edits.
        replaces: Option<String>,
    },
    /// A redaction of the event with this id.
    Redaction(String),
    /// A message that has been redacted.
    Blank,
    /// The bot's membership of the room.
    Member(Membership),
}

/// Whether the bot is in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Membership {
    /// Invited, and yet to join.
    Invited,
    /// In the room.
    Joined,
    /// It left, refused the invite or was removed.
    Gone,
}

impl Event {
    /// Reads a client-format event. `None` for other senders, other types and malformed events.
    pub fn from_json(event: &Value, bot: &str, user: &str) -> Option<Self> {
        let content = &event["content"];
        let from = event["sender"].as_str()?;
        let kind = match event["type"].as_str()? {
            "m.room.member" if event["state_key"] == bot => {
                EventKind::Member(match content["membership"].as_str()? {
                    "join" => Membership::Joined,
                    "invite" => Membership::Invited,
                    _ => Membership::Gone,
                })
            }
            _ if from != bot && from != user => return None,
            // Room version 11 moved `redacts` into the content.
            "m.room.redaction" => {
                let target = content["redacts"].as_str().or(event["redacts"].as_str())?;
                EventKind::Redaction(target.to_owned())
            }
            "m.room.message" => message(content)?,
            _ => return None,
        };
        Some(Self {
            id: event["event_id"].as_str()?.to_owned(),
            ts: event["origin_server_ts"].as_u64()?,
            sender: if from == bot { Sender::Bot } else { Sender::User },
            kind,
        })
    }
}

fn message(content: &Value) -> Option<EventKind> {
    let Some(mut body) = content["body"].as_str() else {
        return content["msgtype"].is_null().then_some(EventKind::Blank);
    };
    let relation = &content["m.relates_to"];
    let replaces = relation["event_id"].as_str().filter(|_| relation["rel_type"] == "m.replace");
    if replaces.is_some() {
        let fallback = body.strip_prefix("* ").unwrap_or(body);
        body = content["m.new_content"]["body"].as_str().unwrap_or(fallback);
    }
    // A reply's fallback quotes the command that it answers, secrets and all.
    if body.starts_with("> <@") {
        body = body.split_once("\n\n").map_or("", |(_, reply)| reply);
    }
    let body = Secret::new(body);
    match (content["msgtype"].as_str()?, replaces.map(str::to_owned)) {
        ("m.text" | "m.notice", None) => Some(EventKind::Text(body)),
        ("m.text" | "m.notice", Some(replaces)) => Some(EventKind::Edit { body, replaces }),
        ("m.image", replaces) => Some(EventKind::Image { body, replaces }),
        _ => None,
    }
}
