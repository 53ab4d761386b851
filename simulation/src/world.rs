//! The machines, the wires between them, and the clock.

mod frame;

use std::collections::BTreeMap;

use bot_sim::{Control, Room};
use bridge_protocol::{Intent, View};
use fastrand::Rng;
use host_driver::{Call, Host, RoomError};
use serde_json::Value;

use crate::checks::{Check, Ledger, Violation};
use crate::script::{Faults, Script, Step};
use frame::Frame;

const START: u64 = 1_800_000_000_000;
/// From the host to the homeserver, or back.
const NETWORK_DELAY: u64 = 15;
/// Longer than any delay, deadline or pause that follows the last fault.
const SETTLING: u64 = 240_000;
pub(crate) const WIDGET_ID: &str = "widget";

/// What happened in some runs, to show that they reach what they are meant to check.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// Messages that the widget sent.
    pub sends: u64,
    /// Accounts that appeared after the first probes.
    pub links: u64,
    /// Secrets that were typed or issued.
    pub secrets: u64,
    /// Times that the bot was shown as unreachable.
    pub outages: u64,
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.sends += other.sends;
        self.links += other.links;
        self.secrets += other.secrets;
        self.outages += other.outages;
    }
}

/// Something on its way, named by where to.
enum Parcel {
    Host(host_driver::Input),
    Frame(Value),
    Server(u64, Call),
}

pub(crate) struct World {
    pub(crate) now: u64,
    pub(crate) room: Room,
    pub(crate) ledger: Ledger,
    host: Host,
    frame: Frame,
    /// By time of arrival, then order of posting.
    parcels: BTreeMap<(u64, u64), Parcel>,
    posted: u64,
    rng: Rng,
    faults: Faults,
    skew: i64,
    history: usize,
}

impl World {
    /// Only a `traced` run keeps a list of its events.
    pub(crate) fn new(script: &Script, traced: bool) -> Self {
        let config = bot_sim::Config { seed: script.seed, ..bot_sim::Config::new(script.kind) };
        let mut room = Room::new(config.clone());
        room.handle(START - 60_000, bot_sim::Input::Invite);
        room.handle(START, bot_sim::Input::Tick);
        Self {
            now: START,
            room,
            ledger: Ledger::new(traced),
            frame: Frame::new(&config, START, 0),
            host: Host::new(host_driver::Config {
                widget_id: WIDGET_ID.into(),
                room_id: config.room_id,
                user_id: config.user_id,
                bot_id: config.bot_id,
                can_redact: true,
                open_id: false,
                theme: "dark".into(),
                language: "en".into(),
            }),
            parcels: BTreeMap::new(),
            posted: 0,
            rng: Rng::with_seed(script.seed),
            faults: Faults::default(),
            skew: 0,
            history: 100,
        }
    }

    pub(crate) fn play(mut self, script: &Script) -> Result<Tally, Violation> {
        self.tell_host(host_driver::Input::Start);
        self.reload(100);
        self.wait(3_000);
        for step in &script.steps {
            self.step(step);
            self.check_secrets();
        }
        self.faults = Faults::default();
        self.control(Control::Silent(false));
        self.control(Control::Latency(150));
        self.wait(SETTLING);
        self.refresh();
        self.check_status();
        self.click(Intent::Cancel);
        self.wait(SETTLING);
        self.refresh();
        self.check_status();
        self.check_rest();
        self.check_secrets();
        self.check_answers();
        self.ledger.verdict()
    }

    fn refresh(&mut self) {
        self.click(Intent::Refresh);
        self.wait(70_000);
    }

    fn step(&mut self, step: &Step) {
        self.ledger.note(self.now, || format!("{step:?}"));
        match step {
            Step::Wait(span) => {
                self.wait(*span);
                self.check_login(*span);
            }
            Step::Click { pick, twice } => self.press(*pick, *twice),
            Step::Proceed { pick, answer } => self.proceed(*pick, *answer),
            Step::Reload(history) => self.reload(*history),
            Step::OtherDevice(pick) => self.type_elsewhere(*pick),
            Step::Bot(control) => self.control(control.clone()),
            Step::Delivery(faults) => self.faults = *faults,
            Step::Skew(skew) => self.skew = *skew,
            Step::Intrude(pick) => self.intrude(*pick),
        }
        self.ledger.follow(step, self.room.config().kind);
    }

    pub(crate) fn view(&self) -> View {
        self.frame.session.view()
    }

    pub(crate) fn transcript(&self) -> Vec<bridge_protocol::Line> {
        self.frame.session.transcript()
    }

    /// When the widget next wakes by itself.
    pub(crate) fn frame_deadline(&self) -> Option<u64> {
        self.frame.deadline()
    }

