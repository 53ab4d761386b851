//! Every recorded reply, read by its dialect and compared with its model-labelled meaning.

use serde_json::{Value, json};

use super::telegram::PYTHON;
use super::{BRIDGEV2, Context, DISCORD, Dialect, TELEGRAM};
use crate::command::Command;
use crate::reply::Reply;
use crate::{
    Account, Chat, Contact, Event, EventKind, FieldKind, Flow, Guild, GuildMode, Health, Problem,
    Secret, Unsupported,
};

struct Fixture(Value);

impl Fixture {
    fn all(lines: &str) -> impl Iterator<Item = Self> {
        lines.lines().map(|line| Self(serde_json::from_str(line).unwrap()))
    }

    fn means(&self) -> &str {
        self.0["means"].as_str().unwrap()
    }

    fn field(&self, name: &str) -> String {
        text(&self.0["fields"][name])
    }

    fn list<T>(&self, name: &str, read: impl Fn(&Value) -> T) -> Vec<T> {
        self.0["fields"][name].as_array().into_iter().flatten().map(read).collect()
    }

    /// The line as a host delivers it: with `body` alone, so an edit keeps its `* `.
    fn event(&self) -> EventKind {
        let mut content = json!({ "msgtype": self.0["msgtype"], "body": self.0["body"] });
        if self.0["edit"].is_object() || self.0["fields"]["edit"] == true {
            content["m.relates_to"] = json!({ "rel_type": "m.replace", "event_id": "$first" });
        }
        let event = json!({
            "type": "m.room.message", "sender": "@bot:x", "event_id": "$1",
            "origin_server_ts": 1, "content": content,
        });
        Event::from_json(&event, "@bot:x", "@ann:x").unwrap().kind
    }

