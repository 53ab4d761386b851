//! What is known of the networks behind bridgev2, whichever route reaches them.

use super::{QrLife, between};
use crate::Problem;

/// How each network's QR payload starts, and the seconds that its first and later codes last.
const QR_CODES: [(&str, u64, u64); 4] = [
    ("https://wa.me/", 60, 20),
    ("2@", 60, 20),
    ("sgnl://", 45, 45),
    ("https://support.google.com/messages/", 30, 30),
];

/// The bot does not list the cookies that it wants until some are missing.
const COOKIES: [(&str, &str); 5] = [
    ("https://www.facebook.com/", "xs c_user datr"),
    ("https://www.messenger.com/", "xs c_user datr"),
    ("https://www.instagram.com/", "sessionid csrftoken ds_user_id mid ig_did"),
    ("https://accounts.google.com/", "SID HSID OSID SSID APISID SAPISID"),
    ("https://slack.com/", "auth_token cookie_token"),
];

/// Programs whose name is not simply the network's in lower case.
const NAMES: [(&str, &str); 4] = [
    ("whatsapp", "WhatsApp"),
    ("gmessages", "Google Messages"),
    ("gvoice", "Google Voice"),
    ("linkedin", "LinkedIn"),
];

pub(crate) fn qr_life(payload: &str) -> QrLife {
    let known = QR_CODES.iter().find(|code| payload.starts_with(code.0));
    QrLife { lasts: known.map(|code| (code.1 * 1000, code.2 * 1000)), renews: true }
}

pub(super) fn cookie_keys(url: &str) -> Vec<String> {
    let keys = COOKIES.iter().find(|site| url.starts_with(site.0)).map_or("", |site| site.1);
    keys.split_whitespace().map(str::to_owned).collect()
}

/// The network that a program such as `mautrix-signal` bridges.
pub(crate) fn name_of(program: &str) -> String {
    let id = program.strip_prefix("mautrix-").unwrap_or(program);
    let mut name = NAMES.iter().find(|name| name.0 == id).map_or(id, |name| name.1).to_owned();
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    name
}

/// Why a login ended, from the network's own error text.
pub(crate) fn failure(why: &str) -> Problem {
    let has = |marks: &[&str]| marks.iter().any(|mark| why.contains(mark));
    if has(&["FLOOD"]) {
        let rest = why.split_once("FLOOD").map_or("", |(_, rest)| rest);
        let digits = between(rest, "(", ")").or(rest.strip_prefix("_WAIT_"));
        Problem::FloodWait(digits.and_then(|digits| digits.parse().ok()))
    } else if has(&["PHONE_NUMBER_INVALID", "PHONE_NUMBER_UNOCCUPIED"]) {
        Problem::PhoneRefused
    } else if has(&["PHONE_CODE_EXPIRED"]) {
        Problem::CodeExpired
    } else if has(&["deadline exceeded", "timed out", "scanned in time", "too many QR code"]) {
        Problem::Expired
    } else {
        Problem::LoginFailed(why.to_owned())
    }
}

/// A network's words for a wrong answer that may be tried again.
pub(crate) fn wrong_answer(text: &str) -> Option<Problem> {
    if text.starts_with("Incorrect code") {
        Some(Problem::WrongCode)
    } else {
        text.starts_with("Incorrect password").then_some(Problem::WrongPassword)
    }
}
