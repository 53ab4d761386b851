//! What every bot is, and what it has to work with.

use serde_json::{Value, json};

use crate::{Config, Control, Truth, markdown, random::Random, timeline::Timeline};

pub(crate) const PHONE: &str = "+12025550143";
pub(crate) const CODE: &str = "24680";
pub(crate) const PASSWORD: &str = "correct horse";
pub(crate) const BOT_TOKEN: &str = "8001234567:demo-token-demo-token-demo-token-00";

/// Stands for a secret that was right. Every bot accepts it for any secret.
pub(crate) const RIGHT: &str = "(right-secret)";
/// Stands for any other text that might be a secret.
pub(crate) const WRONG: &str = "(withheld)";

pub(crate) trait Bot {
    /// The bot has joined the room.
    fn greet(&mut self, _world: &mut World) {}
    fn message(&mut self, world: &mut World, message: &Message);
    /// What the bot says to a message that it cannot decrypt.
    fn cannot_decrypt(&self) -> Option<&'static str> {
        None
    }
    /// What the bot says, having joined, before it leaves a user who may not use it.
    fn refusal(&self) -> Option<&'static str> {
        None
    }
    fn control(&mut self, world: &mut World, control: &Control);
    fn deadline(&self) -> Option<u64> {
        None
    }
    /// The deadline has come. Afterwards it must be later, or gone.
    fn tick(&mut self, _world: &mut World) {}
    fn truth(&self, truth: &mut Truth);
    /// A text that has the same effect as `text`, which has no prefix, and holds no secret.
    fn stand_in(&self, text: &str) -> String;
}

/// A message from the user.
pub(crate) struct Message {
    pub(crate) id: String,
    pub(crate) body: String,
    pub(crate) is_text: bool,
}

/// The room, the clock and the bridge's settings, as a bot sees them.
pub(crate) struct World {
    pub(crate) config: Config,
    pub(crate) now: u64,
    pub(crate) timeline: Timeline,
    pub(crate) random: Random,
    /// The parts of the truth that only grow.
    pub(crate) record: Truth,
    pub(crate) prefix: String,
    pub(crate) latency: u64,
    pub(crate) management: bool,
    pub(crate) permitted: bool,
    pub(crate) can_redact: bool,
    pub(crate) two_factor: bool,
    pub(crate) double_puppet: bool,
    pub(crate) next_name: Option<String>,
    pub(crate) next_failure: Option<String>,
}

impl World {
    pub(crate) fn new(config: Config) -> Self {
        Self {
            now: 0,
            timeline: Timeline::new(&config.room_id, config.seed),
            random: Random(config.seed),
            record: Truth::default(),
            prefix: config.kind.prefix().unwrap_or_default().into(),
            latency: 150,
            management: true,
            permitted: true,
            can_redact: true,
            two_factor: true,
            double_puppet: false,
            next_name: None,
            next_failure: None,
            config,
        }
    }

    pub(crate) fn after(&self, ms: u64) -> u64 {
        self.now.saturating_add(ms)
    }

    pub(crate) fn send(&mut self, content: Value) -> String {
        let event = self.timeline.stamp(self.now, &self.config.bot_id, "m.room.message", content);
        self.timeline.push(event)
    }

    pub(crate) fn say(&mut self, body: &str) {
        self.send(text("m.notice", body));
    }

    /// Replaces the event `target`; `fallback` goes before the outer body.
    pub(crate) fn edit(&mut self, target: &str, fallback: &str, content: Value) {
        let mut edit = content.clone();
        edit["body"] = [fallback, content["body"].as_str().unwrap_or_default()].concat().into();
        edit["m.new_content"] = content;
        edit["m.relates_to"] = json!({ "rel_type": "m.replace", "event_id": target });
        self.send(edit);
    }

    pub(crate) fn image(&mut self, body: &str, filename: &str) -> Value {
        json!({
            "msgtype": "m.image",
            "body": body,
            "filename": filename,
            "url": self.random.fill("mxc://example.org/{A24}"),
            "info": { "mimetype": "image/png", "w": 512, "h": 512 },
        })
    }

    /// Draws a QR payload or a pairing code.
    pub(crate) fn secret(&mut self, pattern: &str) -> String {
        let secret = self.random.fill(pattern);
        self.record.secrets.push(secret.clone());
        secret
    }

    pub(crate) fn redact_own(&mut self, event_id: &str) {
        self.timeline.redact(self.now, &self.config.bot_id, event_id);
    }

    pub(crate) fn redact(&mut self, message: &Message) {
        if self.can_redact {
            self.redact_own(&message.id);
        }
    }

    /// The first line of the Go frameworks' `help`, and the second.
    pub(crate) fn help_heading(&self) -> String {
        let (is, required) =
            if self.management { ("is", "not required") } else { ("is not", "required") };
        format!(
            "This {is} your management room: prefixing commands with `{}` is {required}.\n\
             Parameters in [square brackets] are optional, while parameters in <angle brackets> are required.\n\n",
            self.prefix
        )
    }
}

/// The content of a text message.
pub(crate) fn text(msgtype: &str, body: &str) -> Value {
    let mut content = json!({ "msgtype": msgtype, "body": body });
    if let Some(html) = markdown::html(body) {
        content["format"] = "org.matrix.custom.html".into();
        content["formatted_body"] = html.into();
    }
    content
}

/// The first word in lower case, and the other words.
pub(crate) fn words(text: &str) -> (String, Vec<&str>) {
    let mut words = text.split_whitespace();
    (words.next().unwrap_or_default().to_ascii_lowercase(), words.collect())
}

/// Whether `word` is among the space-separated words of `list`.
pub(crate) fn among(list: &str, word: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

pub(crate) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn verdict(right: bool) -> &'static str {
    if right { RIGHT } else { WRONG }
}
