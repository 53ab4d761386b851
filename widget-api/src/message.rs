//! The envelope that every request and reply travels in.

use serde_json::{Map, Value};

/// The version strings that the two ends exchange in `supported_api_versions`.
pub mod version {
    /// The base protocol.
    pub const BASE_1: &str = "0.0.1";
    /// The base protocol, second revision.
    pub const BASE_2: &str = "0.0.2";
    /// Sending and receiving events.
    pub const EVENTS: &str = "org.matrix.msc2762";
    /// Room state is pushed with `update_state`.
    pub const UPDATE_STATE: &str = "org.matrix.msc2762_update_state";
    /// The host tells the widget what it approved.
    pub const NOTIFY_CAPABILITIES: &str = "org.matrix.msc2871";
    /// Theme and language changes.
    pub const APPEARANCE: &str = "org.matrix.msc2873";
    /// Reading history.
    pub const READ_EVENTS: &str = "org.matrix.msc2876";
    /// Asking for more capabilities after the handshake.
    pub const LATE_CAPABILITIES: &str = "org.matrix.msc2974";
}

/// Which end asked. A reply keeps the value of its request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Api {
    /// The widget asked.
    FromWidget,
    /// The host asked.
    ToWidget,
}

impl Api {
    /// The name on the wire.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::FromWidget => "fromWidget",
            Self::ToWidget => "toWidget",
        }
    }
}

macro_rules! actions {
    ($($variant:ident = $name:literal,)*) => {
        /// What a request asks for.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Action {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
            /// Any action without a variant of its own.
            Other(String),
        }

        impl Action {
            /// Reads a name from the wire.
            pub fn parse(name: &str) -> Self {
                match name {
                    $($name => Self::$variant,)*
                    _ => Self::Other(name.to_owned()),
                }
            }

            /// The name on the wire.
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Other(name) => name,
                }
            }
        }
    };
}

actions! {
    SupportedVersions = "supported_api_versions",
    ContentLoaded = "content_loaded",
    Capabilities = "capabilities",
    NotifyCapabilities = "notify_capabilities",
    RequestCapabilities = "org.matrix.msc2974.request_capabilities",
    SendEvent = "send_event",
    ReadEvents = "org.matrix.msc2876.read_events",
    UpdateState = "update_state",
    GetOpenId = "get_openid",
    OpenIdCredentials = "openid_credentials",
    ThemeChange = "theme_change",
    LanguageChange = "language_change",
    Visibility = "visibility",
}

/// A request or, once it has a `response`, the reply to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// Which end asked.
    pub api: Api,
    /// The widget that this is from or for.
    pub widget_id: String,
    /// Pairs a reply with its request.
    pub request_id: String,
    /// What is asked.
    pub action: Action,
    /// The action's arguments.
    pub data: Value,
    /// The answer.
    pub response: Option<Value>,
}

impl Message {
    /// Reads an envelope. `None` means that the value is no widget message and cannot be answered.
    pub fn from_json(mut value: Value) -> Option<Self> {
        let mut take = |key| value.get_mut(key).map(Value::take);
        let mut text = |key| match take(key) {
            Some(Value::String(text)) if !text.is_empty() => Some(text),
            _ => None,
        };
        Some(Self {
            api: match text("api")?.as_str() {
                "fromWidget" => Api::FromWidget,
                "toWidget" => Api::ToWidget,
                _ => return None,
            },
            widget_id: text("widgetId")?,
            request_id: text("requestId")?,
            action: Action::parse(&text("action")?),
            data: take("data").filter(|data| !data.is_null()).unwrap_or_else(|| object([])),
            response: take("response").filter(|response| !response.is_null()),
        })
    }

    /// The envelope as it goes on the wire.
    pub fn into_json(self) -> Value {
        object([
            ("api", self.api.as_str().into()),
            ("widgetId", self.widget_id.into()),
            ("requestId", self.request_id.into()),
            ("action", self.action.as_str().into()),
            ("data", self.data),
            ("response", self.response.unwrap_or_default()),
        ])
    }

    /// The reply to this request: the whole request, plus `response`.
    pub fn reply(mut self, response: Value) -> Value {
        self.response = Some(response);
        self.into_json()
    }

    /// The error reply to this request.
    pub fn refuse(self, reason: &str) -> Value {
        self.reply(object([("error", object([("message", reason.into())]))]))
    }

    /// The reason given, if this is an error reply.
    pub fn error(&self) -> Option<&str> {
        let error = self.response.as_ref()?.get("error").filter(|error| !error.is_null())?;
        Some(error["message"].as_str().unwrap_or("no reason given"))
    }
}

/// Builds a JSON object, leaving out `null` fields: hosts refuse or ignore requests that have them.
///
/// It compiles to far less code than `serde_json::json!`.
pub fn object<const N: usize>(mut fields: [(&str, Value); N]) -> Value {
    // Not generic, so that it is compiled once.
    fn build(fields: &mut [(&str, Value)]) -> Value {
        let mut map = Map::new();
        for (key, value) in fields.iter_mut().filter(|(_, value)| !value.is_null()) {
            map.insert((*key).to_owned(), value.take());
        }
        Value::Object(map)
    }
    build(&mut fields)
}
