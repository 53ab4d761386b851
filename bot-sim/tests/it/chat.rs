//! A room on a virtual clock.

use bot_sim::{Config, Health, Input, Kind, Room};
use serde_json::{Value, json};

pub(crate) struct Chat {
    pub(crate) room: Room,
    pub(crate) now: u64,
    /// Everything that the bot has sent.
    pub(crate) heard: Vec<Value>,
}

impl Chat {
    pub(crate) fn new(kind: Kind) -> Self {
        Self::with(Config::new(kind))
    }

    pub(crate) fn with(config: Config) -> Self {
        Self { room: Room::new(config), now: 1_786_900_000_000, heard: Vec::new() }
    }

    /// Plays the lines of a script, and returns what the bot did as [`describe`] words it.
    ///
    /// A line is a message, `/invite`, `/wait SECONDS`, or `/` and a control. A message is
    /// followed by a second of quiet.
    pub(crate) fn play(&mut self, script: &str) -> Vec<String> {
        let start = self.heard.len();
        for line in script.lines() {
            match line.strip_prefix('/') {
                Some("invite") => self.handle(Input::Invite),
                Some(control) => match control.strip_prefix("wait ") {
                    Some(seconds) => self.wait(seconds.parse::<u64>().expect("seconds") * 1000),
                    None => self.handle(Input::Control(control.parse().expect("a control"))),
                },
                None => {
                    self.send(line);
                    self.wait(1000);
                }
            }
        }
        self.heard[start..].iter().map(describe).collect()
    }

    pub(crate) fn send(&mut self, body: &str) -> String {
        let content = json!({ "msgtype": "m.text", "body": body });
        let (id, events) = self.room.send(self.now, "m.room.message", content);
        self.hear(events);
        id
    }

    pub(crate) fn wait(&mut self, ms: u64) {
        self.now += ms;
        self.handle(Input::Tick);
    }

    pub(crate) fn health(&self) -> Vec<Health> {
        self.room.truth().accounts.iter().map(|account| account.health).collect()
    }

    fn handle(&mut self, input: Input) {
        let events = self.room.handle(self.now, input);
        self.hear(events);
    }

    fn hear(&mut self, events: Vec<Value>) {
        let bot = self.room.config().bot_id.as_str();
        self.heard.extend(events.into_iter().filter(|event| event["sender"] == bot));
    }
}

/// A text's body, or `(image)`, `(edit)`, `(redaction)`, `(join)`, `(leave)`.
fn describe(event: &Value) -> String {
    let content = &event["content"];
    match (content["membership"].as_str(), content["body"].as_str()) {
        (Some(membership), _) => format!("({membership})"),
        (_, None) => "(redaction)".into(),
        _ if content["m.new_content"].is_object() => "(edit)".into(),
        _ if content["msgtype"] == "m.image" => "(image)".into(),
        (_, Some(body)) => body.into(),
    }
}

pub(crate) const NOTHING: [&str; 0] = [];
