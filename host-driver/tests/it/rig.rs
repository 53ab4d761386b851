//! A host on a virtual clock, with the test as its widget and its room.

use host_driver::{Call, Config, Effect, Host, Input, RoomError, Status};
use serde_json::{Value, json};
use widget_api::Capability;

pub(crate) const ROOM: &str = "!room:example.org";
pub(crate) const USER: &str = "@ann:example.org";
pub(crate) const BOT: &str = "@bot:example.org";
pub(crate) const READ: &str = "org.matrix.msc2876.read_events";
pub(crate) const LATE: &str = "org.matrix.msc2974.request_capabilities";
pub(crate) const REDACT: &str = "org.matrix.msc2762.send.event:m.room.redaction";

pub(crate) fn config() -> Config {
    Config {
        widget_id: "w".into(),
        room_id: ROOM.into(),
        user_id: USER.into(),
        bot_id: BOT.into(),
        can_redact: true,
        open_id: true,
        theme: "dark".into(),
        language: "en".into(),
    }
}

pub(crate) fn seven() -> Value {
    Capability::to_list(&Capability::bot_chat(ROOM))
}

/// An event that the sanitiser leaves as it is.
pub(crate) fn event(id: &str, sender: &str, event_type: &str, content: Value) -> Value {
    json!({
        "type": event_type, "event_id": id, "room_id": ROOM, "sender": sender,
        "origin_server_ts": 1, "content": content, "unsigned": {},
    })
}

pub(crate) fn message(id: &str, sender: &str, msgtype: &str) -> Value {
    event(id, sender, "m.room.message", json!({"msgtype": msgtype, "body": "hello"}))
}

pub(crate) fn member(user: &str, membership: &str) -> Value {
    let content = json!({"membership": membership});
    with(
        event(&format!("${membership}{user}"), user, "m.room.member", content),
        "state_key",
        json!(user),
    )
}

pub(crate) fn members() -> Value {
    json!([member(USER, "join"), member(BOT, "join")])
}

pub(crate) fn text(body: &str) -> Value {
    json!({"type": "m.room.message", "room_id": ROOM, "content": {"msgtype": "m.text", "body": body}})
}

pub(crate) fn with(mut object: Value, key: &str, value: Value) -> Value {
    object[key] = value;
    object
}

pub(crate) struct Rig {
    pub(crate) host: Host,
    now: u64,
    posted: Vec<Value>,
    calls: Vec<(u64, Call)>,
    pub(crate) statuses: Vec<Status>,
}

impl Rig {
    /// Started, and waiting for the room's members.
    pub(crate) fn new(config: Config) -> Self {
        let mut rig = Self {
            host: Host::new(config),
            now: 0,
            posted: Vec::new(),
            calls: Vec::new(),
            statuses: Vec::new(),
        };
        rig.input(Input::Start);
        rig
    }

    pub(crate) fn started(config: Config) -> Self {
        let mut rig = Self::new(config);
        rig.complete(Call::Members, Ok(members()));
        rig
    }

    pub(crate) fn ready() -> Self {
        Self::ready_with(config(), seven())
    }

    pub(crate) fn ready_with(config: Config, capabilities: Value) -> Self {
        let mut rig = Self::started(config);
        rig.load(capabilities);
        assert_eq!(std::mem::take(&mut rig.statuses), [Status::Loading, Status::Ready]);
        rig.posted.clear();
        rig
    }

    /// The frame loads a widget that asks for these.
    pub(crate) fn load(&mut self, capabilities: Value) {
        self.input(Input::FrameLoaded);
        self.answer("capabilities", json!({"capabilities": capabilities}));
    }

    pub(crate) fn input(&mut self, input: Input) {
        for effect in self.host.handle(self.now, input) {
            match effect {
                Effect::Post(message) => self.posted.push(message),
                Effect::Call { id, call } => self.calls.push((id, call)),
                Effect::Status(status) => self.statuses.push(status),
            }
        }
    }

    /// Answers the host's oldest open request of this action.
    pub(crate) fn answer(&mut self, action: &str, response: Value) {
        let at = self.posted.iter().position(|message| message["action"] == action);
        let request = self.posted.remove(at.expect("the host has asked"));
        self.input(Input::Message(with(request, "response", response)));
    }

    pub(crate) fn ask(&mut self, action: &str, data: Value) {
        let request = json!({"api": "fromWidget", "widgetId": "w", "requestId": "r1", "action": action, "data": data});
        self.input(Input::Message(request));
    }

    /// Asserts that a request gets an error reply and never reaches the room.
    #[track_caller]
    pub(crate) fn assert_refused(&mut self, action: &str, data: Value) {
        self.ask(action, data.clone());
        assert!(self.response()["error"]["message"].is_string(), "{action} {data}");
        assert_eq!(self.calls(), [], "{action} {data}");
    }

    pub(crate) fn responses(&mut self) -> Vec<Value> {
        let replies = self.posted.extract_if(.., |message| message["api"] == "fromWidget");
        replies.map(|reply| reply["response"].clone()).collect()
    }

    #[track_caller]
    pub(crate) fn response(&mut self) -> Value {
        let mut responses = self.responses();
        assert_eq!(responses.len(), 1, "{responses:?}");
        responses.remove(0)
    }

    /// The data of the host's requests of this action, since last asked.
    pub(crate) fn pushed(&mut self, action: &str) -> Vec<Value> {
        let pushes = self
            .posted
            .extract_if(.., |message| message["api"] == "toWidget" && message["action"] == action);
        pushes.map(|push| push["data"].clone()).collect()
    }

    pub(crate) fn posted(&mut self) -> Vec<Value> {
        std::mem::take(&mut self.posted)
    }

    pub(crate) fn calls(&mut self) -> Vec<Call> {
        self.calls.drain(..).map(|(_, call)| call).collect()
    }

    /// Ends the oldest open call, which must be `expected`.
    #[track_caller]
    pub(crate) fn complete(&mut self, expected: Call, result: Result<Value, RoomError>) {
        let (id, call) = self.calls.remove(0);
        assert_eq!(call, expected);
        self.input(Input::Done { id, result });
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        let until = self.now + ms;
        while let Some(deadline) = self.host.deadline().filter(|at| *at <= until) {
            self.now = deadline;
            self.input(Input::Tick);
        }
        self.now = until;
    }
}
