//! The real widget machine against the real host machine, over a wire with latency.

use std::collections::VecDeque;

use host_driver::{Call, Effect, Host, Input, Status};
use serde_json::{Value, json};
use widget_api::{self as widget, Answer, Capability, Error, Event, Request, Theme, Widget};

use crate::rig::{BOT, ROOM, USER, config, event, member, members, message};

const LATENCY: u64 = 40;

enum Flight {
    ToHost(Input),
    ToWidget(Value),
}

struct Pair {
    now: u64,
    host: Host,
    /// `None` while the module is loading, when messages to it are lost.
    widget: Option<Widget>,
    wire: VecDeque<(u64, Flight)>,
    room: Vec<Value>,
    heard: Vec<Event>,
    status: Option<Status>,
}

impl Pair {
    fn loading() -> Self {
        let (wire, room, heard) = Default::default();
        let mut pair = Self {
            now: 0,
            host: Host::new(config()),
            widget: None,
            wire,
            room,
            heard,
            status: None,
        };
        pair.tell_host(Input::Start);
        pair.tell_host(Input::FrameLoaded);
        pair
    }

    fn ready() -> Self {
        let mut pair = Self::loading();
        pair.boot();
        pair.heard.clear();
        pair
    }

    fn boot(&mut self) {
        self.heard.clear();
        self.widget = Some(Widget::new("w", ROOM, Capability::bot_chat(ROOM)));
        self.tell_widget(widget::Input::Start);
        self.run(1_000);
    }

    fn ask(&mut self, request: Request) -> Result<Answer, Error> {
        self.tell_widget(widget::Input::Request { id: 1, request });
        self.run(60_000);
        match &self
            .heard
            .extract_if(.., |event| matches!(event, Event::Done { .. }))
            .collect::<Vec<_>>()[..]
        {
            [Event::Done { result, .. }] => result.clone(),
            other => panic!("expected one outcome, got {other:?}"),
        }
    }

    fn fly(&mut self, flight: Flight) {
        self.wire.push_back((self.now + LATENCY, flight));
    }

    fn append(&mut self, mut event: Value) -> Value {
        event["origin_server_ts"] = self.now.into();
        self.room.push(event.clone());
        self.fly(Flight::ToHost(Input::Room(event.clone())));
        event
    }

    fn tell_host(&mut self, input: Input) {
        for effect in self.host.handle(self.now, input) {
            match effect {
                Effect::Post(message) => self.fly(Flight::ToWidget(message)),
                Effect::Status(status) => self.status = Some(status),
                Effect::Call { id, call } => {
                    let result = Ok(self.serve(call));
                    self.fly(Flight::ToHost(Input::Done { id, result }));
                }
            }
        }
    }

    fn serve(&mut self, call: Call) -> Value {
        let id = format!("${}", self.room.len());
        match call {
            Call::Members => members(),
            Call::History(limit) => self.room.iter().rev().take(limit).cloned().collect(),
            Call::Send { event_type, content } => {
                self.append(event(&id, USER, &event_type, content))["event_id"].take()
            }
            Call::Redact(target) => self.append(event(
                &id,
                USER,
                "m.room.redaction",
                json!({"redacts": target}),
            ))["event_id"]
                .take(),
            Call::Consent => json!(true),
            Call::OpenId => {
                json!({"access_token": "t0ken", "matrix_server_name": "example.org", "expires_in": 60})
            }
        }
    }

    fn tell_widget(&mut self, input: widget::Input) {
        for effect in
            self.widget.as_mut().map(|widget| widget.handle(self.now, input)).unwrap_or_default()
        {
            match effect {
                widget::Effect::Post(message) => self.fly(Flight::ToHost(Input::Message(message))),
                widget::Effect::Event(event) => self.heard.push(event),
            }
        }
    }

    fn next_wake(&self) -> Option<u64> {
        let widget = self.widget.as_ref().and_then(Widget::deadline);
        [self.wire.front().map(|(at, _)| *at), self.host.deadline(), widget]
            .into_iter()
            .flatten()
            .min()
    }

    fn run(&mut self, ms: u64) {
        let until = self.now + ms;
        while let Some(at) = self.next_wake().filter(|at| *at <= until) {
            self.now = at;
            match self.wire.pop_front_if(|(due, _)| *due <= at) {
                Some((_, Flight::ToHost(input))) => self.tell_host(input),
                Some((_, Flight::ToWidget(message))) => {
                    self.tell_widget(widget::Input::Message(message))
                }
                None => {
                    self.tell_host(Input::Tick);
                    self.tell_widget(widget::Input::Tick);
                }
            }
        }
        self.now = until;
    }
}

#[test]
fn a_module_that_arrives_at_any_time_gets_ready_and_then_all_is_quiet() {
    for delay in [0, 2_000, 12_000, 60_000] {
        let mut pair = Pair::loading();
        pair.run(delay);
        assert_eq!(
            pair.status,
            Some(if delay < 20_000 { Status::Loading } else { Status::TimedOut })
        );
        pair.boot();
        let expected = [
            Event::AwaitingApproval,
            Event::Ready { missing: vec![] },
            Event::Theme(Some(Theme::Dark)),
            Event::Language("en".into()),
            Event::State(vec![member(USER, "join"), member(BOT, "join")]),
        ];
        assert_eq!(pair.heard, expected, "after {delay} ms");
        assert_eq!((pair.next_wake(), pair.status), (None, Some(Status::Ready)));
    }
}

#[test]
fn a_conversation_is_the_same_live_and_after_a_reload() {
    for load_comes_first in [true, false] {
        let mut pair = Pair::ready();
        assert_eq!(pair.ask(Request::text("login")), Ok(Answer::Sent("$0".into())));
        pair.append(message("$qr", BOT, "m.image"));
        pair.run(1_000);
        let room = pair.room.clone();
        assert_eq!(pair.heard, room.iter().cloned().map(Event::Room).collect::<Vec<_>>());

        pair.widget = None;
        if load_comes_first {
            pair.tell_host(Input::FrameLoaded);
            pair.boot();
        } else {
            pair.boot();
            pair.tell_host(Input::FrameLoaded);
            pair.run(1_000);
        }
        assert_eq!(pair.ask(Request::History(50)), Ok(Answer::History(room)));
    }
}

#[test]
fn the_users_secret_is_redacted_and_the_bots_message_is_not() {
    let mut pair = Pair::ready();
    pair.ask(Request::text("hunter2")).unwrap();
    pair.append(message("$bots", BOT, "m.notice"));
    assert!(matches!(pair.ask(Request::Redact("$bots".into())), Err(Error::Host { .. })));
    assert_eq!(pair.ask(Request::Redact("$0".into())), Ok(Answer::Redacted));
    assert_eq!(
        pair.room[2..].iter().map(|event| &event["content"]["redacts"]).collect::<Vec<_>>(),
        ["$0"]
    );
}

#[test]
fn open_id_and_refusals_reach_the_widget() {
    let mut pair = Pair::ready();
    assert!(
        matches!(pair.ask(Request::OpenId), Ok(Answer::OpenId(token)) if token.access_token == "t0ken")
    );
    assert_eq!(
        pair.ask(Request::Capabilities(vec![Capability::Timeline("*".into())])),
        Err(Error::Refused)
    );
    assert!(matches!(
        pair.ask(Request::Other { action: "m.sticker".into(), data: json!({}) }),
        Err(Error::Host { .. })
    ));
}
