//! A simulated DM that outlives a reload.
//!
//! The simulator is deterministic, so its inputs are all there is to keep. A message is kept as a
//! stand-in with the same effect, because people type real passwords into demos too.

use bot_sim::{Config, Control, Input, Kind, Room};
use host_driver::Bot;
use serde_json::{Value, json};

/// The demo's user.
pub const USER: &str = "@you:demo.example";

const VERSION: u64 = 1;
/// A longer journal is not kept, and a reload then starts afresh.
const MAX_ENTRIES: usize = 2000;

/// The simulated bot that is most like a catalog entry.
pub fn kind_of(bot: &Bot) -> Kind {
    let by_widget = || {
        let widget = bot.widget.as_ref()?;
        let mut names = widget.dialect.as_deref().into_iter().chain(widget.url.rsplit('/'));
        names.find_map(Kind::from_id)
    };
    Kind::from_id(&bot.id).or_else(by_widget).unwrap_or(Kind::Pigeon)
}

/// A simulated room and the journal of what was done to it.
pub struct Demo {
    room: Room,
    started: u64,
    entries: Vec<Value>,
    silent: bool,
}

impl Demo {
    /// Replays `journal` if it is one of ours, else starts a room at `now`.
    pub fn open(
        kind: Kind,
        bot_id: &str,
        prefix: Option<&str>,
        journal: Option<&str>,
        now: u64,
    ) -> Self {
        let saved = journal
            .and_then(|journal| serde_json::from_str::<Value>(journal).ok())
            .filter(|saved| saved["version"] == VERSION)
            .unwrap_or_default();
        let started = saved["started"].as_u64().unwrap_or(now);
        let mut room = Room::new(Config {
            kind,
            seed: started,
            room_id: format!("!{}:demo.example", kind.id()),
            user_id: USER.to_owned(),
            bot_id: bot_id.to_owned(),
        });
        if let Some(prefix) = prefix.filter(|_| kind.prefix().is_some()) {
            room.handle(started, Input::Control(Control::Prefix(prefix.to_owned())));
        }
        room.handle(started, Input::Invite);

        let mut demo = Self { room, started, entries: Vec::new(), silent: false };
        for entry in saved["entries"].as_array().into_iter().flatten() {
            demo.replay(entry);
        }
        demo.tick(now);
        demo
    }

    fn replay(&mut self, entry: &Value) -> Option<Vec<Value>> {
        let (at, argument) = (entry[0].as_u64()?, entry[2].as_str()?);
        Some(match entry[1].as_str()? {
            "send" => self.send(at, json!({ "msgtype": "m.text", "body": argument })).1,
            "control" => self.control(at, argument.parse().ok()?),
            "redact" => self.redact(at, argument),
            _ => return None,
        })
    }

    /// What to store, and to pass to [`Demo::open`] after a reload.
    pub fn journal(&self) -> Option<String> {
        (self.entries.len() <= MAX_ENTRIES).then(|| {
            json!({ "version": VERSION, "started": self.started, "entries": self.entries })
                .to_string()
        })
    }

    /// The room, for reading.
    pub fn room(&self) -> &Room {
        &self.room
    }

    /// Whether the bot has been told to ignore everything.
    pub fn silent(&self) -> bool {
        self.silent
    }

    /// Lets time pass. Like the methods below, returns the new events, oldest first.
    pub fn tick(&mut self, now: u64) -> Vec<Value> {
        self.room.handle(now, Input::Tick)
    }

    /// Sends a message as the user, and also returns its event id.
    pub fn send(&mut self, now: u64, content: Value) -> (String, Vec<Value>) {
        let mut events = self.tick(now);
        let stand_in = self.room.stand_in(content["body"].as_str().unwrap_or_default());
        self.note(now, "send", &stand_in);
        let (id, sent) = self.room.send(now, "m.room.message", content);
        events.extend(sent);
        (id, events)
    }

    /// Removes one of the user's messages.
    pub fn redact(&mut self, now: u64, event_id: &str) -> Vec<Value> {
        self.note(now, "redact", event_id);
        self.room.handle(now, Input::Redact(event_id.to_owned()))
    }

    /// Plays the other side.
    pub fn control(&mut self, now: u64, control: Control) -> Vec<Value> {
        if let Control::Silent(silent) = control {
            self.silent = silent;
        }
        self.note(now, "control", &control.to_string());
        self.room.handle(now, Input::Control(control))
    }

    fn note(&mut self, now: u64, what: &str, argument: &str) {
        if self.entries.len() <= MAX_ENTRIES {
            self.entries.push(json!([now, what, argument]));
        }
    }
}
