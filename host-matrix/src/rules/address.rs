//! What people type to name a homeserver or an account.

use std::net::Ipv4Addr;

use serde_json::{Value, json};

use super::error::{Error, Result};

/// Where to look for a homeserver.
#[derive(Debug, PartialEq)]
pub(crate) struct Address {
    /// Without a trailing slash.
    pub(crate) url: String,
    /// A typed URL is tried as it is first; a name's `.well-known` comes first.
    pub(crate) is_url: bool,
}

/// Reads a server name, a user id or a URL. Plain http is for loopback only.
pub(crate) fn parse(typed: &str) -> Result<Address> {
    let typed = typed.trim();
    let typed = match typed.strip_prefix('@') {
        Some(user) => user.split_once(':').ok_or(Error::BadAddress)?.1,
        None => typed,
    };
    let (scheme, rest) = match typed.split_once("://") {
        Some((scheme, rest)) => (Some(scheme.to_ascii_lowercase()), rest),
        None => (None, typed),
    };
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    let authority = authority.to_lowercase();
    if rest.contains(|c: char| c.is_whitespace() || c.is_control() || "@\\?#".contains(c)) {
        return Err(Error::BadAddress);
    }
    let loopback = is_loopback_host(host(&authority).ok_or(Error::BadAddress)?);
    let chosen = match scheme.as_deref() {
        None | Some("http") if loopback => "http",
        None | Some("https") => "https",
        Some(_) => return Err(Error::BadAddress),
    };
    Ok(Address {
        url: format!("{chosen}://{authority}{}", path.trim_end_matches('/')),
        is_url: scheme.is_some(),
    })
}

/// Whether a URL from [`parse`] names this machine.
pub(crate) fn is_loopback(url: &str) -> bool {
    url.split('/').nth(2).and_then(host).is_some_and(is_loopback_host)
}

fn host(authority: &str) -> Option<&str> {
    let host = match authority.rsplit_once(':') {
        Some((host, port)) if !authority.ends_with(']') => {
            port.parse::<u16>().ok().map(|_| host)?
        }
        _ => authority,
    };
    let plain = host.chars().all(|c| c.is_alphanumeric() || "-._".contains(c));
    let bracketed = host.starts_with('[') && host.ends_with(']');
    (!host.is_empty() && (plain || bracketed)).then_some(host)
}

fn is_loopback_host(host: &str) -> bool {
    matches!(host, "localhost" | "[::1]")
        || host.ends_with(".localhost")
        || host.parse::<Ipv4Addr>().is_ok_and(|ip| ip.is_loopback())
}

/// The `identifier` of a password login.
pub(crate) fn identifier(typed: &str) -> Value {
    let typed = typed.trim();
    match typed.strip_prefix('@') {
        Some(localpart) if !localpart.contains(':') => {
            json!({"type": "m.id.user", "user": localpart})
        }
        None if typed.contains('@') => {
            json!({"type": "m.id.thirdparty", "medium": "email", "address": typed})
        }
        _ => json!({"type": "m.id.user", "user": typed}),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_ids_and_urls_are_read() {
        let cases = [
            (" Example.org ", "https://example.org", false),
            ("@ann:example.org:8448", "https://example.org:8448", false),
            ("HTTPS://matrix.example.org/Base/", "https://matrix.example.org/Base", true),
            ("localhost:8008", "http://localhost:8008", false),
            ("http://127.0.0.1:8008/", "http://127.0.0.1:8008", true),
            ("http://[::1]:8008", "http://[::1]:8008", true),
            ("https://localhost", "https://localhost", true),
        ];
        for (typed, url, is_url) in cases {
            assert_eq!(parse(typed), Ok(Address { url: url.to_owned(), is_url }), "{typed}");
        }
    }

    #[test]
    fn a_password_never_travels_in_the_clear_or_to_a_disguised_host() {
        for typed in [
            "",
            "@ann",
            "http://example.org",
            "http://127.0.0.1.example.org",
            "http://localhost@example.org",
            "http://localhost:80@example.org",
            "http://example.org\\.localhost",
            "http://example.org#.localhost",
            "ftp://example.org",
            "javascript:alert(1)",
            "example.org:port",
            "two words",
        ] {
            assert_eq!(parse(typed), Err(Error::BadAddress), "{typed}");
        }
    }

    #[test]
    fn a_user_may_be_a_localpart_an_id_or_an_email_address() {
        assert_eq!(identifier(" ann ")["user"], "ann");
        assert_eq!(identifier("@ann")["user"], "ann");
        assert_eq!(identifier("@+1555ann:example.org")["user"], "@+1555ann:example.org");
        assert_eq!(identifier("ann@example.org")["address"], "ann@example.org");
    }
}
