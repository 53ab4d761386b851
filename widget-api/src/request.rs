//! What a widget can ask of its host, and how that ends.

use std::fmt;

use serde_json::Value;

use crate::{Capability, object};

/// Something for the host to do.
#[derive(Clone, PartialEq)]
pub enum Request {
    /// Sends a timeline event to the widget's room. Ends in [`Answer::Sent`].
    Send {
        /// The event type.
        event_type: String,
        /// The event's content.
        content: Value,
    },
    /// Redacts the event with this id, first asking for the capability if it is not held yet.
    /// Ends in [`Answer::Redacted`].
    Redact(String),
    /// Reads up to this many of the newest timeline events that the widget may receive.
    /// Ends in [`Answer::History`].
    History(u32),
    /// Asks for a token that proves the user's identity to a third party. The host may ask the
    /// user first. Ends in [`Answer::OpenId`].
    OpenId,
    /// Asks for more capabilities. One that was refused before is not asked for again.
    /// Ends in [`Answer::Granted`] if all are granted.
    Capabilities(Vec<Capability>),
    /// Any other action. Ends in [`Answer::Other`].
    Other {
        /// The action's name on the wire.
        action: String,
        /// Its arguments.
        data: Value,
    },
}

impl Request {
    /// Sends a plain `m.text` message.
    pub fn text(body: &str) -> Self {
        Self::Send {
            event_type: "m.room.message".to_owned(),
            content: object([("msgtype", "m.text".into()), ("body", body.into())]),
        }
    }
}

/// Shows the kind alone, since a message may hold a password.
impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Send { .. } => "Send",
            Self::Redact(_) => "Redact",
            Self::History(_) => "History",
            Self::OpenId => "OpenId",
            Self::Capabilities(_) => "Capabilities",
            Self::Other { .. } => "Other",
        })
    }
}

/// The outcome of a [`Request`] that succeeded.
#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// The id of the event that was sent.
    Sent(String),
    /// The event was redacted.
    Redacted,
    /// Events in client format, oldest first, each once. They may include events that came live.
    ///
    /// Hosts give only what they have at hand, so an event's absence proves nothing.
    History(Vec<Value>),
    /// An OpenID token.
    OpenId(OpenIdToken),
    /// The capabilities are held now.
    Granted,
    /// The host's response, as it came.
    Other(Value),
}

/// Why a [`Request`] did not succeed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The handshake is not complete. Nothing was sent.
    NotReady,
    /// The host did not answer in time. What was asked may still happen: do not simply repeat it.
    TimedOut,
    /// The host or the user refused a capability or an OpenID token.
    Refused,
    /// The host does not take capability requests after the handshake.
    Unsupported,
    /// The host answered with an error, or with something malformed.
    Host {
        /// The host's own words.
        message: String,
        /// The homeserver's error code, such as `M_LIMIT_EXCEEDED`, where the host passes it on.
        errcode: Option<String>,
    },
}

impl Error {
    pub(crate) fn malformed() -> Self {
        Self::Host { message: "the host's answer is malformed".to_owned(), errcode: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotReady => "the handshake with the host is not complete",
            Self::TimedOut => "the host did not answer in time",
            Self::Refused => "the host or the user refused",
            Self::Unsupported => "the host does not support this",
            Self::Host { message, .. } => message,
        })
    }
}

impl std::error::Error for Error {}

/// An [OpenID token](https://spec.matrix.org/latest/client-server-api/#openid). It proves who the
/// user is and gives no access to their account.
#[derive(Clone, PartialEq, Eq)]
pub struct OpenIdToken {
    /// The token itself.
    pub access_token: String,
    /// The homeserver that can verify it.
    pub matrix_server_name: String,
    /// Its lifetime in seconds, or 0 if the host did not say.
    pub expires_in: u64,
}

impl OpenIdToken {
    /// Reads the fields of the homeserver's answer.
    pub fn from_json(fields: &Value) -> Option<Self> {
        Some(Self {
            access_token: fields["access_token"].as_str()?.to_owned(),
            matrix_server_name: fields["matrix_server_name"].as_str()?.to_owned(),
            expires_in: fields["expires_in"].as_u64().unwrap_or(0),
        })
    }
}

impl fmt::Debug for OpenIdToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OpenIdToken")
    }
}
