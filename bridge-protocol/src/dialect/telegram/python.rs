//! mautrix-telegram up to v0.15, in Python.

use crate::command::{Command, Typed};
use crate::dialect::{
    Context, Dialect, PLAIN, Phrase, QrLife, bridgev2, line, look_up, mautrix, networks,
};
use crate::reply::Reply;
use crate::{Abilities, Account, Field, FieldKind, Health, Problem, Secret, Unsupported, answer};

pub(crate) static PYTHON: Dialect = Dialect {
    name: "telegram-python",
    network: Some("Telegram"),
    prefixed: true,
    single_account: true,
    cancels: true,
    // The first code is redacted at each expiry, while its edits go on.
    redaction_ends_qr: false,
    details: mautrix::DETAILS,
    abilities: Abilities { logout: true, ..Abilities::NONE },
    flows: &["phone", "qr", "bot"],
    read,
    read_image: |body| body.starts_with("tg://").then_some(QrLife { lasts: None, renews: true }),
    read_command,
    write,
    clean,
    identify: super::identify_go,
    ..PLAIN
};

const RESERVED: &str = "help cancel version ping login login-qr logout enter-password enter-code";

const PHRASES: &[Phrase] = &[
    ("You're not logged in.", |_| Reply::Accounts(Vec::new())),
    ("You're not logged in", |_| Reply::LoggedOut),
    ("Logged out successfully", |_| Reply::LoggedOut),
    ("You're logged in as ", |name| Reply::Accounts(vec![account(name)])),
    ("You are already logged in as ", |_| Reply::LoggedIn(None)),
    ("Successfully logged in as ", |name| Reply::LoggedIn(Some(account(name)))),
    ("Login code sent to ", |_| Reply::Prompt(Field::new("Code", FieldKind::Code))),
    ("Your account has two-factor authentication", |_| {
        Reply::Prompt(Field::new("Password", FieldKind::Password))
    }),
    ("Invalid phone code", |_| Reply::Invalid(Problem::WrongCode)),
    ("Incorrect password", |_| Reply::Invalid(Problem::WrongPassword)),
    ("Phone code expired", |_| Reply::LoginFailed(Problem::CodeExpired)),
    ("That phone number is not valid", |_| Reply::LoginFailed(Problem::PhoneRefused)),
    ("Login timed out", |_| Reply::WaitFailed(Problem::Expired)),
    ("No ongoing command", |_| Reply::Cancelled(false)),
];

fn account(name: &str) -> Account {
    Account::new("", name, Health::Connected)
}

fn read(context: &Context<'_>, body: &str) -> Reply {
    if let Some(reply) = look_up(PHRASES, body) {
        reply
    } else if body.contains("your phone number (or bot auth token) here") {
        Reply::Prompt(match context.flow {
            Some("bot") => Field::new("Bot token", FieldKind::Token),
            _ => Field::new("Phone number", FieldKind::Phone),
        })
    } else if body.contains("/login?token=") {
        Reply::Unsupported(Unsupported::WebLogin)
    } else if body.starts_with("Login") && body.ends_with(" cancelled.") {
        Reply::Cancelled(true)
    } else {
        // Each way that Telegram can refuse a number or token has its own sentence, and all of
        // them end the login.
        let answered = matches!(context.open, Some(Command::Answer(_))) && context.asked.is_some();
        match mautrix::read(body) {
            Reply::Unknown if answered => Reply::LoginFailed(networks::failure(body)),
            reply => reply,
        }
    }
}

pub(super) fn read_command(words: &[&str]) -> Option<Typed> {
    let name = words.first()?.to_ascii_lowercase();
    Some(match name.as_str() {
        "ping" => Typed::new(Command::Status, 1),
        "login" => Typed::new(Command::login(Some("phone"), None), 1),
        "login-qr" => Typed::new(Command::login(Some("qr"), None), 1),
        "logout" => Typed::new(Command::Logout(String::new()), 1),
        "enter-password" | "enter-code" => {
            Typed::with_credential(Command::Answer(Secret::new(words[1..].join(" "))), 1)
        }
        _ => return mautrix::read_command(&name),
    })
}

fn write(context: &Context<'_>, command: &Command) -> Option<String> {
    let password = context.asked.is_some_and(|field| field.kind == FieldKind::Password);
    match command {
        Command::Status => line(&["ping"]),
        Command::Login { flow, .. } if flow.as_deref() == Some("qr") => line(&["login-qr"]),
        Command::Login { .. } => line(&["login"]),
        // In this form a password may begin with any word.
        Command::Answer(text) if password => line(&["enter-password", text.expose()]),
        Command::Answer(text) => line(&[text.expose()]),
        Command::Logout(_) => line(&["logout"]),
        _ => mautrix::write(command),
    }
}

fn clean(field: &Field, text: &str) -> Result<Secret, Problem> {
    let value = answer::clean(field, text)?;
    match field.kind {
        FieldKind::Password => Ok(value),
        _ => bridgev2::refuse_commands(RESERVED, value),
    }
}
