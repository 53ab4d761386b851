//! What there is to do once signed in.

use crate::Field;

/// Which panels and buttons a bridge has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Abilities {
    /// An account can be logged out.
    pub logout: bool,
    /// An account can be signed in again in place.
    pub relogin: bool,
    /// [`Intent::Reconnect`](crate::Intent::Reconnect) works.
    pub reconnect: bool,
    /// It has Discord servers.
    pub guilds: bool,
    /// A chat can be started from an identifier.
    pub start_chat: bool,
    /// People can be found by name.
    pub search: bool,
    /// An empty search lists the contacts.
    pub contacts: bool,
}

impl Abilities {
    pub(crate) const NONE: Self = Self {
        logout: false,
        relogin: false,
        reconnect: false,
        guilds: false,
        start_chat: false,
        search: false,
        contacts: false,
    };
}

/// A Discord server.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Guild {
    /// Its id.
    pub id: String,
    /// Its name, which may be empty.
    pub name: String,
    /// How much of it is bridged.
    pub mode: GuildMode,
}

/// How much of a [`Guild`] is bridged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GuildMode {
    /// No messages.
    Nothing,
    /// Channels that already have a room.
    Existing,
    /// A channel gets a room with its next message.
    Busy,
    /// Every channel gets a room at once.
    Everything,
}

/// A person on the other network.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// The network's id for them.
    pub id: String,
    /// Their name, which may be empty.
    pub name: String,
}

/// A direct chat that is ready to open.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chat {
    /// Who it is with.
    pub contact: Contact,
    /// The room's `https://matrix.to/` link.
    pub url: String,
    /// It did not exist before.
    pub created: bool,
}

impl Chat {
    /// `None` unless `room_id` is a room id. Escapes it, whatever the bridge put there.
    pub(crate) fn new(contact: Contact, room_id: &str, created: bool) -> Option<Self> {
        let id = crate::percent::encode(room_id.strip_prefix('!')?, ":");
        Some(Self { contact, url: ["https://matrix.to/#/!", &id].concat(), created })
    }
}

/// Facts about the bridge.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Details {
    /// The dialect's name, or `provisioning`.
    pub route: &'static str,
    /// The bridge's name and version.
    pub version: Option<String>,
    /// Whether the bridge can send as the user's own Matrix account.
    pub double_puppeting: Option<bool>,
}

/// A command of one kind of bot, drawn as a button or a small form.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Action {
    /// Names it in texts and in `data-action`.
    pub id: &'static str,
    /// What to ask for.
    pub fields: &'static [Field],
    /// Ask before running it.
    pub confirm: bool,
    /// The bot says nothing when it works.
    pub(crate) silent: bool,
}

/// The result of an [`Action`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Done {
    /// The action's id.
    pub action: &'static str,
    /// What the bot said; `None` if it raised no objection to an action that it never confirms.
    pub text: Option<String>,
    /// The entries, if the result is a list.
    pub items: Vec<String>,
}
