//! The remembered session. Browsers keep it across releases, so version 1 must stay readable.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::error::{Error, Result};

const VERSION: u64 = 1;

/// It has no `Debug`, since it holds the access token.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Record {
    version: u64,
    pub(crate) server: String,
    pub(crate) user_id: String,
    /// Absent once the server has deleted the device.
    pub(crate) device_id: Option<String>,
    /// Absent once the session has expired.
    pub(crate) access_token: Option<String>,
    /// The device's public key, by which a key store that the browser has evicted is noticed.
    pub(crate) fingerprint: Option<String>,
    /// The key store holds a `/sync` token, which sliding sync would refuse.
    #[serde(default)]
    pub(crate) classic_sync: bool,
}

impl Record {
    /// From the answer to `/login`.
    pub(crate) fn from_login(server: &str, answer: &Value) -> Result<Self> {
        let text = |key: &str| answer[key].as_str().map(str::to_owned).ok_or(Error::NotMatrix);
        Ok(Self {
            version: VERSION,
            server: server.to_owned(),
            user_id: text("user_id")?,
            device_id: Some(text("device_id")?),
            access_token: Some(text("access_token")?),
            fingerprint: None,
            classic_sync: false,
        })
    }

    /// A damaged record is no session. A newer release's is an error, so that it is left alone.
    pub(crate) fn parse(text: &str) -> Result<Option<Self>> {
        let value: Value = serde_json::from_str(text).unwrap_or_default();
        if value["version"].as_u64().is_some_and(|version| version > VERSION) {
            let message = "The session was saved by a newer version. Reload the page.";
            return Err(Error::Storage(message.to_owned()));
        }
        Ok(serde_json::from_value(value).ok())
    }

    /// The prefix of the device's IndexedDB databases.
    pub(crate) fn key_store(&self) -> Option<String> {
        Some(format!("vojo::{}::{}", self.user_id, self.device_id.as_ref()?))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const RELEASED: &str = r#"{"version":1,"server":"https://example.org","user_id":"@ann:example.org","device_id":"ABC","access_token":"t","fingerprint":null,"classic_sync":false}"#;

    #[test]
    fn version_1_is_frozen() -> Result<()> {
        let answer =
            json!({"user_id": "@ann:example.org", "device_id": "ABC", "access_token": "t"});
        let written = Record::from_login("https://example.org", &answer)?;
        assert_eq!(serde_json::to_string(&written).ok().as_deref(), Some(RELEASED));
        let store = Record::parse(RELEASED)?.and_then(|record| record.key_store());
        assert_eq!(store.as_deref(), Some("vojo::@ann:example.org::ABC"));
        Ok(())
    }

    #[test]
    fn damage_is_no_session_and_a_newer_version_is_an_error() {
        for text in ["", "{", "[]", r#"{"version":1}"#] {
            assert!(matches!(Record::parse(text), Ok(None)), "{text}");
        }
        assert!(matches!(Record::parse(r#"{"version":2}"#), Err(Error::Storage(_))));
    }
}
