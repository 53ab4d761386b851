//! What can go wrong, and which of it a server's answer means.

use serde_json::Value;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// For a 429 that names no time.
const DEFAULT_WAIT_MS: u64 = 5_000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Error {
    BadAddress,
    Unreachable,
    NotMatrix,
    BadCredentials,
    Deactivated,
    RateLimited {
        wait_ms: u64,
    },
    SsoFailed,
    Storage(String),
    /// After a soft logout the device, and so its keys, may be used again.
    Expired {
        soft: bool,
    },
    SessionOver,
    EncryptionForbidden,
    NotPrivate,
    TooLarge,
    Refused {
        errcode: String,
        message: String,
    },
}

impl Error {
    pub(crate) fn refused(message: impl ToString) -> Self {
        Self::Refused { errcode: String::new(), message: message.to_string() }
    }

    /// Reads an answer whose status is not a success. `body` is null if it was not JSON.
    pub(crate) fn from_answer(status: u16, body: &Value) -> Self {
        match (status, body["errcode"].as_str()) {
            (429, _) => Self::RateLimited {
                wait_ms: body["retry_after_ms"].as_u64().unwrap_or(DEFAULT_WAIT_MS),
            },
            (401, Some("M_UNKNOWN_TOKEN")) => Self::Expired { soft: body["soft_logout"] == true },
            (401, Some("M_USER_LOCKED")) => Self::Expired { soft: true },
            (_, Some("M_USER_DEACTIVATED")) => Self::Deactivated,
            (413, _) | (_, Some("M_TOO_LARGE")) => Self::TooLarge,
            (408 | 500.., _) => Self::Unreachable,
            (_, Some(errcode)) => Self::Refused {
                errcode: errcode.to_owned(),
                message: body["error"].as_str().unwrap_or(errcode).to_owned(),
            },
            (_, None) => Self::NotMatrix,
        }
    }

    pub(crate) fn is(&self, wanted: &str) -> bool {
        matches!(self, Self::Refused { errcode, .. } if errcode == wanted)
    }

    /// The `code` and `message` that JavaScript sees.
    pub(crate) fn describe(&self) -> (&'static str, &str) {
        match self {
            Self::BadAddress => ("bad-address", "That is not a server name or an https URL."),
            Self::Unreachable => ("unreachable", "The homeserver does not answer."),
            Self::NotMatrix => ("not-matrix", "The answer is not a Matrix homeserver's."),
            Self::BadCredentials => ("bad-credentials", "Wrong username or password."),
            Self::Deactivated => ("deactivated", "The account is deactivated or locked."),
            Self::RateLimited { .. } => ("rate-limited", "The homeserver asks to slow down."),
            Self::SsoFailed => ("sso-failed", "Single sign-on did not complete."),
            Self::Storage(message) => ("storage", message),
            Self::Expired { .. } | Self::SessionOver => ("session-over", "The session is over."),
            Self::EncryptionForbidden => {
                ("encryption-forbidden", "The homeserver does not allow encrypted rooms.")
            }
            Self::NotPrivate => ("not-private", "Someone else is in the room."),
            Self::TooLarge => ("too-large", "That is too large."),
            Self::Refused { message, .. } => ("refused", message),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn answers_are_told_apart() {
        let cases = [
            (429, json!({"retry_after_ms": 1200}), Error::RateLimited { wait_ms: 1200 }),
            (429, Value::Null, Error::RateLimited { wait_ms: DEFAULT_WAIT_MS }),
            (401, json!({"errcode": "M_UNKNOWN_TOKEN"}), Error::Expired { soft: false }),
            (
                401,
                json!({"errcode": "M_UNKNOWN_TOKEN", "soft_logout": true}),
                Error::Expired { soft: true },
            ),
            (401, json!({"errcode": "M_USER_LOCKED"}), Error::Expired { soft: true }),
            (403, json!({"errcode": "M_USER_DEACTIVATED"}), Error::Deactivated),
            (502, Value::Null, Error::Unreachable),
            (404, Value::Null, Error::NotMatrix),
        ];
        for (status, body, expected) in cases {
            assert_eq!(Error::from_answer(status, &body), expected, "{status} {body}");
        }
    }

    #[test]
    fn a_proxys_401_does_not_end_the_session() {
        assert_eq!(Error::from_answer(401, &Value::Null), Error::NotMatrix);
    }

    #[test]
    fn a_refusal_keeps_the_servers_words() {
        let error = Error::from_answer(403, &json!({"errcode": "M_FORBIDDEN", "error": "No."}));
        assert!(error.is("M_FORBIDDEN"));
        assert_eq!(error.describe(), ("refused", "No."));
    }
}
