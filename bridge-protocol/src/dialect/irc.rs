//! The admin room of matrix-appservice-irc.

use super::{Context, Dialect, PLAIN, Phrase, after, between, line, look_up};
use crate::command::{Command, SELECT, Typed};
use crate::reply::Reply;
use crate::{Account, Action, Field, FieldKind, Health, Problem, Secret, answer};

/// matrix-appservice-irc: a connection to one network at a time, managed by actions.
pub static IRC: Dialect = Dialect {
    name: "irc",
    network: Some("IRC"),
    details: &[Command::Version],
    actions: &ACTIONS,
    read,
    read_command,
    write,
    clean,
    ..PLAIN
};

const fn action(id: &'static str, fields: &'static [Field]) -> Action {
    Action { id, fields, confirm: false, silent: false }
}

static SERVER: [Field; 1] = [Field::new("Server", FieldKind::Text)];
static NICK: [Field; 1] = [Field::new("Nick", FieldKind::Username)];
static JOIN: [Field; 2] =
    [Field::new("Channel", FieldKind::Text), Field::optional("Key", FieldKind::Token)];
static USERNAME: [Field; 1] = [Field::new("Username", FieldKind::Username)];
static PASSWORD: [Field; 1] = [Field::new("Password", FieldKind::Password)];

static ACTIONS: [Action; 9] = [
    action("nick", &NICK),
    Action { silent: true, ..action("join", &JOIN) },
    action("channels", &[]),
    action("username", &USERNAME),
    action("storepass", &PASSWORD),
    action("removepass", &[]),
    action("reconnect", &[]),
    action(SELECT, &SERVER),
    Action { silent: true, confirm: true, ..action("quit", &[]) },
];

const PHRASES: &[Phrase] = &[
    ("A server address must be specified", |_| Reply::Blocked(Problem::NeedsServer)),
    ("The command was not recognised", |_| Reply::UnknownCommand),
    ("There are more than 2 users", |_| {
        Reply::Blocked(Problem::NotAllowed("There are more than 2 users in this room.".into()))
    }),
    ("BridgeVersion: ", |version| Reply::Version {
        program: "matrix-appservice-irc".into(),
        version: version.to_owned(),
    }),
    ("You are joined to ", |rest| {
        // The plain body has nothing between its entries.
        let entries = rest.split("- `").skip(1).filter_map(|entry| entry.split_once("` which"));
        Reply::Done(entries.map(|(channel, _)| channel.to_owned()).collect())
    }),
    ("You are not currently connected", |_| Reply::Failed(Problem::NotConnected)),
    ("You are not connected to any", |_| Reply::Failed(Problem::NotConnected)),
    ("No clients connected", |_| Reply::Failed(Problem::NotConnected)),
    ("Your connection to the IRC network '", |rest| Reply::State {
        who: rest.split('\'').next().unwrap_or_default().to_owned(),
        health: Health::Dropped,
        note: None,
    }),
    ("You've been connected to the IRC network", |_| Reply::Changed),
    ("Connecting to the IRC network", |_| Reply::Chatter),
    ("SASL authentication successful", |_| Reply::Chatter),
];

const WORKED: &[&str] = &[
    "Nick changed from ",
    "Your nick is already ",
    "You are connected, but not joined",
    "Successfully stored ",
    "Successfully removed password",
    "Reconnecting to network",
];

const REFUSED: &[&str] = &[
    "Failed to ",
    "The nickname ",
    "Server ",
    "Timed out waiting",
    "You are not authorised",
    "You do not have permission",
    "Format: ",
    "Could not join ",
    "An unknown error happened",
    "There was an error authenticating",
    "Authentication has expired",
];

fn read(context: &Context<'_>, body: &str) -> Reply {
    let about_user = body.strip_prefix(context.user).unwrap_or_default();
    if let Some(rest) = about_user.strip_prefix(" is connected to ") {
        let server = rest.split(' ').next().unwrap_or_default();
        let nick = between(rest, " as '", "'.").unwrap_or_default();
        Reply::Accounts(vec![Account::new(server, nick, Health::Connected)])
    } else if about_user.starts_with(" has no IRC connection") {
        Reply::Accounts(Vec::new())
    } else if after(body, WORKED).is_some() {
        Reply::Done(Vec::new())
    } else if after(body, REFUSED).is_some() {
        Reply::Failed(Problem::Failed(body.to_owned()))
    } else {
        look_up(PHRASES, body).unwrap_or(Reply::Unknown)
    }
}

fn read_command(words: &[&str]) -> Option<Typed> {
    Some(match (*words.first()?, &words[1..]) {
        ("!whois", [server, _]) => Typed::new(Command::Select((*server).to_owned()), 3),
        ("!whois", _) => Typed::new(Command::Status, 2),
        ("!bridgeversion", _) => Typed::new(Command::Version, 1),
        ("!storepass", _) => Typed::with_credential(Command::Other, 1),
        ("!join", rest) => {
            let channel = rest.iter().position(|word| word.starts_with(['#', '&']));
            Typed::with_credential(Command::Other, channel.map_or(1, |index| index + 2))
        }
        ("!nick" | "!username" | "!listrooms" | "!removepass" | "!reconnect" | "!quit", _) => {
            Typed::new(Command::Other, 3)
        }
        ("!help" | "!cmd", _) => Typed::new(Command::Other, 1),
        _ => return None,
    })
}

fn write(context: &Context<'_>, command: &Command) -> Option<String> {
    let server = context.scope.unwrap_or_default();
    match command {
        Command::Status => line(&["!whois", server, context.user]),
        Command::Select(server) => line(&["!whois", server, context.user]),
        Command::Version => line(&["!bridgeversion"]),
        Command::Run { action, values } => {
            let value = |index: usize| values.get(index).map_or("", Secret::expose);
            let name = if action.id == "channels" { "listrooms" } else { action.id };
            line(&[&["!", name].concat(), server, value(0), value(1)])
        }
        _ => None,
    }
}

/// The bot reads one line and splits it on spaces, so either would change the command.
fn clean(field: &Field, text: &str) -> Result<Secret, Problem> {
    let value = answer::clean(field, text)?;
    let text = value.expose();
    let spaced = field.kind != FieldKind::Password && text.contains(char::is_whitespace);
    if spaced || text.contains(char::is_control) {
        Err(Problem::BadValue)
    } else if field.name == "Channel" && !text.starts_with(['#', '&']) {
        Ok(Secret::new(["#", text].concat()))
    } else {
        Ok(value)
    }
}
