//! A chat route, a room that remembers its events, and a clock.

use bridge_protocol::dialect::Dialect;
use bridge_protocol::{
    ChatRoute, Effect, Event, EventKind, Input, Intent, Problem, Route, Secret, Sender, Status,
    Step, View,
};

pub(crate) const USER: &str = "@ann:example.org";
const START: u64 = 1_800_000_000_000;

pub(crate) struct Rig {
    dialect: &'static Dialect,
    prefix: &'static str,
    route: ChatRoute,
    /// The server's time.
    pub(crate) now: u64,
    /// How far the device is ahead of it.
    pub(crate) skew: i64,
    pub(crate) room: Vec<Event>,
    sent: Vec<String>,
    pub(crate) redactions: Vec<String>,
    pub(crate) can_send: bool,
    count: u64,
}

impl Rig {
    /// An open widget in an empty room.
    pub(crate) fn new(dialect: &'static Dialect, prefix: &'static str) -> Self {
        let route = ChatRoute::new(dialect, prefix, USER, START);
        let (room, sent, redactions) = Default::default();
        let mut rig = Self {
            dialect,
            prefix,
            route,
            now: START,
            skew: 0,
            room,
            sent,
            redactions,
            can_send: true,
            count: 0,
        };
        rig.reload();
        rig
    }

    pub(crate) fn device_now(&self) -> u64 {
        self.now.saturating_add_signed(self.skew)
    }

    /// Reopens the widget. As in most hosts, history leaves redacted messages out.
    pub(crate) fn reload(&mut self) {
        let is_redacted = |event: &Event| {
            self.room.iter().any(|other| other.kind == EventKind::Redaction(event.id.clone()))
        };
        let history = self.room.iter().filter(|event| !is_redacted(event)).cloned().collect();
        self.reopen();
        self.input(Input::History(history));
    }

    /// Reopens the widget, which then waits for history.
    pub(crate) fn reopen(&mut self) {
        self.route = ChatRoute::new(self.dialect, self.prefix, USER, self.device_now());
        self.sent.clear();
    }

    pub(crate) fn input(&mut self, input: Input) {
        for effect in self.route.handle(self.device_now(), input) {
            match effect {
                Effect::Send { ticket, .. } if !self.can_send => {
                    self.input(Input::Sent { ticket, result: Err("M_FORBIDDEN".into()) });
                }
                Effect::Send { ticket, body } => {
                    self.sent.push(body.expose().to_owned());
                    let event = self.write(Sender::User, EventKind::Text(body));
                    self.input(Input::Sent { ticket, result: Ok(event.id.clone()) });
                    self.input(Input::Event(event));
                }
                Effect::Redact { event_id } => self.redactions.push(event_id),
                other => panic!("{other:?}"),
            }
        }
    }

    /// Adds an event to the room without delivering it.
    pub(crate) fn write(&mut self, sender: Sender, kind: EventKind) -> Event {
        self.count += 1;
        self.now += 1;
        let event = Event { id: format!("${}", self.count), ts: self.now, sender, kind };
        self.room.push(event.clone());
        event
    }

    pub(crate) fn post(&mut self, sender: Sender, kind: EventKind) -> String {
        let event = self.write(sender, kind);
        self.input(Input::Event(event.clone()));
        event.id
    }

    pub(crate) fn bot(&mut self, text: &str) -> String {
        self.post(Sender::Bot, EventKind::Text(Secret::new(text)))
    }

    pub(crate) fn typed(&mut self, text: &str) -> String {
        self.post(Sender::User, EventKind::Text(Secret::new(text)))
    }

    pub(crate) fn image(&mut self, body: &str, replaces: Option<&str>) -> String {
        self.post(Sender::Bot, image(body, replaces))
    }

    pub(crate) fn redact(&mut self, id: &str) {
        self.post(Sender::Bot, EventKind::Redaction(id.into()));
    }

    pub(crate) fn last_own_id(&self) -> String {
        self.room
            .iter()
            .rfind(|event| event.sender == Sender::User)
            .map(|it| it.id.clone())
            .unwrap_or_default()
    }

    pub(crate) fn click(&mut self, intent: Intent) {
        self.input(Input::Intent(intent));
    }

    pub(crate) fn log_in(&mut self, flow: &str) {
        self.click(Intent::Login { flow: flow.into(), relogin: None });
    }

    pub(crate) fn submit(&mut self, values: &[&str]) {
        self.click(Intent::Submit(values.iter().map(|&value| Secret::new(value)).collect()));
    }

    pub(crate) fn wait(&mut self, span: u64) {
        let until = self.device_now() + span;
        while let Some(at) = self.route.deadline().filter(|&at| at <= until) {
            self.now = self.now.max(at.saturating_add_signed(-self.skew));
            self.input(Input::Tick);
        }
        self.now = self.now.max(until.saturating_add_signed(-self.skew));
    }

    /// Asserts what has been sent since the last call.
    #[track_caller]
    pub(crate) fn expect_sent(&mut self, expected: &[&str]) {
        assert_eq!(std::mem::take(&mut self.sent), expected);
    }

    /// Asserts that `command` alone has been sent, and replies to it.
    #[track_caller]
    pub(crate) fn exchange(&mut self, command: &str, reply: &str) {
        self.expect_sent(&[command]);
        self.bot(reply);
    }

    pub(crate) fn view(&self) -> View {
        self.route.view()
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.route.deadline().is_none()
    }

    pub(crate) fn status(&self) -> Status {
        self.view().status
    }

    pub(crate) fn step(&self) -> Option<Step> {
        self.view().login.map(|login| login.step)
    }

    pub(crate) fn login_problem(&self) -> Option<Problem> {
        self.view().login?.problem
    }

    pub(crate) fn qr(&self) -> Option<String> {
        match self.step()? {
            Step::Qr { payload, .. } => Some(payload.expose().to_owned()),
            _ => None,
        }
    }

    /// The name of the form's last field, while it can be filled in.
    pub(crate) fn field(&self) -> Option<String> {
        match self.view().login.filter(|login| !login.submitting)?.step {
            Step::Form(fields) => Some(fields.last()?.name.to_string()),
            _ => None,
        }
    }

    pub(crate) fn transcript(&self) -> Vec<bridge_protocol::Line> {
        self.route.transcript()
    }

    /// All that a user or a log could be shown.
    pub(crate) fn everything(&self) -> String {
        format!("{:?} {:?} {}", self.view(), self.transcript(), self.view().diagnostics())
    }
}

pub(crate) fn image(body: &str, replaces: Option<&str>) -> EventKind {
    EventKind::Image { body: Secret::new(body), replaces: replaces.map(str::to_owned) }
}
