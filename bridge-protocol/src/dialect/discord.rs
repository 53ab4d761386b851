//! mautrix-discord up to v0.7, on the legacy Go framework.

use super::{Context, Dialect, PLAIN, Phrase, QrLife, after, line, look_up, mautrix};
use crate::command::{Command, Typed};
use crate::reply::Reply;
use crate::{
    Abilities, Account, Field, FieldKind, Guild, GuildMode, Health, Problem, Secret, answer,
};

/// mautrix-discord: one account, linked by QR code or token, and its servers.
pub static DISCORD: Dialect = Dialect {
    name: "discord",
    network: Some("Discord"),
    prefixed: true,
    single_account: true,
    status_can_mislead: true,
    details: mautrix::DETAILS,
    abilities: Abilities { logout: true, reconnect: true, guilds: true, ..Abilities::NONE },
    flows: &["qr", "token"],
    read: |_, body| look_up(PHRASES, body).unwrap_or_else(|| mautrix::read(body)),
    read_image,
    read_command,
    write,
    opening_form,
    clean,
    ..PLAIN
};

/// Discord's gateway sets the life and the bot never tells it: two minutes is an estimate.
const QR_LIFE: u64 = 120_000;

/// Each mode's name in commands, and its description in replies.
const MODES: [(GuildMode, &str, &str); 4] = [
    (GuildMode::Nothing, "nothing", "never bridge messages"),
    (GuildMode::Existing, "if-portal-exists", "bridge messages in existing portals"),
    (
        GuildMode::Busy,
        "create-on-message",
        "bridge all messages and create portals on first message",
    ),
    (GuildMode::Everything, "everything", "bridge all messages and create portals proactively"),
];

const PHRASES: &[Phrase] = &[
    ("You're not logged in", |_| Reply::Accounts(Vec::new())),
    ("You're logged in as ", |rest| Reply::Accounts(vec![named(rest)])),
    ("You're logged in, but", |_| Reply::Accounts(vec![Account::new("", "", Health::Dropped)])),
    ("You have a Discord token stored", |_| {
        Reply::Accounts(vec![Account::new("", "", Health::Offline)])
    }),
    ("You're already logged in", |_| Reply::LoggedIn(None)),
    ("Successfully logged in as ", |rest| Reply::LoggedIn(Some(named(rest)))),
    ("Error logging in: ", |why| Reply::WaitFailed(qr_failure(why))),
    ("Failed to prepare login: ", cannot_start),
    ("Error connecting to login websocket: ", cannot_start),
    ("Failed to upload QR code: ", cannot_start),
    // It only ever comes beside the websocket error, which says more.
    ("Failed to encode QR code: ", |_| Reply::Chatter),
    ("Error connecting after login: ", connect_failed),
    ("Error connecting to Discord: ", connect_failed),
    ("Connecting to Discord as ", |_| Reply::Chatter),
    ("Invalid token", bad_token),
    ("Token type must be ", bad_token),
    ("Logged out successfully", |_| Reply::LoggedOut),
    ("You weren't logged in", |_| Reply::LoggedOut),
    ("Successfully disconnected", |_| Reply::Disconnected),
    ("You're already not connected", |_| Reply::Disconnected),
    ("Error while disconnecting: ", mautrix::failed),
    ("Successfully reconnected", |_| Reply::Reconnected),
    ("You're already connected", |_| Reply::Reconnected),
    ("Error while reconnecting: ", |why| Reply::Failed(Problem::ReconnectFailed(why.to_owned()))),
    ("This bridge does not implement cancelable", |_| Reply::Cancelled(false)),
    ("No guilds found", |_| Reply::Guilds(Vec::new())),
    ("List of guilds:", |rest| Reply::Guilds(rest.lines().filter_map(guild).collect())),
    ("Successfully bridged guild", |_| Reply::GuildChanged),
    ("Successfully unbridged guild", |_| Reply::GuildChanged),
    ("Set guild bridging mode to ", |_| Reply::GuildChanged),
    ("Error bridging guild: ", mautrix::failed),
    ("Error unbridging guild: ", mautrix::failed),
    ("Invalid guild bridging mode", |_| mautrix::failed("invalid bridging mode")),
    ("Guild not found", |_| mautrix::failed("guild not found")),
    ("Unknown subcommand", |_| Reply::Failed(Problem::NotSupported)),
];

/// ``@NAME (`ID`)``, `@NAME` or, up to v0.6, `NAME#1234`.
fn named(text: &str) -> Account {
    let with_id = text.strip_suffix("`)").and_then(|text| text.rsplit_once(" (`"));
    let (name, id) = with_id.unwrap_or((text, ""));
    // Markdown turns `__a__` into `**a**`, and today's usernames cannot hold `*`.
    let is_username = |name: &str| {
        name.bytes().all(|c| matches!(c, b'a'..=b'z' | b'0'..=b'9' | b'_' | b'.' | b'*'))
    };
    match name.strip_prefix('@') {
        Some(name) if is_username(name) => {
            Account::new(id, &name.replace('*', "_"), Health::Connected)
        }
        bare => Account::new(id, bare.unwrap_or(name), Health::Connected),
    }
}

