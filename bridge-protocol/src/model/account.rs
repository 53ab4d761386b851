/// The overall state of a bridge for this user.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    /// Not known yet.
    #[default]
    Checking,
    /// No account is linked.
    Disconnected,
    /// A login is in progress.
    SigningIn,
    /// Every account works.
    Connected,
    /// Some account needs attention.
    Degraded,
    /// The bridge does not answer, or refuses to.
    Unreachable,
}

impl Status {
    /// The name used in `data-status`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Checking => "checking",
            Self::Disconnected => "disconnected",
            Self::SigningIn => "signing-in",
            Self::Connected => "connected",
            Self::Degraded => "degraded",
            Self::Unreachable => "unreachable",
        }
    }

    pub(crate) fn of(accounts: &[Account]) -> Self {
        if accounts.is_empty() {
            Self::Disconnected
        } else if accounts.iter().any(|account| account.health.needs_attention()) {
            Self::Degraded
        } else {
            Self::Connected
        }
    }
}

/// An account on the other network.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Account {
    /// The bridge's id for it.
    pub id: String,
    /// Its name, which may be empty.
    pub name: String,
    /// Whether it works.
    pub health: Health,
    /// The bridge's own words on what is wrong.
    pub note: Option<String>,
}

impl Account {
    pub(crate) fn new(id: &str, name: &str, health: Health) -> Self {
        Self { id: id.to_owned(), name: name.to_owned(), health, note: None }
    }

    /// Keeps what an earlier sighting of this account told and this one leaves out.
    pub(crate) fn inherit(&mut self, old: &Self) {
        let is_anonymous = self.name.is_empty() && self.id.is_empty();
        if self.id.is_empty() && (is_anonymous || self.name == old.name) {
            self.id.clone_from(&old.id);
            self.name.clone_from(&old.name);
        }
        if self.health == old.health && self.note.is_none() {
            self.note.clone_from(&old.note);
        }
    }
}

/// Whether an [`Account`] works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Health {
    /// Messages flow.
    Connected,
    /// The bridge is connecting.
    Connecting,
    /// Linked; the bridge does not say more.
    Linked,
    /// The connection is lost, or does not come up.
    Dropped,
    /// The credentials are stored, but no connection is open.
    Offline,
    /// The network no longer accepts the login: sign in again.
    SignedOut,
    /// Any other error.
    Failing,
}

impl Health {
    /// Whether the user should do something about it.
    pub fn needs_attention(self) -> bool {
        !matches!(self, Self::Connected | Self::Connecting | Self::Linked)
    }

    /// A stable name, for styles and reports.
    pub fn code(self) -> &'static str {
        match self {
            Self::Connected => "connected",
            Self::Connecting => "connecting",
            Self::Linked => "linked",
            Self::Dropped => "dropped",
            Self::Offline => "offline",
            Self::SignedOut => "signed-out",
            Self::Failing => "failing",
        }
    }

    /// Reads a bridgev2 `state_event`.
    pub(crate) fn from_state(state: &str) -> Self {
        match state {
            "" => Self::Linked,
            "CONNECTED" | "BACKFILLING" => Self::Connected,
            "CONNECTING" | "STARTING" => Self::Connecting,
            "TRANSIENT_DISCONNECT" => Self::Dropped,
            "BAD_CREDENTIALS" | "LOGGED_OUT" => Self::SignedOut,
            _ => Self::Failing,
        }
    }
}
