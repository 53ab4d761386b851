//! A widget on a virtual clock, with the test as its host.

use serde_json::{Value, json};
use widget_api::{Answer, Capability, Effect, Error, Event, Input, Request, Widget};

pub(crate) const ROOM: &str = "!room:example.org";
pub(crate) const LATE: &str = "org.matrix.msc2974.request_capabilities";

pub(crate) struct Rig {
    pub(crate) widget: Widget,
    now: u64,
    posted: Vec<Value>,
    events: Vec<Event>,
}

/// The seven capability strings that the rig's widget asks for.
pub(crate) fn seven() -> Vec<String> {
    [
        "timeline:!room:example.org",
        "send.event:m.room.message#m.text",
        "receive.event:m.room.message#m.text",
        "receive.event:m.room.message#m.notice",
        "receive.event:m.room.message#m.image",
        "receive.event:m.room.redaction",
        "receive.state_event:m.room.member",
    ]
    .map(|name| format!("org.matrix.msc2762.{name}"))
    .into()
}

pub(crate) fn to_widget(action: &str, data: Value) -> Value {
    json!({"api": "toWidget", "widgetId": "w", "requestId": "h1", "action": action, "data": data})
}

pub(crate) fn message(id: &str, ts: u64) -> Value {
    json!({
        "type": "m.room.message", "event_id": id, "room_id": ROOM, "sender": "@bot:example.org",
        "origin_server_ts": ts, "content": {"msgtype": "m.notice", "body": "hello"},
    })
}

impl Rig {
    pub(crate) fn new() -> Self {
        let widget = Widget::new("w", ROOM, Capability::bot_chat(ROOM));
        Self { widget, now: 0, posted: Vec::new(), events: Vec::new() }
    }

    /// Starts the widget under a host that lists these versions.
    pub(crate) fn start(&mut self, versions: &[&str]) {
        self.input(Input::Start);
        let query = self.posted.pop().expect("a versions query");
        let versions: Vec<String> =
            versions.iter().map(|name| format!("org.matrix.{name}")).collect();
        self.answer(&query, json!({"supported_versions": versions}));
    }

    /// Started under matrix-widget-api, which has not asked for capabilities yet.
    pub(crate) fn started() -> Self {
        let mut rig = Self::new();
        rig.start(&["msc2871", "msc2974"]);
        rig.posted();
        rig
    }

    pub(crate) fn ready() -> Self {
        Self::started().granted(&seven())
    }

    /// Ready under matrix-rust-sdk, which knows neither the timeline capability nor late requests.
    pub(crate) fn ready_under_rust_sdk() -> Self {
        let mut rig = Self::new();
        rig.start(&["msc2871"]);
        rig.granted(&seven()[1..])
    }

    fn granted(mut self, list: &[String]) -> Self {
        self.push("capabilities", json!({}));
        self.push("notify_capabilities", json!({"requested": list, "approved": list}));
        assert_eq!(self.events(), [Event::AwaitingApproval, Event::Ready { missing: vec![] }]);
        self.posted();
        self
    }

    pub(crate) fn input(&mut self, input: Input) {
        for effect in self.widget.handle(self.now, input) {
            match effect {
                Effect::Post(message) => self.posted.push(message),
                Effect::Event(event) => self.events.push(event),
            }
        }
    }

    /// Sends a request as the host and returns the widget's response.
    pub(crate) fn push(&mut self, action: &str, data: Value) -> Value {
        let (first, request) = (self.posted.len(), to_widget(action, data));
        self.input(Input::Message(request.clone()));
        let mut reply = self.posted.remove(first);
        let response = reply.as_object_mut().and_then(|reply| reply.remove("response"));
        assert_eq!(reply, request, "a reply repeats its request");
        response.expect("a response")
    }

    pub(crate) fn answer(&mut self, request: &Value, response: Value) {
        let mut reply = request.clone();
        reply["response"] = response;
        self.input(Input::Message(reply));
    }

    /// Makes a request with id 7 and returns what it posts.
    pub(crate) fn request(&mut self, request: Request) -> Vec<Value> {
        self.input(Input::Request { id: 7, request });
        self.posted()
    }

    pub(crate) fn outcome(&mut self) -> Result<Answer, Error> {
        match self.events().as_slice() {
            [Event::Done { id: 7, result }] => result.clone(),
            other => panic!("expected one outcome, got {other:?}"),
        }
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        let until = self.now + ms;
        while let Some(deadline) = self.widget.deadline().filter(|at| *at <= until) {
            self.now = self.now.max(deadline);
            self.input(Input::Tick);
        }
        self.now = until;
    }

    pub(crate) fn posted(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.posted)
    }

    pub(crate) fn actions(&mut self) -> Vec<Value> {
        self.posted().iter().map(|message| message["action"].clone()).collect()
    }

    pub(crate) fn events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }
}