fn qr_failure(why: &str) -> Problem {
    if why.ends_with("use token login instead") {
        Problem::Captcha
    } else if why.starts_with("HTTP ") {
        Problem::LoginFailed(why.to_owned())
    } else {
        // The gateway closing is all the bridge sees of an expiry or a refusal on the phone.
        Problem::Expired
    }
}

fn cannot_start(why: &str) -> Reply {
    Reply::LoginFailed(Problem::CannotStart(why.to_owned()))
}

fn bad_token(_: &str) -> Reply {
    Reply::LoginFailed(Problem::BadToken)
}

fn connect_failed(why: &str) -> Reply {
    let problem =
        if why.contains("4004") { Problem::CredentialsRefused } else { Problem::LoginFailed };
    Reply::ConnectFailed(problem(why.to_owned()))
}

/// ``* NAME (`ID`) - DESCRIPTION``, read from the right since a name may hold anything.
fn guild(row: &str) -> Option<Guild> {
    let (rest, description) = row.strip_prefix("* ")?.rsplit_once("`) - ")?;
    let (name, id) = rest.rsplit_once("(`")?;
    let mode = match description {
        "bridged" => GuildMode::Busy,
        "not bridged" => GuildMode::Nothing,
        _ => MODES.iter().find(|mode| mode.2 == description)?.0,
    };
    let is_id = !id.is_empty() && id.bytes().all(|c| c.is_ascii_digit());
    is_id.then(|| Guild { id: id.to_owned(), name: name.trim().to_owned(), mode })
}

fn read_image(body: &str) -> Option<QrLife> {
    after(body, &["https://discordapp.com/ra/", "https://discord.com/ra/"])?;
    Some(QrLife { lasts: Some((QR_LIFE, QR_LIFE)), renews: false })
}

fn read_command(words: &[&str]) -> Option<Typed> {
    let name = words.first()?.to_ascii_lowercase();
    Some(match name.as_str() {
        "ping" => Typed::new(Command::Status, 1),
        "login" | "login-qr" => Typed::new(Command::login(Some("qr"), None), 1),
        "login-token" => Typed::with_credential(Command::login(Some("token"), None), 1),
        "logout" => Typed::new(Command::Logout(String::new()), 1),
        "disconnect" => Typed::new(Command::Disconnect, 1),
        "reconnect" | "connect" => Typed::new(Command::Reconnect, 1),
        "guilds" | "guild" | "servers" | "rejoin-space" => Typed::new(Command::Other, 4),
        _ => return mautrix::read_command(&name),
    })
}

fn write(_: &Context<'_>, command: &Command) -> Option<String> {
    match command {
        Command::Status => line(&["ping"]),
        Command::Login { values, .. } => match &values[..] {
            [kind, token] => line(&["login-token", kind.expose(), token.expose()]),
            _ => line(&["login-qr"]),
        },
        Command::Logout(_) => line(&["logout"]),
        Command::Disconnect => line(&["disconnect"]),
        Command::Reconnect => line(&["reconnect"]),
        Command::Guilds => line(&["guilds status"]),
        Command::Bridge { id, entire } => {
            line(&["guilds bridge", id, if *entire { "--entire" } else { "" }])
        }
        Command::SetMode { id, mode } => {
            line(&["guilds bridging-mode", id, MODES.iter().find(|row| row.0 == *mode)?.1])
        }
        Command::Unbridge(id) => line(&["guilds unbridge", id]),
        // The bot's `cancel` does nothing, but in history it keeps a cancelled code from returning.
        _ => mautrix::write(command),
    }
}

fn opening_form(flow: &str) -> Vec<Field> {
    if flow != "token" {
        return Vec::new();
    }
    let options = ["user", "bot", "oauth"].map(str::to_owned).into();
    vec![
        Field { options, ..Field::new("Token type", FieldKind::Choice) },
        Field::new("Token", FieldKind::Token),
    ]
}

/// The bot leaves a malformed command in the room, so a token must look right before it is sent.
fn clean(field: &Field, text: &str) -> Result<Secret, Problem> {
    let value = answer::clean(field, text)?;
    if field.kind != FieldKind::Token {
        return Ok(value);
    }
    let token = after(value.expose(), &["Bot ", "Bearer "]).unwrap_or(value.expose());
    let parts: Vec<_> = token.split('.').collect();
    let well_formed = parts.len() == 3
        && parts.iter().all(|part| !part.is_empty() && part.bytes().all(|c| sextet(c).is_some()))
        && encodes_digits(parts[0]);
    if well_formed { Ok(Secret::new(token)) } else { Err(Problem::BadToken) }
}

fn sextet(c: u8) -> Option<usize> {
    const ALPHABET: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    ALPHABET.iter().position(|&letter| letter == c)
}

/// Whether unpadded base64url text decodes to a decimal number: the user's id.
fn encodes_digits(text: &str) -> bool {
    let (mut bits, mut count) = (0, 0);
    text.len() > 1
        && text.bytes().filter_map(sextet).all(|sextet| {
            bits = (bits << 6 | sextet) & 0xffff;
            count += 6;
            if count < 8 {
                return true;
            }
            count -= 8;
            ((bits >> count) as u8).is_ascii_digit()
        })
}
