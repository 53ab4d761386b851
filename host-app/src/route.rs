//! The host's addresses, relative to the folder it is served from.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// Everything but RFC 3986's unreserved characters.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// A page of the host.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// `/bots`, and the root.
    Bots,
    /// `/bots/<id>`, whether or not the catalog has that id.
    Bot(String),
    /// `/settings`.
    Settings,
    /// `/sign-in`.
    SignIn,
    /// Any other address.
    Unknown,
}

impl Route {
    /// Reads `path` as a page of a host that is served from `base`, such as `/` or `/app/`.
    pub fn parse(base: &str, path: &str) -> Self {
        let Some(rest) = path.strip_prefix(base.trim_end_matches('/')) else {
            return Self::Unknown;
        };
        if !rest.is_empty() && !rest.starts_with('/') {
            return Self::Unknown;
        }
        let segments: Vec<_> = rest.split('/').filter(|part| !part.is_empty()).collect();
        match segments[..] {
            [] | ["index.html" | "bots"] => Self::Bots,
            ["bots", id] => Self::Bot(percent_decode_str(id).decode_utf8_lossy().into_owned()),
            ["settings"] => Self::Settings,
            ["sign-in"] => Self::SignIn,
            _ => Self::Unknown,
        }
    }

    /// The absolute path of this page under `base`.
    pub fn path(&self, base: &str) -> String {
        let base = base.trim_end_matches('/');
        match self {
            Self::Bots | Self::Unknown => format!("{base}/bots"),
            Self::Bot(id) => format!("{base}/bots/{}", encode(id)),
            Self::Settings => format!("{base}/settings"),
            Self::SignIn => format!("{base}/sign-in"),
        }
    }
}

/// Makes `text` safe as one path segment.
fn encode(text: &str) -> String {
    utf8_percent_encode(text, RESERVED).to_string()
}
