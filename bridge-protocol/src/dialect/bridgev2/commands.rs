//! What is said to a bridgev2 bot.

use crate::command::{Command, Typed};
use crate::dialect::{Context, line, mautrix};
use crate::{Field, Problem, Secret, answer, cookies};

/// A bare `login` starts a bridge's only flow. Naming a flow that cannot exist lists them instead.
const NO_FLOW: &str = "--list";

/// First words that the bot runs as a command even while a prompt is open: the framework's, then
/// those that Telegram, WhatsApp, Signal and Meta add.
const RESERVED: &str = "help cancel version login relogin list-logins logout set-preferred-login \
    prefer login-matrix ping-matrix logout-matrix search start-chat pm resolve-identifier \
    create-group create create-portal id bridge unbridge sync-portal mute unmute filter delete-chat \
    delete-portal delete-all-portals set-management-room set-relay unset-relay import-image-pack \
    sudo doas do-as runas run-as doin do-in runin run-in set-pl set-power-level \
    discard-megolm-session discard-session debug-register-push debug-account-data \
    debug-reset-network block-user unblock-user set-profile \
    sync-chats upgrade join emoji-pack pack sticker-pack emojipack stickerpack accept sync \
    invite-link resolve-link discard-sender-key toggle-encryption";

fn is_among(reserved: &str, word: &str) -> bool {
    // The bot lower-cases by Unicode, where two more letters become ASCII.
    let lower = |c: char| match c {
        '\u{212a}' => 'k',
        '\u{130}' => 'i',
        _ => c.to_ascii_lowercase(),
    };
    reserved.split(' ').any(|name| name.chars().eq(word.chars().map(lower)))
}

/// Refuses an answer whose first word is one of `reserved`.
pub(crate) fn refuse_commands(reserved: &str, answer: Secret) -> Result<Secret, Problem> {
    match answer.expose().split_whitespace().next() {
        Some(word) if is_among(reserved, word) => Err(Problem::LooksLikeCommand),
        _ => Ok(answer),
    }
}

pub(crate) fn read_command(words: &[&str]) -> Option<Typed> {
    let name = words.first()?.to_ascii_lowercase();
    Some(match (name.as_str(), &words[1..]) {
        ("list-logins", _) => Typed::new(Command::Status, 1),
        ("login", [NO_FLOW]) => Typed::new(Command::Flows { relogin: None }, 2),
        ("relogin", [id, NO_FLOW]) => {
            Typed::new(Command::Flows { relogin: Some((*id).to_owned()) }, 3)
        }
        ("login", rest) => typed_login(rest, None),
        ("relogin", [id, rest @ ..]) => typed_login(rest, Some(id)),
        ("logout", [id, ..]) => Typed::new(Command::Logout((*id).to_owned()), 2),
        ("search" | "resolve-identifier" | "start-chat" | "pm", _) => {
            Typed::new(Command::Other, usize::MAX)
        }
        _ => {
            let other = || is_among(RESERVED, &name).then(|| Typed::new(Command::Other, 1));
            return mautrix::read_command(&name).or_else(other);
        }
    })
}

/// Words after the flow answer its first step, and so are credentials unless they are a number.
fn typed_login(words: &[&str], relogin: Option<&str>) -> Typed {
    let flow = words.first().copied();
    let typed = if flow == Some("phone") { Typed::new } else { Typed::with_credential };
    typed(Command::login(flow, relogin), 2 + usize::from(relogin.is_some()))
}

pub(super) fn write(_: &Context<'_>, command: &Command) -> Option<String> {
    let login = |relogin: &Option<String>, flow: &str| match relogin {
        Some(id) => line(&["relogin", id, flow]),
        None => line(&["login", flow]),
    };
    match command {
        Command::Status => line(&["list-logins"]),
        Command::Flows { relogin } => login(relogin, NO_FLOW),
        Command::Login { flow, relogin, .. } => login(relogin, flow.as_deref()?),
        Command::Answer(text) => Some(text.expose().to_owned()),
        Command::Logout(id) => line(&["logout", id]),
        Command::Search { account, query } => line(&["search", account, query]),
        Command::Resolve { account, identifier } => {
            line(&["resolve-identifier", account, identifier])
        }
        Command::StartChat { account, contact } => line(&["start-chat", account, contact]),
        _ => mautrix::write(command),
    }
}

pub(super) fn clean(field: &Field, text: &str) -> Result<Secret, Problem> {
    let value = refuse_commands(RESERVED, answer::clean(field, text)?)?;
    Ok(if value.expose().is_empty() { Secret::new("skip") } else { value })
}

/// The bot resolves percent-escapes itself, so values are left as they are.
pub(super) fn cookies(url: &str, wanted: &[String], pasted: &str) -> Result<Secret, Problem> {
    let jar = cookies::read(pasted, url);
    let has = |key: &String| jar.iter().flatten().any(|(name, _)| name == key);
    let pasted = answer::trim(pasted);
    // Some values are in a request's headers or body, and only the bot knows where.
    if cookies::is_curl(pasted) && !wanted.iter().all(has) && jar != Err(Problem::BadValue) {
        return Ok(Secret::new(pasted));
    }
    let json = cookies::to_json(&jar?);
    answer::check_size(&json)?;
    Ok(Secret::new(json))
}
