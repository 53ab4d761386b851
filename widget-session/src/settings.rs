//! The widget's URL parameters.

use widget_api::{ParamError, Params, origin_of};

use crate::Bridge;

/// Who the widget talks to, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// The bot's room.
    pub room_id: String,
    /// The user's Matrix id.
    pub user_id: String,
    /// The bot's Matrix id.
    pub bot_id: String,
    /// The bot's command prefix; empty if it has none.
    pub prefix: String,
    /// Where the bridge's provisioning API is, if it is to be used.
    pub provisioning_url: Option<String>,
}

impl Settings {
    /// Reads the parameters, or lists every one that is missing or malformed.
    pub fn read(params: &Params, bridge: Bridge) -> Result<Self, Vec<ParamError>> {
        let mut errors = Vec::new();
        errors.extend(params.widget_id().err());
        errors.extend(params.parent_origin().err());
        let mut take = |value: Result<&str, ParamError>| {
            errors.extend(value.err());
            value.unwrap_or_default().to_owned()
        };
        let settings = Self {
            room_id: take(params.room_id()),
            user_id: take(params.user_id("userId")),
            bot_id: take(params.user_id("botMxid")),
            prefix: take(if bridge.prefixed { prefix(params) } else { Ok("") }),
            provisioning_url: (bridge.api_route.and(params.get("provisioningUrl")))
                .map(|url| take(provisioning_url(url))),
        };
        if errors.is_empty() { Ok(settings) } else { Err(errors) }
    }
}

fn prefix(params: &Params) -> Result<&str, ParamError> {
    let prefix = params.require("commandPrefix")?.trim_ascii();
    if prefix.is_empty() || prefix.bytes().any(|b| b <= b' ') {
        return Err(ParamError::Malformed("commandPrefix"));
    }
    Ok(prefix)
}

/// Passwords go to this address, so it must be https or on this machine.
fn provisioning_url(url: &str) -> Result<&str, ParamError> {
    let origin = origin_of(url).unwrap_or_default();
    let loopback = ["http://localhost", "http://127.0.0.1", "http://[::1]"]
        .iter()
        .filter_map(|host| origin.strip_prefix(host))
        .any(|port| port.is_empty() || port.starts_with(':'));
    let is_base = !url.bytes().any(|b| matches!(b, b'?' | b'#'));
    if is_base && (loopback || origin.starts_with("https://")) {
        Ok(url)
    } else {
        Err(ParamError::Malformed("provisioningUrl"))
    }
}
