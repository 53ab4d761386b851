//! What the host asks of the room and the user, and who is waiting for it.

use std::fmt;

use serde_json::Value;
use widget_api::{Message, object};

use super::{Effect, Host};

const READ_TIMEOUT: u64 = 20_000;
/// A send may sit out a rate limit or a short outage.
const WRITE_TIMEOUT: u64 = 120_000;

/// Something that only the room or the user can do.
#[derive(Clone, PartialEq)]
pub enum Call {
    /// Gives the room's `m.room.member` events, as an array.
    Members,
    /// Gives up to this many of the newest events, as an array, newest first.
    History(usize),
    /// Sends an event and gives its id.
    Send {
        /// The event type.
        event_type: String,
        /// The content, rebuilt from the allowed fields.
        content: Value,
    },
    /// Redacts this message of the user's.
    Redact(String),
    /// Asks the user whether the widget may learn who they are. Gives `true` for yes.
    Consent,
    /// Gives an OpenID token, as the homeserver returns it.
    OpenId,
}

/// Shows the kind alone, since a message may hold a password.
impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Members => "Members",
            Self::History(_) => "History",
            Self::Send { .. } => "Send",
            Self::Redact(_) => "Redact",
            Self::Consent => "Consent",
            Self::OpenId => "OpenId",
        })
    }
}

/// A failed [`Call`]. It has no message, since a client's error text may hold URLs or tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RoomError {
    /// The homeserver's error code, such as `M_FORBIDDEN`.
    pub errcode: Option<String>,
    /// The homeserver's HTTP status.
    pub http_status: Option<u16>,
}

impl RoomError {
    /// The error response that tells a widget of this.
    pub(super) fn response(&self, message: &str) -> Value {
        let is_code = |code: &&str| {
            code.len() <= 64 && code.bytes().all(|b| b.is_ascii_uppercase() || b"._".contains(&b))
        };
        let details = self.errcode.as_deref().filter(is_code).map(|code| {
            object([
                ("http_status", self.http_status.into()),
                ("response", object([("errcode", code.into()), ("error", message.into())])),
            ])
        });
        object([(
            "error",
            object([("message", message.into()), ("matrix_api_error", details.into())]),
        )])
    }
}

#[derive(Debug)]
pub(super) struct OpenCall {
    id: u64,
    pub(super) purpose: Purpose,
    pub(super) deadline: Option<u64>,
}

#[derive(Debug)]
pub(super) enum Purpose {
    Members,
    /// A history of this length, and the reads that share it.
    Reads(usize, Vec<Message>),
    Send(Message),
    /// A history, to learn whose message the widget wants redacted.
    Ownership(Message),
    Redact(Message),
    /// The ids of the `get_openid` requests that wait for the user.
    Consent(Vec<String>),
    Token(Vec<String>),
}

impl Host {
    pub(super) fn call(&mut self, call: Call, purpose: Purpose) {
        let timeout = match call {
            Call::Consent => None,
            Call::Send { .. } | Call::Redact(_) => Some(WRITE_TIMEOUT),
            Call::Members | Call::History(_) | Call::OpenId => Some(READ_TIMEOUT),
        };
        let id = self.next_id();
        self.calls.push(OpenCall {
            id,
            purpose,
            deadline: timeout.map(|timeout| self.now + timeout),
        });
        self.effects.push(Effect::Call { id, call });
    }

    pub(super) fn on_done(&mut self, id: u64, result: Result<Value, RoomError>) {
        let Some(at) = self.calls.iter().position(|call| call.id == id) else {
            return;
        };
        match self.calls.remove(at).purpose {
            Purpose::Members => self.on_members(result.ok()),
            Purpose::Reads(_, reads) => self.on_history(reads, result),
            Purpose::Send(request) => self.on_sent(request, result),
            Purpose::Ownership(request) => self.on_ownership(request, result),
            Purpose::Redact(request) => self.on_redacted(request, result),
            Purpose::Consent(requests) => {
                self.on_consent(requests, result == Ok(Value::Bool(true)))
            }
            Purpose::Token(requests) => self.deliver_token(&requests, &result.unwrap_or_default()),
        }
    }

    pub(super) fn expire_calls(&mut self) {
        while let Some(call) =
            self.calls.iter().find(|call| call.deadline.is_some_and(|at| at <= self.now))
        {
            self.on_done(call.id, Err(RoomError::default()));
        }
    }

    /// Keeps a new page from getting the answers meant for the last. An open dialog stays open.
    pub(super) fn forget_page_calls(&mut self) {
        self.calls.retain_mut(|call| match &mut call.purpose {
            Purpose::Members => true,
            Purpose::Consent(requests) => {
                requests.clear();
                true
            }
            _ => false,
        });
    }
}
