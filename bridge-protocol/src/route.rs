//! What goes into a route and what comes out of it.

use crate::{Event, GuildMode, Line, Secret, View};

/// The pauses between probes while an account is still connecting, on either route.
pub(crate) const FOLLOW_UPS: [u64; 3] = [2_000, 5_000, 15_000];

/// A way to manage a bridge: through its bot, or through its HTTP API.
pub trait Route {
    /// Takes one input at time `now`. The caller carries out the effects in order.
    fn handle(&mut self, now: u64, input: Input) -> Vec<Effect>;

    /// When to pass [`Input::Tick`]. `None` while nothing is awaited.
    fn deadline(&self) -> Option<u64>;

    /// What to draw, as of the last input.
    fn view(&self) -> View;

    /// The newest lines of the conversation, newest first, with no secret in them.
    fn transcript(&self) -> Vec<Line>;
}

/// Something that happened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// Starts the route: the room's recent events, oldest first, or none if they cannot be had.
    History(Vec<Event>),
    /// A live event.
    Event(Event),
    /// The user asked for something.
    Intent(Intent),
    /// The outcome of [`Effect::Send`]: the event's id, or why it was not sent.
    Sent {
        /// The effect's ticket.
        ticket: u64,
        /// The event id, or the host's error message.
        result: Result<String, String>,
    },
    /// The outcome of [`Effect::Redact`].
    Redacted {
        /// The effect's event id.
        event_id: String,
        /// Whether the event is gone.
        removed: bool,
    },
    /// The outcome of [`Effect::OpenId`]: the token, or `None` if it was refused.
    OpenId(Option<Secret>),
    /// The outcome of [`Effect::Http`].
    Http {
        /// The effect's ticket.
        ticket: u64,
        /// The status and body, or `None` if no response came.
        response: Option<(u16, Secret)>,
    },
    /// The deadline has passed.
    Tick,
}

/// Something that the user asks for. One that makes no sense in the current [`View`] is ignored.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Intent {
    /// Ask for the status again.
    Refresh,
    /// The page is visible again: refresh, unless that was done a moment ago.
    Returned,
    /// Begin a login.
    Login {
        /// A [`Flow::id`](crate::Flow::id).
        flow: String,
        /// The account to sign in again, if it is not a new one.
        relogin: Option<String>,
    },
    /// Answer the current step: one value per field, or the one pasted text of a cookies step.
    Submit(Vec<Secret>),
    /// End the login, or close a failed one.
    Cancel,
    /// Start the same login over, or cancel it if its flow is not known.
    Restart,
    /// Drop the connection and make a new one.
    Reconnect,
    /// Log this account out.
    Logout(String),
    /// List the Discord servers, and again after each change.
    ListGuilds,
    /// Bridge a server, change its mode, or with `None` unbridge it and remove its rooms.
    SetGuild {
        /// A [`Guild::id`](crate::Guild::id).
        id: String,
        /// The mode wanted.
        mode: Option<GuildMode>,
    },
    /// Look for people by name, or by identifier. An empty query lists contacts where possible.
    Search {
        /// The account to search with.
        account: String,
        /// A name, phone number or username.
        query: String,
    },
    /// Open a direct chat.
    StartChat {
        /// The account to chat from.
        account: String,
        /// A [`Contact::id`](crate::Contact::id), phone number or username.
        contact: String,
    },
    /// Fetch the [`Details`](crate::Details).
    Details,
    /// Run one of [`View::actions`].
    Run {
        /// An [`Action::id`](crate::Action::id).
        action: String,
        /// One value per field.
        values: Vec<Secret>,
    },
    /// Redact the secrets that [`Exposure::Removable`](crate::Exposure::Removable) warns of.
    RemoveSecrets,
    /// Stop warning of the secrets now in the room.
    DismissExposure,
    /// Clear [`View::problem`] (unless it explains the status) and the last results.
    Dismiss,
}

/// Something for the caller to do.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Effect {
    /// Send an `m.text` message to the bot's room, and answer with [`Input::Sent`].
    Send {
        /// Names this send in the answer.
        ticket: u64,
        /// The message's whole body.
        body: Secret,
    },
    /// Redact the user's own message if the host allows, and answer with [`Input::Redacted`].
    Redact {
        /// The message that holds a secret.
        event_id: String,
    },
    /// Ask the host for an OpenID token, and answer with [`Input::OpenId`].
    OpenId,
    /// Make a request, and answer with [`Input::Http`].
    Http(HttpRequest),
    /// The request with this ticket is no longer wanted, and needs no answer.
    Abort(u64),
}

/// A call to the provisioning API.
#[derive(Clone, Debug, PartialEq)]
pub struct HttpRequest {
    /// Names this request in the answer.
    pub ticket: u64,
    /// The whole URL.
    pub url: String,
    /// The value of the `Authorization` header.
    pub authorization: Secret,
    /// A JSON body to `POST`; with `None` the method is `GET`.
    pub body: Option<Secret>,
}
