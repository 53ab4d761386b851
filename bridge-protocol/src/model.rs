//! The one model that every bot is shown through.

mod account;
mod login;
mod panels;
mod problem;
mod transcript;

pub use account::{Account, Health, Status};
pub(crate) use login::is_asked_again;
pub use login::{Field, FieldKind, Flow, Login, Step, Unsupported};
pub use panels::{Abilities, Action, Chat, Contact, Details, Done, Guild, GuildMode};
pub use problem::Problem;
pub use transcript::{Exposure, Line, LineBody};

/// Everything to draw but the transcript.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// The overall state.
    pub status: Status,
    /// When the bridge last said how the accounts stand.
    pub checked_at: Option<u64>,
    /// False while the accounts are only what history last showed.
    pub confirmed: bool,
    /// The network's name, if the bridge has given it.
    pub network: Option<String>,
    /// The linked accounts, in a stable order.
    pub accounts: Vec<Account>,
    /// The ways to log in, those that need no second screen first.
    pub flows: Vec<Flow>,
    /// Whether one more account may be linked.
    pub can_add: bool,
    /// The login in progress, or the one that has just failed.
    pub login: Option<Login>,
    /// What went wrong outside a login. Always present when the status is unreachable.
    pub problem: Option<Problem>,
    /// What the bridge is being waited on for.
    pub busy: Option<Task>,
    /// Nothing can be sent until then, since the bot would take it for an answer.
    pub paused_until: Option<u64>,
    /// Which panels and buttons this bridge has.
    pub abilities: Abilities,
    /// The Discord servers by name, once listed.
    pub guilds: Option<Vec<Guild>>,
    /// What the last search found.
    pub contacts: Option<Vec<Contact>>,
    /// The chat that was just opened.
    pub chat: Option<Chat>,
    /// Facts about the bridge, once fetched.
    pub details: Details,
    /// Commands of this bot alone, each a button or a small form.
    pub actions: &'static [Action],
    /// The result of the last action.
    pub done: Option<Done>,
    /// A secret that is still in the room.
    pub exposure: Option<Exposure>,
}

/// What a [`View`] is waiting for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Task {
    /// The status.
    Refresh,
    /// The next step of a login, or its cancellation.
    Login,
    /// A new connection.
    Reconnect,
    /// The logout of this account.
    Logout(String),
    /// The list of servers.
    Guilds,
    /// A change to this server.
    Guild(String),
    /// Search results.
    Search,
    /// A chat with this contact.
    StartChat(String),
    /// The details, or the login flows.
    Details,
    /// The action with this id.
    Action(&'static str),
}

impl View {
    /// A report for a bug tracker, in English. It holds no name, id or text from the bot's replies
    /// but the bridge's version.
    pub fn diagnostics(&self) -> String {
        let health: Vec<_> = self.accounts.iter().map(|account| account.health.code()).collect();
        let problem = self.login.as_ref().and_then(|login| login.problem.as_ref());
        let rows = [
            ("widgets", env!("CARGO_PKG_VERSION")),
            ("route", self.details.route),
            ("bridge", self.details.version.as_deref().unwrap_or("unknown")),
            ("status", self.status.code()),
            ("confirmed", if self.confirmed { "yes" } else { "no" }),
            ("accounts", &if health.is_empty() { "none".to_owned() } else { health.join(", ") }),
            (
                "double puppeting",
                self.details.double_puppeting.map_or("unknown", |on| if on { "on" } else { "off" }),
            ),
            ("problem", problem.or(self.problem.as_ref()).map_or("none", Problem::code)),
        ];
        rows.iter().flat_map(|&(name, value)| [name, ": ", value, "\n"]).collect()
    }
}

/// Inserts `item` in order of name, whatever its case, then of id. Bots list in random order.
pub(crate) fn insert_sorted<T>(list: &mut Vec<T>, item: T, key: fn(&T) -> (&str, &str)) {
    let folded = |item: &T| {
        let (name, id) = key(item);
        [&name.to_ascii_lowercase(), "\0", id].concat()
    };
    let own = folded(&item);
    list.insert(list.partition_point(|other| folded(other) <= own), item);
}
