//! mautrix-telegram. The Go and the Python bridge share a bot name and a prefix, so the first
//! job is to tell which one is there.

mod python;

use super::bridgev2::{self, FRAMEWORK};
use super::{Context, Dialect, after, line, mautrix};
use crate::Abilities;
use crate::command::Command;
use crate::reply::Reply;

#[cfg(test)]
pub(super) use python::PYTHON;

/// mautrix-telegram, on bridgev2 or in Python: the bot's own wording decides.
pub static TELEGRAM: Dialect = Dialect {
    name: "telegram",
    flows: &[],
    read_command: |words| bridgev2::read_command(words).or_else(|| python::read_command(words)),
    // Either bridge would take the other's status command as the answer to an open prompt.
    write: |_, command| match command {
        Command::Status => line(&["version"]),
        _ => mautrix::write(command),
    },
    identify: |context, body| {
        // The Python bridge says the same, but only to `logout`.
        let is_empty_list =
            body == "You're not logged in" && context.open == Some(&Command::Status);
        identify_python(context, body)
            .or_else(|| identify_go(context, body))
            .or(is_empty_list.then_some(&GO))
    },
    ..ON_BRIDGEV2
};

static GO: Dialect = ON_BRIDGEV2;

const ON_BRIDGEV2: Dialect = Dialect {
    network: Some("Telegram"),
    discovers: false,
    abilities: Abilities { start_chat: true, search: true, ..FRAMEWORK.abilities },
    flows: &["phone", "qr", "bot"],
    identify: identify_python,
    ..FRAMEWORK
};

/// The Go bridge's versions start with `v`, and the Python bridge's do not.
fn version_starts_with_v(body: &str) -> Option<bool> {
    match mautrix::read(body) {
        Reply::Version { version, .. } => Some(version.starts_with('v')),
        _ => None,
    }
}

fn identify_python(_: &Context<'_>, body: &str) -> Option<&'static Dialect> {
    let marks = [
        "Unknown command. Try ",
        "You're not logged in.",
        "You're logged in as ",
        "Please send your phone number",
        "Login code sent to ",
        "Your account has two-factor authentication.",
    ];
    let found = after(body, &marks).is_some() || version_starts_with_v(body) == Some(false);
    found.then_some(&python::PYTHON)
}

fn identify_go(_: &Context<'_>, body: &str) -> Option<&'static Dialect> {
    let marks = [
        "Unknown command, use the ",
        "Please enter your ",
        "Please specify a login flow",
        "State update for ",
        "Hello, I'm a Telegram bridge bot.\n\nUse ",
    ];
    let found = after(body, &marks).is_some()
        || version_starts_with_v(body) == Some(true)
        || body.lines().next().and_then(bridgev2::account).is_some();
    found.then_some(&GO)
}
