//! URLs and origins in the catalog.
//!
//! Only spellings that every URL parser reads alike are taken, so that the origin checked here is
//! the one a browser loads. A full parser would need Unicode tables larger than the whole module.

use std::net::{Ipv4Addr, Ipv6Addr};

use widget_api::origin_of;

use super::fields::quote;

/// Splits a URL that is https or on loopback into its normalised origin and the rest.
pub(super) fn split<'a>(key: &str, url: &'a str) -> Result<(String, &'a str), String> {
    let refuse = |why: &str| format!("{key} {} {why}", quote(url));
    let (scheme, rest) = url.split_once("://").unwrap_or_default();
    let secure = scheme.eq_ignore_ascii_case("https");
    if !secure && !scheme.eq_ignore_ascii_case("http") {
        return Err(refuse("must start with https://"));
    }
    if url.chars().any(|c| c.is_whitespace() || c.is_control() || c == '\\') {
        return Err(refuse("must not hold spaces or backslashes"));
    }
    let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    if authority.contains('@') {
        return Err(format!("{key} must not hold a user name or password"));
    }
    if !authority.is_ascii() {
        return Err(refuse("must give its host name in ASCII (the xn-- form)"));
    }
    let origin = origin_of(url).ok_or_else(|| refuse("has no valid host name and port"))?;
    match is_loopback(&origin[scheme.len() + "://".len()..]) {
        None => Err(refuse("must give its IP address in the usual form")),
        Some(false) if !secure => Err(refuse("must be https, unless it is on localhost")),
        Some(_) => Ok((origin, path)),
    }
}

/// `None` is an IP address that a browser would spell another way, such as `127.1`.
fn is_loopback(authority: &str) -> Option<bool> {
    if let Some((text, _)) = authority.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        let address: Ipv6Addr = text.parse().ok()?;
        return (address.to_string() == text && !text.contains('.'))
            .then_some(address.is_loopback());
    }
    let host = authority.split(':').next()?;
    let last = host.trim_end_matches('.').rsplit('.').next()?;
    if last.starts_with("0x") || last.bytes().all(|b| b.is_ascii_digit()) {
        return Some(host.parse::<Ipv4Addr>().ok()?.is_loopback());
    }
    Some(host == "localhost" || host.ends_with(".localhost"))
}

/// An item of `widgetOrigins`.
pub(super) fn origin(text: &str) -> Result<String, String> {
    match split("the origin", text)? {
        (origin, path) if path.bytes().all(|b| b == b'/') => Ok(origin),
        (origin, _) => {
            Err(format!("the origin {} must have no path: write \"{origin}\"", quote(text)))
        }
    }
}

/// A URL that API paths are appended to, without its trailing slash.
pub(super) fn base_url(key: &str, url: &str) -> Result<String, String> {
    let (origin, path) = split(&format!("\"{key}\""), url)?;
    if path.contains(['?', '#']) {
        return Err(format!("\"{key}\" must have no query or fragment"));
    }
    Ok(origin + path.trim_end_matches('/'))
}
