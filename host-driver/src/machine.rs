//! The host's end of the protocol.

mod calls;
mod handshake;
mod openid;
mod reads;
mod sends;
mod timeline;

use serde_json::Value;
use widget_api::{Action, Api, Capability, Message, object};

use crate::policy::RateLimit;
pub use calls::{Call, RoomError};
use calls::{OpenCall, Purpose};
use handshake::Handshake;
use openid::Consent;
use timeline::Timeline;

const TOO_FAST: &str = "Too many requests: wait a moment";
const OTHER_ROOM: &str = "This widget has access to its own room only";

/// Whom a [`Host`] serves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// The id in every message to and from the widget.
    pub widget_id: String,
    /// The DM: the only room that the widget can reach.
    pub room_id: String,
    /// The user.
    pub user_id: String,
    /// The bot's Matrix user id.
    pub bot_id: String,
    /// Whether the room can redact.
    pub can_redact: bool,
    /// Whether the catalog allows this widget OpenID tokens, and the room can get them.
    pub open_id: bool,
    /// The theme's name.
    pub theme: String,
    /// The language's BCP 47 tag.
    pub language: String,
}

impl Config {
    /// Events from `/sync` name no room.
    pub(crate) fn is_room_of(&self, event: &Value) -> bool {
        event["room_id"].is_null() || event["room_id"] == self.room_id
    }
}

/// What drives a [`Host`].
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// A new frame is loading the widget: at first, and at each retry.
    Start,
    /// The frame's `load` event.
    FrameLoaded,
    /// A message from the widget, whose origin and window the transport has checked.
    Message(Value),
    /// A live event of the room, in client format. Membership changes must come this way too.
    Room(Value),
    /// The outcome of an [`Effect::Call`].
    Done {
        /// The call's number.
        id: u64,
        /// What [`Call`] says that it gives.
        result: Result<Value, RoomError>,
    },
    /// The theme changed.
    Theme(String),
    /// The language changed.
    Language(String),
    /// The time given by [`Host::deadline`] has come.
    Tick,
}

/// What a [`Host`] wants done.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Post this message to the widget.
    Post(Value),
    /// Do this, and report with [`Input::Done`].
    Call {
        /// The number to report with.
        id: u64,
        /// What to do.
        call: Call,
    },
    /// Show this to the user.
    Status(Status),
}

/// How the widget is doing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// The frame is loading, or the handshake is under way.
    Loading,
    /// The handshake is complete.
    Ready,
    /// The widget did not complete the handshake in 20 seconds. It still may: offer a retry.
    TimedOut,
    /// The room's members could not be read, so nothing passes. Offer a retry.
    RoomFailed,
    /// This user is in the DM, or invited to it. Nothing passes any more: remove the frame.
    ThirdMember(String),
}

/// The host's end of the protocol, for one widget in one DM: a state machine without clock or I/O.
///
/// Times are milliseconds on any clock.
#[derive(Debug)]
pub struct Host {
    config: Config,
    status: Option<Status>,
    handshake: Handshake,
    grants: Vec<Capability>,
    timeline: Timeline,
    consent: Consent,
    calls: Vec<OpenCall>,
    sends: RateLimit,
    lookups: RateLimit,
    counter: u64,
    now: u64,
    effects: Vec<Effect>,
}

impl Host {
    /// A host that waits for [`Input::Start`].
    pub fn new(config: Config) -> Self {
        Self {
            config,
            status: None,
            handshake: Handshake::default(),
            grants: Vec::new(),
            timeline: Timeline::default(),
            consent: Consent::default(),
            calls: Vec::new(),
            sends: RateLimit::sends(),
            lookups: RateLimit::lookups(),
            counter: 0,
            now: 0,
            effects: Vec::new(),
        }
    }

    /// The configuration, with the theme and language as they are now.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Takes one input and returns what follows from it, in order.
    pub fn handle(&mut self, now: u64, input: Input) -> Vec<Effect> {
        self.now = now;
        match input {
            _ if self.is_closed() => {}
            Input::Start => self.start(),
            Input::FrameLoaded => self.on_frame_loaded(),
            Input::Message(message) => self.receive(message),
            Input::Room(event) => self.on_event(&event),
            Input::Done { id, result } => self.on_done(id, result),
            Input::Theme(name) => {
                self.config.theme = name;
                self.push_theme();
            }
            Input::Language(tag) => {
                self.config.language = tag;
                self.push_language();
            }
            Input::Tick => {
                self.expire_calls();
                self.expire_handshake();
            }
        }
        std::mem::take(&mut self.effects)
    }

    /// When to give [`Input::Tick`]. An idle host has no deadline.
    pub fn deadline(&self) -> Option<u64> {
        let calls = self.calls.iter().filter_map(|call| call.deadline);
        calls.chain(self.handshake.deadline).min().filter(|_| !self.is_closed())
    }

    fn is_closed(&self) -> bool {
        matches!(self.status, Some(Status::ThirdMember(_)))
    }

    fn is_ready(&self) -> bool {
        self.status == Some(Status::Ready)
    }

    fn receive(&mut self, message: Value) {
        let Some(message) = Message::from_json(message) else {
            return;
        };
        match (message.api, &message.response) {
            _ if message.widget_id != self.config.widget_id => {}
            (Api::FromWidget, None) => self.serve(message),
            (Api::ToWidget, Some(_)) => self.on_reply(&message),
            _ => {}
        }
    }

    fn serve(&mut self, request: Message) {
        let handler = match request.action {
            Action::SupportedVersions => return self.reply(request, handshake::versions()),
            Action::ContentLoaded => {
                self.reply(request, object([]));
                return self.on_content_loaded();
            }
            Action::RequestCapabilities => Self::grant_more,
            Action::SendEvent => Self::send,
            Action::ReadEvents => Self::read,
            Action::GetOpenId => Self::get_open_id,
            _ => return self.refuse(request, "This host does not support that action"),
        };
        if self.is_ready() {
            handler(self, request);
        } else {
            self.refuse(request, "Capabilities have not been negotiated yet");
        }
    }

    fn next_id(&mut self) -> u64 {
        self.counter += 1;
        self.counter
    }

    /// Posts a request to the widget and returns its number.
    fn push(&mut self, action: Action, data: Value) -> u64 {
        let id = self.next_id();
        let (api, widget_id) = (Api::ToWidget, self.config.widget_id.clone());
        let request =
            Message { api, widget_id, request_id: id.to_string(), action, data, response: None };
        self.effects.push(Effect::Post(request.into_json()));
        id
    }

    fn push_theme(&mut self) {
        if self.is_ready() {
            self.push(Action::ThemeChange, object([("name", self.config.theme.as_str().into())]));
        }
    }

    fn push_language(&mut self) {
        if self.is_ready() {
            self.push(
                Action::LanguageChange,
                object([("lang", self.config.language.as_str().into())]),
            );
        }
    }

    fn reply(&mut self, request: Message, response: Value) {
        self.effects.push(Effect::Post(request.reply(response)));
    }

    fn refuse(&mut self, request: Message, reason: &str) {
        self.effects.push(Effect::Post(request.refuse(reason)));
    }

    fn set_status(&mut self, status: Status) {
        if self.status.as_ref() != Some(&status) {
            self.status = Some(status.clone());
            self.effects.push(Effect::Status(status));
        }
    }
}
