//! The parameters in a widget's URL.

use std::fmt;

/// The parameters of a widget's URL, from its query and its fragment.
///
/// ```
/// let params = widget_api::Params::parse("https://w.example/?widgetId=a%2525#/?theme=$theme");
/// assert_eq!(params.get("widgetId"), Some("a%25"));
/// assert_eq!(params.get("theme"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Params(Vec<(String, String)>);

/// A required parameter that cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParamError {
    /// The named parameter is absent, empty or an unexpanded `$variable`.
    Missing(&'static str),
    /// The named parameter does not have the right shape.
    Malformed(&'static str),
}

impl Params {
    /// Reads a URL. Each value is percent-decoded exactly once, and the query wins over the fragment.
    pub fn parse(url: &str) -> Self {
        let (page, fragment) = url.split_once('#').unwrap_or((url, ""));
        let query = page.split_once('?').map_or("", |(_, query)| query);
        let route = fragment.split_once('?').filter(|(route, _)| route.split_once('=').is_none());
        let mut pairs = Vec::new();
        for part in [query, route.map_or(fragment, |(_, query)| query)] {
            for (name, value) in part.split('&').filter_map(|pair| pair.split_once('=')) {
                let value = decode(value);
                if !value.is_empty() && !value.starts_with('$') {
                    pairs.push((name.to_owned(), value));
                }
            }
        }
        Self(pairs)
    }

    /// A parameter's value. An empty one and an unexpanded `$variable` count as absent.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// A parameter that must be there.
    pub fn require(&self, name: &'static str) -> Result<&str, ParamError> {
        self.get(name).ok_or(ParamError::Missing(name))
    }

    /// `widgetId`.
    pub fn widget_id(&self) -> Result<&str, ParamError> {
        self.require("widgetId")
    }

    /// The origin of `parentUrl`: the only one that the widget talks to.
    pub fn parent_origin(&self) -> Result<String, ParamError> {
        origin_of(self.require("parentUrl")?).ok_or(ParamError::Malformed("parentUrl"))
    }

    /// `roomId`. It need not have a server part.
    pub fn room_id(&self) -> Result<&str, ParamError> {
        let id = self.require("roomId")?;
        (id.len() > 1 && id.starts_with('!')).then_some(id).ok_or(ParamError::Malformed("roomId"))
    }

    /// A parameter that holds a Matrix user id, such as `userId`.
    pub fn user_id(&self, name: &'static str) -> Result<&str, ParamError> {
        let id = self.require(name)?;
        match id.strip_prefix('@').and_then(|id| id.split_once(':')) {
            Some((local, server))
                if !local.is_empty() && !server.is_empty() && id.bytes().all(|b| b > b' ') =>
            {
                Ok(id)
            }
            _ => Err(ParamError::Malformed(name)),
        }
    }
}

impl ParamError {
    /// The parameter's name.
    pub fn name(self) -> &'static str {
        let (Self::Missing(name) | Self::Malformed(name)) = self;
        name
    }
}

impl fmt::Display for ParamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Missing(_) => "missing URL parameter: ",
            Self::Malformed(_) => "malformed URL parameter: ",
        })?;
        f.write_str(self.name())
    }
}

impl std::error::Error for ParamError {}

fn decode(text: &str) -> String {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while let [first, tail @ ..] = rest {
        rest = tail;
        if let (b'%', [high, low, tail @ ..]) = (first, tail)
            && let (Some(high), Some(low)) = (digit(*high), digit(*low))
        {
            bytes.push((high * 16 + low) as u8);
            rest = tail;
        } else if *first == b'+' && !matches!(bytes.first(), Some(b'@' | b'!')) {
            // Matrix ids hold no spaces, and `@+1555:example.org` often arrives unescaped.
            bytes.push(b' ');
        } else {
            bytes.push(*first);
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

/// The origin of a URL, as a browser reports it in a `message` event.
///
/// Unlike a standard URL parser it gives custom schemes an origin too, which Element Desktop needs.
/// The host name must be ASCII, and a URL with credentials has no origin here.
///
/// ```
/// use widget_api::origin_of;
/// assert_eq!(origin_of("HTTPS://App.Example:443/#/room").as_deref(), Some("https://app.example"));
/// assert_eq!(origin_of("vector://vector/webapp/").as_deref(), Some("vector://vector"));
/// assert_eq!(origin_of("app.example"), None);
/// ```
pub fn origin_of(url: &str) -> Option<String> {
    let made_of = |text: &str, extra: &[u8]| {
        !text.is_empty() && text.bytes().all(|b| b.is_ascii_alphanumeric() || extra.contains(&b))
    };
    let url = url.to_ascii_lowercase();
    let (scheme, rest) = url.split_once(':')?;
    let rest = rest.strip_prefix("//")?;
    let authority = &rest[..rest.bytes().position(|b| b"/?#".contains(&b)).unwrap_or(rest.len())];
    let (host, host_ok) = match authority.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((address, _)) => (&authority[..address.len() + 2], made_of(address, b":.")),
        None => {
            let host = authority.split_once(':').map_or(authority, |(host, _)| host);
            (host, made_of(host, b"-._"))
        }
    };
    if !host_ok || !made_of(scheme, b"+-.") || !scheme.as_bytes()[0].is_ascii_alphabetic() {
        return None;
    }
    let mut origin = url[..scheme.len() + 3 + host.len()].to_owned();
    let port = &authority[host.len()..];
    if !matches!(port, "" | ":") {
        let port: u16 = port.strip_prefix(':').filter(|port| made_of(port, b""))?.parse().ok()?;
        if !matches!((scheme, port), ("http", 80) | ("https", 443)) {
            origin.push(':');
            origin.push_str(&port.to_string());
        }
    }
    Some(origin)
}
