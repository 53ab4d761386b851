//! The bot of mx-puppet-bridge, the library behind the mx-puppet bridges.

use super::{Context, Dialect, PLAIN, Phrase, line, look_up};
use crate::command::{Command, Typed};
use crate::reply::Reply;
use crate::{Abilities, Account, Field, FieldKind, Health, Problem, Secret};

/// Any mx-puppet bridge: several links, each made with text that only its network understands.
pub static MX_PUPPET: Dialect = Dialect {
    name: "mx-puppet",
    deaf_for: Some(60_000),
    abilities: Abilities { logout: true, relogin: true, ..Abilities::NONE },
    flows: &["link"],
    read,
    read_command,
    write,
    opening_form: |_| vec![Field::optional("Link details", FieldKind::Token)],
    ..PLAIN
};

const PHRASES: &[Phrase] = &[
    ("Nothing linked yet!", |_| Reply::Accounts(Vec::new())),
    ("Links:", |rows| Reply::Accounts(rows.lines().filter_map(link).collect())),
    ("Created new link with ID ", |_| Reply::LoggedIn(None)),
    ("Updated link with ID ", |_| Reply::LoggedIn(None)),
    ("Removed link with ID ", |_| Reply::LoggedOut),
    ("[Status] ", |_| Reply::Chatter),
    ("Command not found!", |_| Reply::UnknownCommand),
];

fn read(context: &Context<'_>, body: &str) -> Reply {
    let linking = context.open.is_some_and(Command::advances_login);
    if let Some(reply) = look_up(PHRASES, body) {
        reply
    } else if let Some(why) = body.strip_prefix("ERROR: ") {
        match why.to_owned() {
            // In history, the answer that this refuses may have been redacted.
            why if !linking && (context.asked.is_none() || context.open.is_some()) => {
                Reply::Failed(Problem::Failed(why))
            }
            why if why.contains("permission") => Reply::LoginFailed(Problem::NotAllowed(why)),
            why => Reply::LoginFailed(Problem::LoginFailed(why)),
        }
    } else if linking {
        // A prompt is free text, and nothing says whether its answer is a secret.
        Reply::Question(Field::new("Answer", FieldKind::Password))
    } else {
        let rest: Option<Vec<_>> = body.lines().map(link).collect();
        rest.filter(|links| !links.is_empty()).map_or(Reply::Unknown, Reply::MoreAccounts)
    }
}

/// ` - ID: DESCRIPTION (type: TYPE) **public!**`. The bot says nothing of a link's health.
fn link(row: &str) -> Option<Account> {
    let (id, rest) = row.trim_start().strip_prefix("- ")?.split_once(": ")?;
    let rest = rest.strip_suffix(" **public!**").unwrap_or(rest);
    let name = rest.rsplit_once(" (type: ").map_or(rest, |(name, _)| name);
    is_id(id).then(|| Account::new(id, name, Health::Linked))
}

fn is_id(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|c| c.is_ascii_digit())
}

fn read_command(words: &[&str]) -> Option<Typed> {
    // Only a number is shown, since a prompt's answer may begin with any of these words.
    let public = 1 + usize::from(words.get(1).is_some_and(|word| is_id(word)));
    Some(match (words.first()?.to_ascii_lowercase().as_str(), &words[1..]) {
        ("list", _) => Typed::new(Command::Status, 1),
        ("link", _) => Typed::with_credential(Command::login(Some("link"), None), 1),
        ("relink", [id, ..]) => {
            Typed::with_credential(Command::login(Some("link"), Some(id)), public)
        }
        ("unlink", [id, ..]) => Typed::new(Command::Logout((*id).to_owned()), public),
        ("setmatrixtoken", _) => Typed::with_credential(Command::Other, 1),
        ("help" | "listusers" | "listrooms" | "settype" | "setispublic" | "setautoinvite", _) => {
            Typed::new(Command::Other, public)
        }
        _ => return None,
    })
}

fn write(_: &Context<'_>, command: &Command) -> Option<String> {
    match command {
        Command::Status => line(&["list"]),
        Command::Login { relogin, values, .. } => {
            let details = values.first().map_or("", Secret::expose);
            match relogin {
                Some(id) => line(&["relink", id, details]),
                None => line(&["link", details]),
            }
        }
        Command::Answer(text) => line(&[text.expose()]),
        Command::Logout(id) => line(&["unlink", id]),
        _ => None,
    }
}
