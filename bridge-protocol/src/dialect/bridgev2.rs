//! The command framework that today's mautrix bridges share.

mod commands;

use super::{Context, Dialect, PLAIN, Phrase, QrLife, after, look_up, mautrix, networks};
use crate::reply::Reply;
use crate::{
    Abilities, Account, Chat, Contact, Field, FieldKind, Flow, Health, Problem, Secret, Unsupported,
};

pub(super) use commands::{read_command, refuse_commands};

/// Any bridge on mautrix's bridgev2 framework. Its flows and abilities are learnt from the bot.
pub static BRIDGEV2: Dialect = FRAMEWORK;

pub(super) const FRAMEWORK: Dialect = Dialect {
    name: "bridgev2",
    prefixed: true,
    free_wording: true,
    discovers: true,
    cancels: true,
    details: mautrix::DETAILS,
    abilities: Abilities { logout: true, relogin: true, ..Abilities::NONE },
    read,
    read_image,
    read_command,
    write: commands::write,
    clean: commands::clean,
    cookies: commands::cookies,
    ..PLAIN
};

const PHRASES: &[Phrase] = &[
    ("You're not logged in", |_| Reply::Accounts(Vec::new())),
    ("Usage: ", |rest| {
        rest.split_once("Your logins:").map_or(mautrix::failed(""), |(_, rows)| {
            Reply::Accounts(rows.lines().filter_map(account).collect())
        })
    }),
    ("State update for ", |rest| state(rest).unwrap_or(Reply::Changed)),
    ("Login `", |_| Reply::LoggedOut),
    ("Please specify a login flow", flows),
    ("Invalid login flow ", flows),
    ("No login flows available", |_| Reply::LoginFailed(Problem::NotSupported)),
    ("You already have an ongoing ", |_| Reply::LoginFailed(Problem::LoginOngoing)),
    ("You have reached the maximum number of", |_| Reply::LoginFailed(Problem::TooManyLogins)),
    ("You do not have permissions to log into", |_| {
        Reply::Blocked(Problem::NotAllowed(String::new()))
    }),
    ("⚠️ This is not your management room", |_| Reply::Chatter),
    ("Please enter your ", prompt),
    ("Login URL: ", |url| {
        let url = url.lines().next().unwrap_or_default().trim_matches(['<', '>']);
        Reply::Cookies { url: url.to_owned(), keys: networks::cookie_keys(url) }
    }),
    ("Run the following JS on ", |_| Reply::Unsupported(Unsupported::Passkey)),
    ("This login flow requires a client", |_| Reply::Unsupported(Unsupported::ClientHttp)),
    ("Invalid value: ", |why| Reply::Invalid(invalid(why))),
    ("Invalid value for ", invalid_named),
    ("Failed to parse input as JSON", cookies_unreadable),
    ("Failed to parse curl", cookies_unreadable),
    ("Failed to parse cookie ", cookies_unreadable),
    ("Missing some keys: ", cookies_missing),
    ("Some keys can't be extracted from a cURL request: ", cookies_missing),
    ("Input is not valid JSON", |_| Reply::Invalid(Problem::Rejected(String::new()))),
    ("Invalid number of extra parameters", |_| Reply::LoginFailed(Problem::BadValue)),
    ("Invalid extra parameters for ", |_| Reply::LoginFailed(Problem::BadValue)),
    ("Failed to submit input: ", |why| Reply::LoginFailed(networks::failure(why))),
    ("Failed to start login: ", cannot_start),
    ("Failed to prepare login process: ", cannot_start),
    ("Failed to send QR code: ", cannot_start),
    ("Login failed: ", |why| {
        if why.ends_with("context canceled") || why.ends_with("was cancelled") {
            Reply::WaitStopped
        } else {
            Reply::WaitFailed(networks::failure(why))
        }
    }),
    ("Login cancelled", |_| Reply::Cancelled(true)),
    ("No ongoing command", |_| Reply::Cancelled(false)),
    // The framework has no success marker; these are the networks' habits.
    ("Successfully logged in", |_| Reply::LoggedIn(None)),
    ("Successfully re-authenticated", |_| Reply::LoggedIn(None)),
    ("Logged in as ", |_| Reply::LoggedIn(None)),
    ("Search results:", |rows| {
        let rows = rows.lines().filter_map(|row| row.strip_prefix("* "));
        Reply::Contacts(rows.filter_map(contact).collect())
    }),
    ("Found ", |rest| contact(rest).map_or(Reply::Unknown, |found| Reply::Contacts(vec![found]))),
    ("Identifier `", |_| Reply::Contacts(Vec::new())),
    ("Created chat with ", |rest| chat(rest, true).map_or(mautrix::failed(""), Reply::Chat)),
    ("You already have a direct chat with ", |rest| {
        chat(rest, false).map_or(mautrix::failed(""), Reply::Chat)
    }),
    ("Failed to resolve identifier: ", mautrix::failed),
    ("Failed to search for users: ", mautrix::failed),
    ("This bridge does not support ", |_| Reply::Failed(Problem::NotSupported)),
];