    fn reload(&mut self, history: usize) {
        self.history = history;
        self.parcels.retain(|_, parcel| !matches!(parcel, Parcel::Frame(_)));
        self.frame = Frame::new(self.room.config(), self.now, self.skew);
        self.ledger.reloaded(self.now);
        self.tell_host(host_driver::Input::FrameLoaded);
        self.tell_frame(|frame, now| frame.widget_input(now, widget_api::Input::Start));
    }

    /// Acts as the user. The repeats of one click are made with [`Self::repeat`].
    pub(crate) fn click(&mut self, intent: Intent) {
        self.ledger.clicked(self.now, &intent);
        self.repeat(intent);
    }

    pub(crate) fn repeat(&mut self, intent: Intent) {
        self.tell_frame(|frame, now| {
            frame.session_input(now, widget_session::Input::Intent(intent))
        });
    }

    pub(crate) fn control(&mut self, control: Control) {
        let events = self.room.handle(self.now, bot_sim::Input::Control(control));
        self.publish(events);
    }

    pub(crate) fn wait(&mut self, span: u64) {
        let until = self.now + span;
        for _ in 0..100_000 {
            let parcel = self.parcels.first_key_value().map(|((at, _), _)| *at);
            let wakes = [parcel, self.room.deadline(), self.host.deadline(), self.frame.deadline()];
            let Some(at) = wakes.into_iter().flatten().min().filter(|at| *at <= until) else {
                self.now = until;
                return;
            };
            self.now = self.now.max(at);
            match wakes.iter().position(|wake| *wake == Some(at)) {
                Some(0) => self.deliver(),
                Some(1) => {
                    let events = self.room.handle(self.now, bot_sim::Input::Tick);
                    self.publish(events);
                }
                Some(2) => self.tell_host(host_driver::Input::Tick),
                _ => self.tell_frame(Frame::tick),
            }
        }
        self.ledger.fail(Check::Waits, "the machines never come to rest".into());
    }

    fn post(&mut self, delay: u64, parcel: Parcel) {
        self.posted += 1;
        self.parcels.insert((self.now + delay, self.posted), parcel);
    }

    fn deliver(&mut self) {
        match self.parcels.pop_first().map(|(_, parcel)| parcel) {
            Some(Parcel::Host(input)) => self.tell_host(input),
            Some(Parcel::Frame(message)) => self.tell_frame(|frame, now| {
                frame.widget_input(now, widget_api::Input::Message(message))
            }),
            Some(Parcel::Server(id, call)) => {
                let result = self.serve(call);
                self.post(NETWORK_DELAY, Parcel::Host(host_driver::Input::Done { id, result }));
            }
            None => {}
        }
    }

    fn happens(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn serve(&mut self, call: Call) -> Result<Value, RoomError> {
        let (result, events) = match call {
            Call::Members => (self.room.members().into(), Vec::new()),
            Call::History(limit) => (self.room.history(limit.min(self.history)).into(), Vec::new()),
            _ if self.happens(self.faults.refuse) => return Err(RoomError::default()),
            Call::Send { event_type, content } => {
                let (id, events) = self.room.send(self.now, &event_type, content);
                (id.into(), events)
            }
            Call::Redact(id) => {
                (Value::Null, self.room.handle(self.now, bot_sim::Input::Redact(id)))
            }
            Call::Consent | Call::OpenId => return Err(RoomError::default()),
        };
        self.publish(events);
        Ok(result)
    }

    /// Sends new room events on their way to the host, through the faults.
    pub(crate) fn publish(&mut self, events: Vec<Value>) {
        for event in events {
            let copies = if self.happens(self.faults.lose) {
                0
            } else {
                1 + u8::from(self.happens(self.faults.double))
            };
            let content = &event["content"];
            self.ledger.note(self.now, || format!("{copies}x {} {content}", event["event_id"]));
            for _ in 0..copies {
                let delay = NETWORK_DELAY + self.rng.u64(..=self.faults.delay);
                self.post(delay, Parcel::Host(host_driver::Input::Room(event.clone())));
            }
        }
    }

    pub(crate) fn tell_host(&mut self, input: host_driver::Input) {
        for effect in self.host.handle(self.now, input) {
            self.check_policy(&effect);
            match effect {
                host_driver::Effect::Post(message) => self.post(1, Parcel::Frame(message)),
                host_driver::Effect::Call { id, call } => {
                    self.post(NETWORK_DELAY, Parcel::Server(id, call));
                }
                host_driver::Effect::Status(_) => {}
            }
        }
    }

    fn tell_frame(&mut self, act: impl FnOnce(&mut Frame, u64) -> Vec<Value>) {
        for message in act(&mut self.frame, self.now) {
            if message["action"] == "send_event" && message["response"].is_null() {
                self.check_send(message["data"]["content"]["body"].as_str());
            }
            self.post(1, Parcel::Host(host_driver::Input::Message(message)));
        }
        self.check_waits();
    }
}