    fn check(&self, dialect: &Dialect, context: &Context<'_>, expected: fn(&Self) -> Reply) {
        match self.event() {
            EventKind::Text(body) | EventKind::Edit { body, .. } => {
                let mut reply = (dialect.read)(context, body.expose());
                // What the labels do not record.
                match &mut reply {
                    Reply::Cookies { keys, .. } => keys.clear(),
                    Reply::Prompt(field) if self.means() == "input_prompt" => {
                        field.kind = FieldKind::Text;
                    }
                    _ => {}
                }
                assert_eq!(reply, expected(self), "{}", self.0);
            }
            EventKind::Image { body, .. } => {
                let payload = (dialect.read_image)(body.expose()).map(|_| body.expose().to_owned());
                let labelled = [self.field("url"), self.field("data")].concat();
                assert_eq!(payload.unwrap_or_default(), labelled, "{}", self.0);
            }
            other => panic!("{other:?}"),
        }
    }
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn failed(why: impl Into<String>) -> Reply {
    Reply::Failed(Problem::Failed(why.into()))
}

fn shared(line: &Fixture) -> Reply {
    let (body, reason) = (text(&line.0["body"]), line.field("reason"));
    match line.means() {
        "not_logged_in" => Reply::Accounts(Vec::new()),
        "unknown_command" => Reply::UnknownCommand,
        "login_required" => Reply::LoginRequired,
        "already_logged_in" => Reply::LoggedIn(None),
        "admin_required" | "portal_required" | "portal_only" => failed(body),
        "usage" => failed(""),
        "logout_ok" | "logout_no_op" | "logged_out" | "login_not_found" => Reply::LoggedOut,
        "cancel_unsupported" | "nothing_to_cancel" => Reply::Cancelled(false),
        "cancelled" => Reply::Cancelled(true),
        "help" => Reply::Help {
            prefix: line.field("prefix"),
            start_chat: body.contains("Start a direct chat"),
            search: body.contains("Search for users"),
        },
        "double_puppet_enabled" | "double_puppet_valid" | "double_puppet_ok" => {
            Reply::Puppeting(true)
        }
        "double_puppet_off" | "double_puppet_disabled" => Reply::Puppeting(false),
        "double_puppet_failed" => failed(reason),
        "management_room_registered"
        | "management_room_set"
        | "not_management_room"
        | "welcome_not_logged_in"
        | "welcome_logged_in"
        | "decryption_retrying" => Reply::Chatter,
        "message_not_bridged" => {
            let why = body.split_once("bridged: ").unwrap().1.to_owned();
            let is_plain = reason == "unencrypted message";
            Reply::Blocked(if is_plain { Problem::NotDelivered } else { Problem::CannotDecrypt }(
                why,
            ))
        }
        other => panic!("no expectation for {other}"),
    }
}

fn discord(line: &Fixture) -> Reply {
    let reason = line.field("reason");
    let user = || {
        let name = Some(line.field("true_username")).filter(|name| !name.is_empty());
        let tag = Some(line.field("discriminator")).filter(|tag| !tag.is_empty());
        let name = name.unwrap_or(line.field("username"))
            + &tag.map_or(String::new(), |tag| format!("#{tag}"));
        Account::new(&line.field("user_id"), &name, Health::Connected)
    };
    let guild = |guild: &Value| Guild {
        id: text(&guild["id"]),
        name: text(&guild["name"]),
        mode: match (guild["mode"].as_str(), guild["bridged"].as_bool()) {
            (Some("nothing"), _) | (_, Some(false)) => GuildMode::Nothing,
            (Some("if-portal-exists"), _) => GuildMode::Existing,
            (Some("create-on-message"), _) | (_, Some(true)) => GuildMode::Busy,
            _ => GuildMode::Everything,
        },
    };
    match line.means() {
        "token_stored_not_connected" => {
            Reply::Accounts(vec![Account::new("", "", Health::Offline)])
        }
        "connection_dead" => Reply::Accounts(vec![Account::new("", "", Health::Dropped)]),
        "logged_in" => Reply::Accounts(vec![user()]),
        "login_success" => Reply::LoggedIn(Some(user())),
        "login_failed" if reason.starts_with("HTTP") => {
            Reply::WaitFailed(Problem::LoginFailed(reason))
        }
        "login_failed" => Reply::WaitFailed(Problem::Expired),
        "captcha_required" => Reply::WaitFailed(Problem::Captcha),
        "login_prepare_failed" | "login_websocket_failed" | "qr_upload_failed" => {
            Reply::LoginFailed(Problem::CannotStart(reason))
        }
        "connect_after_login_failed" | "token_login_failed" => {
            Reply::ConnectFailed(Problem::CredentialsRefused(reason))
        }
        "token_invalid" | "token_type_invalid" => Reply::LoginFailed(Problem::BadToken),
        "qr_encode_failed" | "login_connecting" => Reply::Chatter,
        "disconnect_ok" | "disconnect_no_op" => Reply::Disconnected,
        "reconnect_ok" | "reconnect_no_op" => Reply::Reconnected,
        "reconnect_failed" => Reply::Failed(Problem::ReconnectFailed(reason)),
        "disconnect_failed" | "guild_bridge_failed" | "guild_unbridge_failed" => failed(reason),
        "guild_list" | "guild_list_empty" => Reply::Guilds(line.list("guilds", guild)),
        "guild_bridge_ok" | "guild_unbridge_ok" | "guild_mode_set" => Reply::GuildChanged,
        "guild_mode_invalid" => failed("invalid bridging mode"),
        "guild_not_found" => failed("guild not found"),
        "unknown_subcommand" => Reply::Failed(Problem::NotSupported),
        // Replies to commands that only the chat sends. They go to the transcript.
        "guild_mode_current" | "space_invited" | "space_rejoin_unsupported" => Reply::Unknown,
        "version" => Reply::Version {
            program: line.field("name"),
            version: format!("v{}", line.field("version")),
        },
        "welcome" => Reply::Welcome { network: "Discord".into() },
        "not_whitelisted" => Reply::Blocked(Problem::NotAllowed(
            text(&line.0["body"]).lines().next().unwrap().into(),
        )),
        "encryption_unsupported" => Reply::Blocked(Problem::CannotDecrypt(
            "This bridge has not been configured to support encryption".into(),
        )),
        _ => shared(line),
    }
}

fn ending(reason: String) -> Problem {
    match reason.as_str() {
        why if why.ends_with("PHONE_NUMBER_INVALID") => Problem::PhoneRefused,
        why if why.ends_with("PHONE_CODE_EXPIRED") => Problem::CodeExpired,
        why if why.ends_with("FLOOD_WAIT (3412)") => Problem::FloodWait(Some(3412)),
        why if why.ends_with("FLOOD_WAIT (7200)") => Problem::FloodWait(Some(7200)),
        "context deadline exceeded"
        | "Login timed out"
        | "Entering code or scanning QR timed out. Please try again."
        | "The QR code wasn't scanned in time, please start a new login"
        | "too many QR code refreshes" => Problem::Expired,
        _ => Problem::LoginFailed(reason),
    }
}

fn bridgev2(line: &Fixture) -> Reply {
    let reason = line.field("reason");
    let contact = |it: &Value| Contact { id: text(&it["id"]), name: text(&it["name"]) };
    let chat = |created| {
        let url = format!("https://matrix.to/#/{}", line.field("room_id"));
        Reply::Chat(Chat { contact: contact(&line.0["fields"]), url, created })
    };
    let health = |state: String| match state.as_str() {
        "" => Health::Linked,
        "CONNECTED" => Health::Connected,
        "CONNECTING" => Health::Connecting,
        "BAD_CREDENTIALS" => Health::SignedOut,
        "TRANSIENT_DISCONNECT" => Health::Dropped,
        _ => Health::Failing,
    };
    let account =
        |it: &Value| Account::new(&text(&it["id"]), &text(&it["name"]), health(text(&it["state"])));
    let filled = |name| Some(line.field(name)).filter(|value| !value.is_empty());
    match line.means() {
        "welcome" => Reply::Welcome { network: line.field("network") },
        "version" => Reply::Version { program: line.field("name"), version: line.field("version") },
        "login_list" => Reply::Accounts(line.list("logins", account)),
        "usage" if line.0["fields"]["logins"].is_array() => {
            Reply::Accounts(line.list("logins", account))
        }
        "bridge_state" => Reply::State {
            who: filled("name").unwrap_or(line.field("id")),
            health: health(line.field("state")),
            note: filled("message"),
        },
        "flow_list" | "invalid_flow" => Reply::Flows(
            line.list("flows", |it| Flow::new(&text(&it["id"]), &text(&it["description"]))),
        ),
        "input_prompt" => Reply::Prompt(crate::Field {
            name: line.field("name").into(),
            description: filled("description"),
            options: line.list("options", text),
            ..crate::Field::new("", FieldKind::Text)
        }),
        "instructions" | "password_needed" => Reply::Unknown,
        "display_code" => Reply::Code(Secret::new(line.field("code"))),
        "display_emoji" => Reply::Emoji(line.field("emoji")),
        "cookies_prompt" => Reply::Cookies { url: line.field("url"), keys: Vec::new() },
        "webauthn_prompt" => Reply::Unsupported(Unsupported::Passkey),
        "client_http_required" => Reply::Unsupported(Unsupported::ClientHttp),
        "invalid_value" => Reply::Invalid(match reason.as_str() {
            "phone number must start with +" => Problem::NeedsCountryCode,
            "phone number must only contain numbers" => Problem::BadPhone,
            why if why.contains("regex") => Problem::Rejected(String::new()),
            _ => Problem::Rejected(reason),
        }),
        "invalid_cookie" if filled("value").is_none() => {
            Reply::Invalid(Problem::CookiesMissing(vec![line.field("name")]))
        }
        "invalid_cookie" => Reply::Invalid(Problem::CookieInvalid(line.field("name"))),
        "cookies_unparsable" | "curl_unparsable" => Reply::Invalid(Problem::CookiesUnreadable),
        "cookies_missing" => Reply::Invalid(Problem::CookiesMissing(line.list("keys", text))),
        "code_incorrect" => Reply::Retry(Problem::WrongCode),
        "password_incorrect" => Reply::Retry(Problem::WrongPassword),
        "login_success" => Reply::LoggedIn(None),
        "login_failed" if reason == "context canceled" => Reply::WaitStopped,
        "login_failed" => Reply::WaitFailed(ending(reason)),
        "submit_failed" => Reply::LoginFailed(ending(reason)),
        "wrong_argument_count" => Reply::LoginFailed(Problem::BadValue),
        "invalid_argument" => Reply::LoginFailed(Problem::NeedsCountryCode),
        "login_already_ongoing" => Reply::LoginFailed(Problem::LoginOngoing),
        "too_many_logins" => Reply::LoginFailed(Problem::TooManyLogins),
        "no_login_permission" => Reply::Blocked(Problem::NotAllowed(String::new())),
        "identifier_found" => Reply::Contacts(vec![contact(&line.0["fields"])]),
        "identifier_not_found" | "search_results" => Reply::Contacts(line.list("results", contact)),
        "resolve_failed" => failed(reason),
        "search_unsupported" | "resolve_unsupported" => Reply::Failed(Problem::NotSupported),
        "chat_created" => chat(true),
        "chat_exists" => chat(false),
        _ => shared(line),
    }
}

fn python(line: &Fixture) -> Reply {
    let account = || Account::new("", &line.field("name"), Health::Connected);
    let prompt = |name, kind| Reply::Prompt(crate::Field::new(name, kind));
    match line.means() {
        "logged_in" => Reply::Accounts(vec![account()]),
        "login_success" => Reply::LoggedIn(Some(account())),
        "phone_or_token_prompt" => prompt("Phone number", FieldKind::Phone),
        "code_prompt" => prompt("Code", FieldKind::Code),
        "password_prompt" => prompt("Password", FieldKind::Password),
        "code_incorrect" => Reply::Invalid(Problem::WrongCode),
        "password_incorrect" => Reply::Invalid(Problem::WrongPassword),
        "code_expired" => Reply::LoginFailed(Problem::CodeExpired),
        "login_failed" if line.field("reason").contains("phone") => {
            Reply::LoginFailed(Problem::PhoneRefused)
        }
        _ => bridgev2(line),
    }
}

const BRIDGEV2_LINES: &str = include_str!("../../tests/fixtures/bridgev2.jsonl");

#[test]
fn every_discord_reply_means_its_label() {
    for line in Fixture::all(include_str!("../../tests/fixtures/discord.jsonl")) {
        line.check(&DISCORD, &Context::default(), discord);
    }
}

#[test]
fn every_bridgev2_and_python_reply_means_its_label() {
    for line in Fixture::all(BRIDGEV2_LINES) {
        if line.0["bridge"] == "telegram-python" {
            line.check(&PYTHON, &Context::default(), python);
        } else {
            line.check(&BRIDGEV2, &Context::default(), bridgev2);
        }
    }
}

#[test]
fn every_reply_recorded_from_the_real_framework_means_its_label() {
    for line in Fixture::all(include_str!("../../tests/fixtures/bridgev2-live.jsonl")) {
        line.check(&BRIDGEV2, &Context::default(), bridgev2);
    }
}

#[test]
fn no_telegram_reply_is_taken_for_the_other_bridge() {
    let context = Context { open: Some(&Command::Status), ..Context::default() };
    let mut recognised = Vec::new();
    for line in Fixture::all(BRIDGEV2_LINES) {
        let bridge = text(&line.0["bridge"]);
        let found = (TELEGRAM.identify)(&context, &text(&line.0["body"]));
        if let Some(dialect) = found.filter(|_| bridge.starts_with("telegram")) {
            assert_eq!(dialect.name == PYTHON.name, bridge == "telegram-python", "{}", line.0);
            recognised.push((bridge, line.means().to_owned()));
        }
    }
    for bridge in ["telegram", "telegram-python"] {
        for means in ["version", "unknown_command", "not_logged_in"] {
            assert!(recognised.contains(&(bridge.into(), means.into())), "{bridge} {means}");
        }
    }
}