fn read(context: &Context<'_>, body: &str) -> Reply {
    let wants_token = context.asked.is_some_and(|field| field.kind == FieldKind::Token);
    if wants_token && body.starts_with("Invalid value: doesn't match regex") {
        return Reply::Invalid(Problem::BadToken);
    }
    if let Some(reply) = look_up(PHRASES, body) {
        return reply;
    }
    if let Some(problem) = networks::wrong_answer(body) {
        return Reply::Retry(problem);
    }
    if let Some(accounts) = body.lines().map(account).collect::<Option<Vec<_>>>()
        && !accounts.is_empty()
    {
        return Reply::Accounts(accounts);
    }
    let quoted = body.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    match quoted.filter(|code| !code.is_empty() && !code.contains(['`', '\n'])) {
        Some(code) => Reply::Code(Secret::new(code)),
        None if body == "Logged out" => Reply::LoggedOut,
        None if is_emoji(body) => Reply::Emoji(body.to_owned()),
        None => mautrix::read(body),
    }
}

fn is_emoji(text: &str) -> bool {
    let is_pictograph = |c| matches!(c, '\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1faff}');
    let joins = |c| matches!(c, '\u{200d}' | '\u{fe0f}');
    text.len() <= 32
        && text.starts_with(is_pictograph)
        && text.chars().all(|c| is_pictograph(c) || joins(c))
}

/// Any image but an attachment, whose body is a file name.
fn read_image(body: &str) -> Option<QrLife> {
    let extension = body.rsplit_once('.').map_or("", |(_, end)| end).to_ascii_lowercase();
    let is_picture = ["png", "jpg", "jpeg", "gif", "webp", "svg"].contains(&extension.as_str());
    let is_file = is_picture && !body.contains(':');
    (!is_file && !body.is_empty()).then(|| networks::qr_life(body))
}

/// ``* `ID` (NAME) - `STATE` ``. The name may hold anything, so the id is taken from the left and
/// the state, which old bridges leave out, from the right.
pub(super) fn account(row: &str) -> Option<Account> {
    let (id, rest) = row.strip_prefix("* `")?.split_once("` (")?;
    let with_state = rest.strip_suffix('`').and_then(|rest| rest.rsplit_once(") - `"));
    let (name, state) = with_state.or_else(|| Some((rest.strip_suffix(')')?, "")))?;
    (!id.contains(char::is_whitespace)).then(|| Account::new(id, name, Health::from_state(state)))
}

