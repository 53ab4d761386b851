//! The loop that joins the widget protocol to a bridge's route. It needs no browser.

use std::mem::take;

use bridge_protocol::{
    self as protocol, ChatRoute, HttpRequest, Intent, Line, Route, Secret, Status, View,
};
use serde_json::Value;
use widget_api::{Answer, Capability, Error, Event, Request};

use crate::{Bridge, Settings};

/// How many events to read at the start: more than any login takes.
const HISTORY: u32 = 100;
/// How many live events are kept while that read is open.
const BACKLOG: usize = 1000;

/// What drives a [`Session`].
#[derive(Debug)]
pub enum Input {
    /// What the widget's end of the protocol reports.
    Host(Event),
    /// The user asked for something.
    Intent(Intent),
    /// The outcome of [`Effect::Http`].
    Http {
        /// The request's ticket.
        ticket: u64,
        /// The status and body, or `None` if no response came.
        response: Option<(u16, Secret)>,
    },
    /// The user chose the bot over the provisioning API.
    UseBot,
    /// The deadline has passed.
    Tick,
}

/// What a [`Session`] wants done.
#[derive(Debug, PartialEq)]
pub enum Effect {
    /// Pass this to the widget's end of the protocol.
    Request {
        /// Comes back in [`Event::Done`].
        id: u64,
        /// What is asked of the host.
        request: Request,
    },
    /// Call the provisioning API, and answer with [`Input::Http`].
    Http(HttpRequest),
    /// Give up the call with this ticket.
    Abort(u64),
}

/// How things stand with the client that shows the widget.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Link {
    /// It has not spoken yet.
    #[default]
    Connecting,
    /// It is deciding on the capabilities, perhaps in a dialog.
    AwaitingApproval,
    /// It did not answer in time. It still may.
    Silent,
    /// It has decided, and withheld these capabilities.
    Ready(Vec<Capability>),
}

/// Why a request was made.
enum Purpose {
    History,
    Send(u64),
    Redact(String),
    OpenId,
}

enum Phase {
    /// The host has not granted what the route needs.
    Waiting,
    /// History is being read. Holds the live events since.
    Reading(Vec<protocol::Event>),
    Running,
}

/// One widget's conversation with its host and its bridge, as a pure state machine.
pub struct Session {
    bridge: Bridge,
    settings: Settings,
    route: Box<dyn Route>,
    link: Link,
    phase: Phase,
    open: Vec<(u64, Purpose)>,
    last_id: u64,
    effects: Vec<Effect>,
}

impl Session {
    /// A session that begins once the host reports [`Event::Ready`].
    pub fn new(bridge: Bridge, settings: Settings, now: u64) -> Self {
        Self {
            route: route(bridge, &settings, now),
            bridge,
            settings,
            link: Link::Connecting,
            phase: Phase::Waiting,
            open: Vec::new(),
            last_id: 0,
            effects: Vec::new(),
        }
    }

    /// What to ask the host for.
    pub fn capabilities(&self) -> Vec<Capability> {
        Capability::bot_chat(&self.settings.room_id)
    }

    /// Takes one input at time `now`. The caller carries out the effects in order.
    pub fn handle(&mut self, now: u64, input: Input) -> Vec<Effect> {
        match input {
            Input::Host(event) => self.on_host(now, event),
            Input::Intent(intent) => self.drive(now, protocol::Input::Intent(intent)),
            Input::Http { ticket, response } => {
                self.drive(now, protocol::Input::Http { ticket, response });
            }
            Input::UseBot => self.use_bot(now),
            Input::Tick => self.drive(now, protocol::Input::Tick),
        }
        take(&mut self.effects)
    }

    /// When to pass [`Input::Tick`].
    pub fn deadline(&self) -> Option<u64> {
        let running = matches!(self.phase, Phase::Running);
        self.route.deadline().filter(|_| running)
    }

    /// What to draw.
    pub fn view(&self) -> View {
        let mut view = self.route.view();
        let decided = matches!(self.link, Link::Silent | Link::Ready(_));
        if decided && matches!(self.phase, Phase::Waiting) {
            view.status = Status::Unreachable;
        }
        view
    }

    /// How things stand with the host.
    pub fn link(&self) -> &Link {
        &self.link
    }

    /// The conversation, newest first.
    pub fn transcript(&self) -> Vec<Line> {
        self.route.transcript()
    }

    fn on_host(&mut self, now: u64, event: Event) {
        match event {
            Event::AwaitingApproval => self.link = Link::AwaitingApproval,
            Event::HandshakeTimedOut => self.link = Link::Silent,
            Event::Ready { missing } => {
                self.link = Link::Ready(missing);
                self.begin(now);
            }
            Event::Room(event) => self.on_room_event(now, &event),
            Event::State(events) => {
                for event in &events {
                    self.on_room_event(now, event);
                }
            }
            Event::Visibility(true) => self.drive(now, protocol::Input::Intent(Intent::Returned)),
            Event::Done { id, result } => self.on_done(now, id, result),
            Event::Theme(_) | Event::Language(_) | Event::Visibility(false) => {}
        }
    }

