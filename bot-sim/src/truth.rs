//! A bot's real state, to compare with what a widget shows.

/// What is really so, whatever the bot has said.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Truth {
    /// The linked accounts, oldest first.
    pub accounts: Vec<Account>,
    /// The question that would swallow the next message that is not a command.
    pub prompt: Option<Prompt>,
    /// The QR payloads, pairing codes and emoji that the phone could use now, oldest first.
    /// A wait with nothing to show is an empty string.
    pub shown: Vec<String>,
    /// Every text that was taken as an answer.
    pub answers: Vec<String>,
    /// Every command that was run, with its arguments and without the prefix.
    pub commands: Vec<String>,
    /// Every QR payload and pairing code that was ever issued.
    pub secrets: Vec<String>,
    /// The Discord account's servers.
    pub guilds: Vec<Guild>,
}

/// An account on the other network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Account {
    /// The id that commands take. For IRC, the server.
    pub id: String,
    /// The name, before Markdown alters it.
    pub name: String,
    /// Whether it works.
    pub health: Health,
}

/// Whether an account works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Health {
    /// Messages flow.
    Connected,
    /// The credentials are held, but there is no connection.
    Down,
    /// The network no longer accepts the credentials.
    BadCredentials,
}

/// A question that the bot is waiting on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prompt {
    /// What is asked for.
    pub name: String,
    /// An answer that it accepts.
    pub answer: String,
}

impl Prompt {
    pub(crate) fn new(name: &str, answer: &str) -> Self {
        Self { name: name.into(), answer: answer.into() }
    }
}

/// A Discord server.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guild {
    /// Its snowflake.
    pub id: String,
    /// Its name, which may be empty or repeated.
    pub name: String,
    /// `nothing`, `if-portal-exists`, `create-on-message` or `everything`.
    pub mode: &'static str,
}
