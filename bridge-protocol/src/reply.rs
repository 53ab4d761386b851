//! What a message from the bot means, in any dialect.

use crate::command::Command;
use crate::{Account, Chat, Contact, Field, Flow, Guild, Health, Problem, Secret, Unsupported};

#[derive(Debug, PartialEq)]
pub(crate) enum Reply {
    /// Text that the dialect does not know.
    Unknown,
    /// Known text that changes nothing.
    Chatter,

    /// Every linked account.
    Accounts(Vec<Account>),
    /// The rest of a list that was split over messages.
    MoreAccounts(Vec<Account>),
    /// One account's health, unasked. `who` is its name or id.
    State {
        who: String,
        health: Health,
        note: Option<String>,
    },
    /// Something happened to the accounts; only a probe can say what.
    Changed,
    LoggedOut,
    Disconnected,
    Reconnected,

    Welcome {
        network: String,
    },
    Help {
        prefix: String,
        start_chat: bool,
        search: bool,
    },
    Version {
        program: String,
        version: String,
    },
    Puppeting(bool),
    Flows(Vec<Flow>),

    Prompt(Field),
    /// A prompt in the bot's own words, which are its instructions.
    Question(Field),
    Cookies {
        url: String,
        keys: Vec<String>,
    },
    Code(Secret),
    Emoji(String),
    Unsupported(Unsupported),
    /// The answer was refused, and the same prompt is still open.
    Invalid(Problem),
    /// The answer was refused, and the prompt will be sent again.
    Retry(Problem),
    /// The login worked. The account is given where the bot can only have one.
    LoggedIn(Option<Account>),
    /// The login that was just started or answered is over.
    LoginFailed(Problem),
    /// A login that was waiting is over. It may be one that was cancelled long ago.
    WaitFailed(Problem),
    /// A cancelled login's last word.
    WaitStopped,
    /// The credentials were taken, and dropped when the connection failed.
    ConnectFailed(Problem),
    /// The reply to `cancel`, and whether there was something to cancel.
    Cancelled(bool),

    Guilds(Vec<Guild>),
    GuildChanged,
    Contacts(Vec<Contact>),
    Chat(Chat),
    /// An action worked. Holds its result, if that is a list.
    Done(Vec<String>),

    UnknownCommand,
    LoginRequired,
    /// The bot will not take any command.
    Blocked(Problem),
    /// One command did not work.
    Failed(Problem),
}

impl Reply {
    /// Whether this ends the wait for `command`. A login's steps are judged by the attempt.
    pub(crate) fn answers(&self, command: &Command) -> bool {
        use Command as C;
        match (self, command) {
            (Self::Blocked(_), _)
            | (Self::Accounts(_), C::Status | C::Select(_))
            | (Self::Version { .. }, C::Version)
            | (Self::Help { .. }, C::Help { .. })
            | (Self::Puppeting(_), C::Puppeting)
            | (Self::Flows(_) | Self::LoginFailed(_), C::Flows { .. })
            | (Self::Cancelled(_), C::Cancel)
            | (Self::LoggedOut, C::Logout(_))
            | (Self::Disconnected, C::Disconnect)
            | (Self::Reconnected, C::Reconnect)
            | (Self::Guilds(_), C::Guilds)
            | (Self::GuildChanged, C::Bridge { .. } | C::SetMode { .. } | C::Unbridge(_))
            | (Self::Contacts(_), C::Search { .. } | C::Resolve { .. } | C::StartChat { .. })
            | (Self::Chat(_), C::StartChat { .. })
            | (Self::Done(_), C::Run { .. }) => true,
            (Self::LoginRequired, _) => !matches!(command, C::Status) && !command.advances_login(),
            (Self::Failed(_), _) => !command.is_query() && !command.advances_login(),
            _ => false,
        }
    }
}