    fn begin(&mut self, now: u64) {
        let (Link::Ready(missing), Phase::Waiting) = (&self.link, &self.phase) else {
            return;
        };
        if self.settings.provisioning_url.is_some() {
            self.run(now, Vec::new());
        } else if !missing.contains(&Capability::send_message("m.text"))
            && !missing.contains(&Capability::receive_message("m.notice"))
        {
            self.phase = Phase::Reading(Vec::new());
            self.ask(Purpose::History, Request::History(HISTORY));
        }
    }

    fn use_bot(&mut self, now: u64) {
        if self.settings.provisioning_url.take().is_some() {
            self.route = route(self.bridge, &self.settings, now);
            self.open.clear();
            self.phase = Phase::Waiting;
            self.begin(now);
        }
    }

    fn read(&self, event: &Value) -> Option<protocol::Event> {
        protocol::Event::from_json(event, &self.settings.bot_id, &self.settings.user_id)
    }

    fn on_room_event(&mut self, now: u64, event: &Value) {
        let Some(event) = self.read(event) else {
            return;
        };
        let Phase::Reading(backlog) = &mut self.phase else {
            return self.drive(now, protocol::Input::Event(event));
        };
        if backlog.len() == BACKLOG {
            backlog.remove(0);
        }
        backlog.push(event);
    }

    fn on_done(&mut self, now: u64, id: u64, result: Result<Answer, Error>) {
        let Some(at) = self.open.iter().position(|(open, _)| *open == id) else {
            return;
        };
        let input = match (self.open.swap_remove(at).1, result) {
            (Purpose::History, Ok(Answer::History(events))) => {
                let events = events.iter().filter_map(|event| self.read(event));
                return self.run(now, events.collect());
            }
            (Purpose::History, _) => return self.run(now, Vec::new()),
            (Purpose::Send(ticket), Ok(Answer::Sent(event_id))) => {
                protocol::Input::Sent { ticket, result: Ok(event_id) }
            }
            // The message may still land, so the route's own deadline decides.
            (Purpose::Send(_), Ok(_) | Err(Error::TimedOut)) => return,
            (Purpose::Send(ticket), Err(error)) => {
                protocol::Input::Sent { ticket, result: Err(error.to_string()) }
            }
            (Purpose::Redact(event_id), result) => {
                protocol::Input::Redacted { event_id, removed: result.is_ok() }
            }
            (Purpose::OpenId, Ok(Answer::OpenId(token))) => {
                protocol::Input::OpenId(Some(Secret::new(token.access_token)))
            }
            (Purpose::OpenId, _) => protocol::Input::OpenId(None),
        };
        self.drive(now, input);
    }

    /// Starts the route. What came live meanwhile is replayed with the history, so that nothing in
    /// it is taken for the reply to the first probe.
    fn run(&mut self, now: u64, mut history: Vec<protocol::Event>) {
        if let Phase::Reading(backlog) = std::mem::replace(&mut self.phase, Phase::Running) {
            for event in backlog {
                if !history.iter().any(|known| known.id == event.id) {
                    history.push(event);
                }
            }
        }
        self.drive(now, protocol::Input::History(history));
    }

    fn drive(&mut self, now: u64, input: protocol::Input) {
        if !matches!(self.phase, Phase::Running) {
            return;
        }
        for effect in self.route.handle(now, input) {
            match effect {
                protocol::Effect::Send { ticket, body } => {
                    self.ask(Purpose::Send(ticket), Request::text(body.expose()));
                }
                protocol::Effect::Redact { event_id } => {
                    self.ask(Purpose::Redact(event_id.clone()), Request::Redact(event_id));
                }
                protocol::Effect::OpenId => self.ask(Purpose::OpenId, Request::OpenId),
                protocol::Effect::Http(request) => self.effects.push(Effect::Http(request)),
                protocol::Effect::Abort(ticket) => self.effects.push(Effect::Abort(ticket)),
                _ => {}
            }
        }
    }

    fn ask(&mut self, purpose: Purpose, request: Request) {
        self.last_id += 1;
        let id = self.last_id;
        self.open.push((id, purpose));
        self.effects.push(Effect::Request { id, request });
    }
}

fn route(bridge: Bridge, settings: &Settings, now: u64) -> Box<dyn Route> {
    match (bridge.api_route, &settings.provisioning_url) {
        (Some(api_route), Some(url)) => api_route(url, &settings.user_id),
        _ => Box::new(ChatRoute::new(bridge.dialect, &settings.prefix, &settings.user_id, now)),
    }
}
