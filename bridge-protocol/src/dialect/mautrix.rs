//! What the legacy Go, bridgev2 and Python frameworks of mautrix all say alike.

use super::{Phrase, between, look_up};
use crate::Problem;
use crate::command::{Command, Typed};
use crate::reply::Reply;

pub(super) const DETAILS: &[Command] = &[Command::Version, Command::Puppeting];

const PHRASES: &[Phrase] = &[
    ("Unknown command", |_| Reply::UnknownCommand),
    ("That command requires you to be logged in", |_| Reply::LoginRequired),
    ("That command ", |rest| Reply::Failed(Problem::Failed(["That command ", rest].concat()))),
    ("You are not whitelisted to use this bridge", |_| {
        Reply::Blocked(Problem::NotAllowed("You are not whitelisted to use this bridge.".into()))
    }),
    ("Hello, I'm a ", welcome),
    ("Hello, I'm an ", welcome),
    ("This is your management room", help),
    ("This is not your management room", help),
    ("This is a management room", help),
    ("This room has been registered as your bridge management", |_| Reply::Chatter),
    ("Management room updated", |_| Reply::Chatter),
    ("Use `help` for help", |_| Reply::Chatter),
    ("Confirmed valid access token for ", |_| Reply::Puppeting(true)),
    ("Successfully switched puppet", |_| Reply::Puppeting(true)),
    ("You are not logged in with your Matrix account", |_| Reply::Puppeting(false)),
    ("You don't have double puppeting enabled", |_| Reply::Puppeting(false)),
    ("Successfully disabled double puppeting", |_| Reply::Puppeting(false)),
    ("Failed to validate Matrix login", |_| Reply::Puppeting(false)),
    ("Failed to enable double puppeting: ", failed),
    ("🔒 ", |rest| Reply::Blocked(Problem::CannotDecrypt(rest.to_owned()))),
    ("⚠ Your message was not bridged: ", not_bridged),
    ("⚠️ Your message was not bridged: ", not_bridged),
    ("**Usage", |_| failed("")),
    ("[", version),
];

pub(super) fn read(body: &str) -> Reply {
    look_up(PHRASES, body).unwrap_or(Reply::Unknown)
}

pub(super) fn failed(why: &str) -> Reply {
    Reply::Failed(Problem::Failed(why.to_owned()))
}

fn welcome(rest: &str) -> Reply {
    match rest.split_once(" bridge bot") {
        Some((network, _)) => Reply::Welcome { network: network.to_owned() },
        None => Reply::Chatter,
    }
}

fn help(rest: &str) -> Reply {
    let Some(prefix) = between(rest, "commands with `", "`") else { return Reply::Unknown };
    Reply::Help {
        prefix: prefix.to_owned(),
        start_chat: rest.contains("**start-chat**"),
        search: rest.contains("**search**"),
    }
}

fn not_bridged(why: &str) -> Reply {
    if why.contains("will retry") {
        // The bot later redacts this and runs the command, or edits it into the final error.
        Reply::Chatter
    } else if ["support encryption", "decrypt", "not trusted"].iter().any(|word| why.contains(word))
    {
        Reply::Blocked(Problem::CannotDecrypt(why.to_owned()))
    } else {
        Reply::Blocked(Problem::NotDelivered(why.to_owned()))
    }
}

/// `[name](url) [v1](url) (date)`, or `[name](url) v1+dev.[hash](url) (date)`.
fn version(rest: &str) -> Reply {
    let parts = || {
        let (program, rest) = rest.split_once("](")?;
        let word = rest.split_once(") ")?.1.split(' ').next()?;
        let version = word.split("](").next()?.replace('[', "");
        let numbered = version.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit());
        (numbered && !program.contains(' '))
            .then(|| Reply::Version { program: program.to_owned(), version })
    };
    parts().unwrap_or(Reply::Unknown)
}

pub(super) fn read_command(name: &str) -> Option<Typed> {
    let command = match name {
        "help" => Command::Help { bare: false },
        "version" => Command::Version,
        "cancel" => Command::Cancel,
        "ping-matrix" => Command::Puppeting,
        "login-matrix" => return Some(Typed::with_credential(Command::Other, 1)),
        "logout-matrix" => Command::Other,
        _ => return None,
    };
    Some(Typed::new(command, 1))
}

pub(super) fn write(command: &Command) -> Option<String> {
    let word = match command {
        Command::Help { .. } => "help",
        Command::Version => "version",
        Command::Cancel => "cancel",
        Command::Puppeting => "ping-matrix",
        _ => return None,
    };
    Some(word.to_owned())
}