/// ``NAME: `STATE` (`CODE`): MESSAGE``.
fn state(rest: &str) -> Option<Reply> {
    let (at, state) = rest.match_indices(": `").find_map(|(at, mark)| {
        let tail = &rest[at + mark.len()..];
        let length = tail.find(|c: char| !c.is_ascii_uppercase() && c != '_')?;
        (length > 0 && tail[length..].starts_with('`')).then(|| (at, &tail[..length]))
    })?;
    let note = rest[at + 3..].split_once(": ").map(|(_, note)| note.to_owned());
    let who = rest[..at].trim_matches('`').to_owned();
    Some(Reply::State { who, health: Health::from_state(state), note })
}

fn flows(rest: &str) -> Reply {
    let flow = |row: &str| {
        let (id, description) = row.strip_prefix("* `")?.split_once('`')?;
        let description = description.trim_start_matches([' ', '-']);
        (!id.contains(char::is_whitespace)).then(|| Flow::new(id, description))
    };
    Reply::Flows(rest.lines().filter_map(flow).collect())
}

fn prompt(rest: &str) -> Reply {
    let skippable = rest.strip_suffix("\nEnter `skip` to skip this field");
    let rest = skippable.unwrap_or(rest);
    let (rest, options) = rest.rsplit_once("\nOptions: ").unwrap_or((rest, ""));
    // An option may hold `, `, so only the backticks divide them.
    let options: Vec<_> = options.split('`').skip(1).step_by(2).map(str::to_owned).collect();
    let (name, description) = rest.split_once('\n').unwrap_or((rest, ""));
    Reply::Prompt(Field {
        name: name.to_owned().into(),
        kind: if options.is_empty() { FieldKind::guess(name) } else { FieldKind::Choice },
        description: (!description.is_empty()).then(|| description.to_owned()),
        options,
        optional: skippable.is_some(),
    })
}

fn invalid(why: &str) -> Problem {
    match after(why, &["phone number must "]) {
        Some("start with +") => Problem::NeedsCountryCode,
        Some(_) => Problem::BadPhone,
        // A pattern tells a person nothing.
        None if why.starts_with("doesn't match regex") => Problem::Rejected(String::new()),
        None => Problem::Rejected(why.to_owned()),
    }
}

/// A cookie's error, which repeats the value and leaves the login open, or an argument's.
fn invalid_named(rest: &str) -> Reply {
    let (name, why) = rest.split_once(": ").unwrap_or(("", ""));
    if why.starts_with("`` ") {
        Reply::Invalid(Problem::CookiesMissing(vec![name.to_owned()]))
    } else if why.starts_with('`') {
        Reply::Invalid(Problem::CookieInvalid(name.to_owned()))
    } else {
        Reply::LoginFailed(invalid(why))
    }
}

fn cookies_unreadable(_: &str) -> Reply {
    Reply::Invalid(Problem::CookiesUnreadable)
}

fn cookies_missing(rest: &str) -> Reply {
    let keys = super::between(rest, "[", "]").unwrap_or_default();
    Reply::Invalid(Problem::CookiesMissing(keys.split_whitespace().map(str::to_owned).collect()))
}

fn cannot_start(why: &str) -> Reply {
    Reply::LoginFailed(match networks::failure(why) {
        Problem::LoginFailed(_) | Problem::Expired => Problem::CannotStart(why.to_owned()),
        known => known,
    })
}

/// `` `ID` / NAME ``.
fn contact(text: &str) -> Option<Contact> {
    let (id, rest) = text.strip_prefix('`')?.split_once('`')?;
    let name = rest.strip_prefix(" / ").unwrap_or_default();
    let name = name.split_once(" - DM portal: ").map_or(name, |(name, _)| name);
    Some(Contact { id: id.to_owned(), name: name.to_owned() })
}

/// A contact, `: ` or ` at `, then `LINK` or `ROOM NAME (LINK)`.
fn chat(rest: &str, created: bool) -> Option<Chat> {
    let (head, link) = rest.rsplit_once("https://matrix.to/#/")?;
    let who = head.rsplit_once(if created { ": " } else { " at " })?.0;
    let room_id = crate::percent::decode(link.split([')', '?']).next()?);
    Chat::new(contact(who)?, &room_id, created)
}
