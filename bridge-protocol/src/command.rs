//! What a message to the bot means, in any dialect.

use crate::{Action, GuildMode, Secret, Task};

/// The id of the action that stands for [`Command::Select`].
pub(crate) const SELECT: &str = "network";

#[derive(Clone, PartialEq)]
pub(crate) enum Command {
    Status,
    /// Asks for one network's status, and makes it the one that later commands are about.
    Select(String),
    Version,
    /// With `bare`, sent without the prefix: then no bot can take it for an answer.
    Help {
        bare: bool,
    },
    Puppeting,
    /// Lists the login flows and starts none.
    Flows {
        relogin: Option<String>,
    },
    /// `values` fill the flow's opening form, if it has one.
    Login {
        flow: Option<String>,
        relogin: Option<String>,
        values: Vec<Secret>,
    },
    /// Any text that is no command. A bot with a prompt open takes it as the answer.
    Answer(Secret),
    Cancel,
    Logout(String),
    Disconnect,
    Reconnect,
    Guilds,
    Bridge {
        id: String,
        entire: bool,
    },
    SetMode {
        id: String,
        mode: GuildMode,
    },
    Unbridge(String),
    Search {
        account: String,
        query: String,
    },
    Resolve {
        account: String,
        identifier: String,
    },
    StartChat {
        account: String,
        contact: String,
    },
    Run {
        action: &'static Action,
        values: Vec<Secret>,
    },
    /// A command, typed in the chat, whose reply speaks for itself.
    Other,
    /// Text that is no command, sent while no prompt is open.
    Stray,
}

impl Command {
    /// A login typed in the chat.
    pub(crate) fn login(flow: Option<&str>, relogin: Option<&str>) -> Self {
        let (flow, relogin) = (flow.map(str::to_ascii_lowercase), relogin.map(str::to_owned));
        Self::Login { flow, relogin, values: Vec::new() }
    }

    /// Whether it is answered by a login's next step.
    pub(crate) fn advances_login(&self) -> bool {
        matches!(self, Self::Login { .. } | Self::Answer(_))
    }

    /// Whether it only asks after the bridge's own state.
    pub(crate) fn is_query(&self) -> bool {
        matches!(
            self,
            Self::Status | Self::Version | Self::Help { .. } | Self::Puppeting | Self::Flows { .. }
        )
    }

    pub(crate) fn task(&self) -> Task {
        match self {
            Self::Status | Self::Other | Self::Stray => Task::Refresh,
            Self::Select(_) => Task::Action(SELECT),
            Self::Version | Self::Help { .. } | Self::Puppeting | Self::Flows { .. } => {
                Task::Details
            }
            Self::Login { .. } | Self::Answer(_) | Self::Cancel => Task::Login,
            Self::Logout(id) => Task::Logout(id.clone()),
            Self::Disconnect | Self::Reconnect => Task::Reconnect,
            Self::Guilds => Task::Guilds,
            Self::Bridge { id, .. } | Self::SetMode { id, .. } | Self::Unbridge(id) => {
                Task::Guild(id.clone())
            }
            Self::Search { .. } | Self::Resolve { .. } => Task::Search,
            Self::StartChat { contact, .. } => Task::StartChat(contact.clone()),
            Self::Run { action, .. } => Task::Action(action.id),
        }
    }
}

/// A command as read back from the room.
pub(crate) struct Typed {
    pub(crate) command: Command,
    /// How many of its words the transcript may show.
    pub(crate) public_words: usize,
    /// The other words are a credential, and should not stay in the room.
    pub(crate) credential: bool,
}

impl Typed {
    /// Words beyond `public_words` are hidden, in case they are a secret typed in the wrong place.
    pub(crate) fn new(command: Command, public_words: usize) -> Self {
        Self { command, public_words, credential: false }
    }

    pub(crate) fn with_credential(command: Command, public_words: usize) -> Self {
        Self { command, public_words, credential: true }
    }
}
