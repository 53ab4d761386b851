//! The widget's end of the protocol.

mod handshake;
mod history;
mod pushes;
mod requests;

use serde_json::Value;

use crate::{Action, Api, Capability, Error, Event, Message, Request};
use handshake::Handshake;
use history::Reading;
use pushes::Seen;
use requests::{Pending, Purpose};

/// How long either end waits for a reply, by the protocol's convention.
const REPLY_TIMEOUT: u64 = 10_000;
/// How long a person may take over a dialog.
const DIALOG_TIMEOUT: u64 = 300_000;

/// What drives a [`Widget`].
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// The widget listens, and its page has loaded. Give this once, after any [`Input::Early`].
    Start,
    /// A message from the host, whose origin and window the transport has checked.
    Message(Value),
    /// A message that the boot script caught before the widget ran.
    Early {
        /// The message.
        message: Value,
        /// How many milliseconds ago it arrived.
        age: u64,
        /// Whether the boot script has replied to it.
        answered: bool,
    },
    /// A request to the host.
    Request {
        /// Any number not in use by an open request. [`Event::Done`] carries it back.
        id: u64,
        /// What is asked.
        request: Request,
    },
    /// The time given by [`Widget::deadline`] has come.
    Tick,
}

/// What a [`Widget`] wants done.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Post this message to the host.
    Post(Value),
    /// Tell the widget's own code.
    Event(Event),
}

/// The widget's end of the protocol, for one room: a state machine without clock or I/O.
///
/// Times are milliseconds on any clock that does not start again when the page reloads.
#[derive(Debug)]
pub struct Widget {
    widget_id: String,
    room_id: String,
    handshake: Handshake,
    pending: Vec<Pending>,
    readings: Vec<Reading>,
    seen: Seen,
    posted: u64,
    now: u64,
    effects: Vec<Effect>,
}

impl Widget {
    /// A widget that will ask for `capabilities`.
    pub fn new(widget_id: &str, room_id: &str, capabilities: Vec<Capability>) -> Self {
        Self {
            widget_id: widget_id.to_owned(),
            room_id: room_id.to_owned(),
            handshake: Handshake::new(capabilities),
            pending: Vec::new(),
            readings: Vec::new(),
            seen: Seen::default(),
            posted: 0,
            now: 0,
            effects: Vec::new(),
        }
    }

    /// Takes one input and returns what follows from it, in order.
    pub fn handle(&mut self, now: u64, input: Input) -> Vec<Effect> {
        self.now = now;
        match input {
            Input::Start => self.start(),
            Input::Message(message) => self.receive(message, 0, false),
            Input::Early { message, age, answered } => self.receive(message, age, answered),
            Input::Request { id, request } => self.request(id, request),
            Input::Tick => self.expire(),
        }
        self.advance_handshake();
        std::mem::take(&mut self.effects)
    }

    /// When to give [`Input::Tick`]. An idle widget has no deadline.
    pub fn deadline(&self) -> Option<u64> {
        self.pending.iter().map(|pending| pending.deadline).chain(self.handshake.deadline()).min()
    }

    fn receive(&mut self, message: Value, age: u64, answered: bool) {
        let Some(message) = Message::from_json(message) else {
            return;
        };
        match (message.api, &message.response) {
            _ if message.widget_id != self.widget_id => {}
            (Api::ToWidget, None) => self.on_push(message, age, answered),
            (Api::FromWidget, Some(_)) => self.on_reply(message),
            _ => {}
        }
    }

    fn expire(&mut self) {
        while let Some(at) = self.pending.iter().position(|pending| pending.deadline <= self.now) {
            let pending = self.pending.remove(at);
            self.settle(pending, Err(Error::TimedOut));
        }
    }

    /// Posts a request and returns its id on the wire.
    fn post(&mut self, action: Action, data: Value) -> String {
        self.posted += 1;
        // The time keeps a reply meant for the page before a reload from matching a new request.
        let mut request_id = self.now.to_string();
        request_id.push('-');
        request_id.push_str(&self.posted.to_string());
        let message = Message {
            api: Api::FromWidget,
            widget_id: self.widget_id.clone(),
            request_id: request_id.clone(),
            action,
            data,
            response: None,
        };
        self.effects.push(Effect::Post(message.into_json()));
        request_id
    }

    fn emit(&mut self, event: Event) {
        self.effects.push(Effect::Event(event));
    }

    /// Whether a value is an event of this widget's room.
    fn is_ours(&self, event: &Value) -> bool {
        let room = &event["room_id"];
        event["type"].is_string()
            && event["sender"].is_string()
            && event["content"].is_object()
            && (room.is_null() || room.as_str() == Some(&self.room_id))
    }
}

fn items(list: Option<&mut Value>) -> Option<Vec<Value>> {
    list?.as_array_mut().map(std::mem::take)
}
