//! A DM between one user and one bot.

use serde_json::Value;

use crate::{
    Control, Kind, Truth,
    bot::{Bot, Message, World},
    bridgev2::{Bridge, networks},
    discord::Discord,
    irc::Irc,
    puppet::Puppet,
    python::Python,
};

/// Who is in the room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// The bot.
    pub kind: Kind,
    /// Decides event ids, QR payloads and the order of unordered lists.
    pub seed: u64,
    /// The room's id.
    pub room_id: String,
    /// The user's Matrix id.
    pub user_id: String,
    /// The bot's Matrix id.
    pub bot_id: String,
}

impl Config {
    /// `@alice:example.org` and the bot under its default name.
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            seed: 1,
            room_id: format!("!{}:example.org", kind.id()),
            user_id: "@alice:example.org".into(),
            bot_id: format!("@{}:example.org", kind.localpart()),
        }
    }
}

/// Something that happens to the room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// The user makes the room and invites the bot, which joins and greets.
    Invite,
    /// An event that already has its id and sender, as one from a real homeserver does.
    Event(Value),
    /// The user redacts the event with this id.
    Redact(String),
    /// Something happens outside the room.
    Control(Control),
    /// Time has passed.
    Tick,
}

/// What is on its way to the bot.
enum Delivery {
    Invitation,
    Message(Message),
    Ciphertext,
}

/// An in-memory room with a bot in it.
///
/// Times are milliseconds and become `origin_server_ts`, which never repeats. Every call that takes
/// the time first does what fell due before it, and returns all new events, oldest first, in
/// client format.
pub struct Room {
    world: World,
    bot: Box<dyn Bot>,
    inbox: Vec<(u64, Delivery)>,
    silent: bool,
    encrypted: bool,
    invitation_missed: bool,
}

impl Room {
    /// An empty room. [`Input::Invite`] brings its members in.
    pub fn new(config: Config) -> Self {
        let bridge = |network| -> Box<dyn Bot> { Box::new(Bridge::new(network)) };
        let bot: Box<dyn Bot> = match config.kind {
            Kind::Discord => Box::new(Discord::new()),
            Kind::Telegram => bridge(&networks::TELEGRAM),
            Kind::TelegramPython => Box::new(Python::default()),
            Kind::WhatsApp => bridge(&networks::WHATSAPP),
            Kind::Signal => bridge(&networks::SIGNAL),
            Kind::Meta => bridge(&networks::META),
            Kind::Slack => bridge(&networks::SLACK),
            Kind::GoogleMessages => bridge(&networks::GOOGLE_MESSAGES),
            Kind::Twilio => bridge(&networks::TWILIO),
            Kind::Pigeon => bridge(&networks::PIGEON),
            Kind::Irc => Box::new(Irc::new()),
            Kind::Puppet => Box::new(Puppet::default()),
        };
        Self {
            world: World::new(config),
            bot,
            inbox: Vec::new(),
            silent: false,
            encrypted: false,
            invitation_missed: false,
        }
    }

    /// What the room was made with.
    pub fn config(&self) -> &Config {
        &self.world.config
    }

    /// Takes one input.
    pub fn handle(&mut self, now: u64, input: Input) -> Vec<Value> {
        self.advance(now);
        let World { config, timeline, now, .. } = &mut self.world;
        match input {
            Input::Invite => {
                if timeline.newest_first().next().is_none() {
                    timeline.membership(*now, &config.user_id, &config.user_id, "join");
                }
                timeline.membership(*now, &config.user_id, &config.bot_id, "invite");
                self.deliver(Delivery::Invitation);
            }
            Input::Event(event) => self.receive(event),
            Input::Redact(event_id) => timeline.redact(*now, &config.user_id, &event_id),
            Input::Control(control) => self.control(control),
            Input::Tick => {}
        }
        self.advance(self.world.now);
        self.world.timeline.take_fresh()
    }

    /// Sends an event as the user. Returns its id, and the new events with it among them.
    pub fn send(&mut self, now: u64, event_type: &str, content: Value) -> (String, Vec<Value>) {
        self.advance(now);
        let World { config, timeline, now, .. } = &mut self.world;
        let event = timeline.stamp(*now, &config.user_id, event_type, content);
        let id = event["event_id"].as_str().unwrap_or_default().to_owned();
        (id, self.handle(self.world.now, Input::Event(event)))
    }

    /// When [`Input::Tick`] next has something to do.
    pub fn deadline(&self) -> Option<u64> {
        self.inbox.first().map(|(at, _)| *at).into_iter().chain(self.bot.deadline()).min()
    }

    /// The last `limit` events, newest first, with redactions applied.
    pub fn history(&self, limit: usize) -> Vec<Value> {
        self.world.timeline.newest_first().take(limit).cloned().collect()
    }

    /// The current `m.room.member` event of everyone who has one.
    pub fn members(&self) -> Vec<Value> {
        let mut members: Vec<Value> = Vec::new();
        for event in self.world.timeline.newest_first() {
            let known = members.iter().any(|member| member["state_key"] == event["state_key"]);
            if event["type"] == "m.room.member" && !known {
                members.insert(0, event.clone());
            }
        }
        members
    }

    /// The bot's real state.
    pub fn truth(&self) -> Truth {
        let mut truth = self.world.record.clone();
        self.bot.truth(&mut truth);
        truth
    }

    /// A text to store in place of `body`, for replaying the room later.
    ///
    /// It holds no secret, and sent now it would do what `body` does: a right password is still
    /// accepted, a wrong one refused.
    pub fn stand_in(&self, body: &str) -> String {
        let prefix = [&self.world.prefix, " "].concat();
        match body.strip_prefix(&prefix) {
            Some(text) => prefix + &self.bot.stand_in(text),
            None => self.bot.stand_in(body),
        }
    }

    fn receive(&mut self, event: Value) {
        if !event.is_object() {
            return;
        }
        let from_user = event["sender"] == self.world.config.user_id.as_str();
        let delivery = match (event["type"].as_str(), event["content"]["body"].as_str()) {
            (Some("m.room.encrypted"), _) => Some(Delivery::Ciphertext),
            (Some("m.room.message"), _) if self.encrypted => Some(Delivery::Ciphertext),
            (Some("m.room.message"), Some(body)) => Some(Delivery::Message(Message {
                id: event["event_id"].as_str().unwrap_or_default().into(),
                body: body.into(),
                is_text: event["content"]["msgtype"] == "m.text",
            })),
            _ => None,
        };
        self.world.timeline.push(event);
        if let Some(delivery) = delivery.filter(|_| from_user) {
            let at = self.world.after(self.world.latency);
            let place = self.inbox.partition_point(|(other, _)| *other <= at);
            self.inbox.insert(place, (at, delivery));
        }
    }

    fn advance(&mut self, now: u64) {
        while let Some(at) = self.deadline().filter(|at| *at <= now) {
            self.world.now = self.world.now.max(at);
            if self.bot.deadline() == Some(at) {
                self.bot.tick(&mut self.world);
            } else {
                let (_, delivery) = self.inbox.remove(0);
                self.deliver(delivery);
            }
        }
        self.world.now = self.world.now.max(now);
    }

    fn deliver(&mut self, delivery: Delivery) {
        match delivery {
            Delivery::Invitation if self.silent => self.invitation_missed = true,
            Delivery::Invitation => self.answer_invitation(),
            _ if self.silent => {}
            Delivery::Message(message) => self.bot.message(&mut self.world, &message),
            Delivery::Ciphertext => {
                if let Some(complaint) = self.bot.cannot_decrypt() {
                    self.world.say(complaint);
                }
            }
        }
    }

    fn answer_invitation(&mut self) {
        self.invitation_missed = false;
        let world = &mut self.world;
        let bot_id = world.config.bot_id.clone();
        if world.permitted {
            world.timeline.membership(world.now, &bot_id, &bot_id, "join");
            return self.bot.greet(world);
        }
        if let Some(refusal) = self.bot.refusal() {
            world.timeline.membership(world.now, &bot_id, &bot_id, "join");
            world.say(refusal);
        }
        world.timeline.membership(world.now, &bot_id, &bot_id, "leave");
    }

    fn control(&mut self, control: Control) {
        let world = &mut self.world;
        match control {
            Control::Silent(on) => {
                self.silent = on;
                if self.invitation_missed {
                    self.deliver(Delivery::Invitation);
                }
            }
            Control::Encrypted(on) => self.encrypted = on,
            Control::Latency(ms) => world.latency = ms,
            Control::CanRedact(on) => world.can_redact = on,
            Control::TwoFactor(on) => world.two_factor = on,
            Control::Prefix(prefix) => world.prefix = prefix,
            Control::Management(on) => world.management = on,
            Control::Permitted(on) => world.permitted = on,
            Control::DoublePuppet(on) => world.double_puppet = on,
            Control::Name(name) => world.next_name = Some(name),
            Control::Fail(why) => world.next_failure = Some(why),
            Control::Say(body) => world.say(&body),
            other => self.bot.control(world, &other),
        }
    }
}
