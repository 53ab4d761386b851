//! One login, from step to step.

use serde_json::Value;

use super::{
    cookies,
    flow::{Field, FieldKind, Flow, Network, Refusal, Step},
};
use crate::{
    Prompt,
    bot::{Message, RIGHT, World, verdict},
    markdown::mangle,
};

/// How long the network keeps a login, from the first thing it is sent.
const LIFETIME: u64 = 600_000;
const PAIRING_SECONDS: u64 = 160;
const PASSKEY_PROMPT: &str = "Run the following JS on <https://web.whatsapp.com>:\n\n```js\n\
    console.log((await navigator.credentials.get({\n  publicKey: PublicKeyCredential.parseRequestOptionsFromJSON({\n    \
    \"challenge\": \"ZXhhbXBsZQ\",\n    \"rpId\": \"whatsapp.com\"\n})\n})).toJSON())\n```\n\n\
    Then paste the resulting JSON object here.";

pub(super) struct Process {
    network: &'static Network,
    flow: &'static Flow,
    step: usize,
    /// The answers to this step's fields so far.
    values: Vec<String>,
    state: State,
    qr_event: Option<String>,
    expires: Option<u64>,
    /// Whether the user's one slot of pending state is this login's.
    pub(super) pending: bool,
    /// The answer that tells the network which account this is.
    pub(super) identity: String,
    pub(super) relogin: Option<String>,
}

enum State {
    Asking,
    /// The network has the answers. Nothing is pending until it replies.
    Submitted {
        until: u64,
    },
    Waiting {
        until: u64,
        shown: String,
        round: u32,
    },
}

/// How things stand after a move.
pub(super) enum Progress {
    /// As before.
    Same,
    /// A new step has taken the pending state.
    Pending,
    Complete,
    Over,
}

impl Process {
    pub(super) fn new(
        network: &'static Network,
        flow: &'static Flow,
        relogin: Option<&str>,
    ) -> Self {
        Self {
            network,
            flow,
            step: 0,
            values: Vec::new(),
            state: State::Asking,
            qr_event: None,
            expires: None,
            pending: false,
            identity: String::new(),
            relogin: relogin.map(Into::into),
        }
    }

    fn step(&self) -> &'static Step {
        &self.flow.steps[self.step].1
    }

    fn field(&self) -> Option<&'static Field> {
        self.step().input()?.0.get(self.values.len())
    }

    pub(super) fn is_asking(&self) -> bool {
        matches!(self.state, State::Asking)
    }

    pub(super) fn shown(&self) -> Option<String> {
        match &self.state {
            State::Waiting { shown, .. } => Some(shown.clone()),
            _ => None,
        }
    }

    pub(super) fn deadline(&self) -> Option<u64> {
        match self.state {
            State::Asking => None,
            State::Submitted { until } | State::Waiting { until, .. } => Some(until),
        }
    }

    pub(super) fn prompt(&self) -> Option<Prompt> {
        Some(match self.step() {
            Step::Cookies(_, keys) => Prompt::new("Cookies", &cookies::example(keys)),
            Step::Passkey => Prompt::new("Passkey", "{}"),
            _ => self.field().map(|field| Prompt::new(field.name, field.answer))?,
        })
    }

    pub(super) fn stand_in<'a>(&self, text: &'a str) -> &'a str {
        match (self.step(), self.field()) {
            (Step::Cookies(_, keys), _) => verdict(cookies::check(text, keys).is_ok()),
            (_, Some(field)) if field.is_secret() => verdict(field.accepts(text)),
            (_, Some(field)) => {
                Some(text).filter(|_| field.validate(text).is_ok()).unwrap_or(verdict(false))
            }
            _ => verdict(is_json(text)),
        }
    }

    /// Goes to the first step from `index` on that applies.
    pub(super) fn enter(&mut self, world: &mut World, index: usize, passkey: bool) -> Progress {
        self.withdraw_qr(world);
        let applies = |(_, step): &(&str, Step)| match step {
            Step::TwoFactor(..) => world.two_factor,
            Step::Passkey => passkey,
            _ => true,
        };
        let Some(skipped) = self.flow.steps[index..].iter().position(applies) else {
            return Progress::Complete;
        };
        self.step = index + skipped;
        self.values.clear();
        self.state = State::Asking;
        self.instruct(world);
        match self.step() {
            Step::Cookies(url, _) => world.say(&format!("Login URL: <{url}>")),
            Step::Passkey => world.say(PASSKEY_PROMPT),
            Step::ClientHttp => {
                world.say("This login flow requires a client that supports client HTTP requests");
                return Progress::Over;
            }
            Step::Input(..) | Step::TwoFactor(..) | Step::Captcha(..) => self.ask(world, false),
            _ => self.display(world, 1),
        }
        Progress::Pending
    }

    fn instruct(&self, world: &mut World) {
        let (instructions, _) = self.flow.steps[self.step];
        if !instructions.is_empty() {
            world.say(instructions);
        }
    }

    fn ask(&self, world: &mut World, again: bool) {
        if let Step::Captcha(..) = self.step() {
            let picture = world.image("captcha.png", "captcha.png");
            world.send(picture);
        }
        if let Some(field) = self.field() {
            world.say(&field.prompt(again));
        }
    }

    fn display(&mut self, world: &mut World, round: u32) {
        self.expires.get_or_insert(world.after(LIFETIME));
        let (shown, seconds) = match self.step() {
            Step::Qr { pattern, first, later, .. } => {
                let payload = world.secret(pattern);
                let image = world.image(&payload, "qr.png");
                match &self.qr_event {
                    Some(original) => world.edit(original, "", image),
                    None => self.qr_event = Some(world.send(image)),
                }
                (payload, if round == 1 { *first } else { *later })
            }
            Step::PairingCode => {
                let code = world.secret("{A4}-{A4}");
                world.say(&format!("`{code}`"));
                (code, PAIRING_SECONDS)
            }
            Step::Emoji => {
                world.say("🐿️");
                ("🐿️".into(), PAIRING_SECONDS)
            }
            _ => (String::new(), PAIRING_SECONDS),
        };
        self.state = State::Waiting { until: world.after(seconds * 1000), shown, round };
    }

    /// Only the first QR event is redacted: its edits stay.
    fn withdraw_qr(&mut self, world: &mut World) {
        if let Some(event_id) = self.qr_event.take() {
            world.redact_own(&event_id);
        }
    }

    pub(super) fn answer(&mut self, world: &mut World, message: &Message, text: &str) -> Progress {
        let field = self.field();
        if matches!(self.step(), Step::Cookies(..)) || field.is_some_and(Field::is_redacted) {
            world.redact(message);
        }
        let checked = match (self.step(), field) {
            (Step::Cookies(_, keys), _) => cookies::check(text, keys),
            (_, Some(field)) => field
                .validate(text)
                .map(|value| self.values.push(value))
                .map_err(|why| format!("Invalid value: {why}")),
            _ if is_json(text) => Ok(()),
            _ => Err("Input is not valid JSON".into()),
        };
        match (checked, self.field()) {
            (Err(reply), _) => world.say(&reply),
            (Ok(()), Some(next)) => world.say(&next.prompt(false)),
            (Ok(()), None) => self.submit(world),
        }
        Progress::Same
    }

    /// Answers the whole first step from a command's arguments.
    pub(super) fn answer_inline(
        &mut self,
        world: &mut World,
        message: &Message,
        args: &[&str],
    ) -> Result<(), String> {
        let Some((fields, _)) = self.step().input() else {
            let kind =
                if let Step::Cookies(..) = self.step() { "cookies" } else { "display_and_wait" };
            return Err(format!("Invalid extra parameters for {kind} login step"));
        };
        if fields.len() != args.len() {
            return Err(format!(
                "Invalid number of extra parameters (expected 0 or {}, got {})",
                fields.len(),
                args.len()
            ));
        }
        if fields.iter().any(Field::is_redacted) {
            world.redact(message);
        }
        for (field, arg) in fields.iter().zip(args) {
            self.values.push(
                field
                    .validate(arg)
                    .map_err(|why| format!("Invalid value for {}: {why}", field.name))?,
            );
        }
        self.submit(world);
        Ok(())
    }

    fn submit(&mut self, world: &World) {
        self.expires.get_or_insert(world.after(LIFETIME));
        self.state = State::Submitted { until: world.after(world.latency) };
        self.pending = false;
    }

    pub(super) fn tick(&mut self, world: &mut World) -> Progress {
        match (&self.state, self.step()) {
            (State::Waiting { round, .. }, Step::Qr { count, .. }) if round < count => {
                let next = round + 1;
                self.instruct(world);
                self.display(world, next);
                Progress::Same
            }
            (State::Waiting { .. }, _) => self.expire(world),
            _ => self.judge(world),
        }
    }

    /// The network's reply to a step's answers.
    fn judge(&mut self, world: &mut World) -> Progress {
        let fields = self.step().input().map_or(&[][..], |(fields, _)| fields);
        let mut answered = fields.iter().zip(&self.values);
        let right = answered.clone().all(|(field, value)| field.accepts(value));
        let expired = self.expires.is_some_and(|at| at <= world.now);
        let why = match (world.next_failure.take(), self.step().input()) {
            (Some(why), _) => mangle(&why),
            _ if expired
                && self.network.program == "telegram"
                && fields.iter().any(|field| field.kind == FieldKind::Code) =>
            {
                "failed to submit code: sign in: rpc error code 400: PHONE_CODE_EXPIRED".into()
            }
            _ if expired => "context deadline exceeded".into(),
            (_, Some((_, Refusal::Fatal(why)))) if !right => (*why).into(),
            (_, Some((_, Refusal::Retry(complaint)))) if !right => {
                self.values.clear();
                self.state = State::Asking;
                world.say(complaint);
                self.ask(world, true);
                return Progress::Pending;
            }
            _ => {
                let names = |(field, _): &(&Field, &String)| {
                    matches!(field.kind, FieldKind::Phone | FieldKind::Select(_))
                };
                if let Some((_, value)) = answered.find(names) {
                    self.identity = value.clone();
                }
                return self.enter(world, self.step + 1, false);
            }
        };
        world.say(&format!("Failed to submit input: {why}"));
        Progress::Over
    }

    /// The phone has done its part.
    pub(super) fn confirm(&mut self, world: &mut World, passkey: bool) -> Progress {
        match world.next_failure.take() {
            Some(why) => self.fail(world, &mangle(&why)),
            None => self.enter(world, self.step + 1, passkey),
        }
    }

    pub(super) fn expire(&mut self, world: &mut World) -> Progress {
        if self.shown().is_some() {
            return self.fail(world, self.network.timed_out);
        }
        self.expires = self.expires.map(|_| world.now);
        Progress::Same
    }

    pub(super) fn fail(&mut self, world: &mut World, why: &str) -> Progress {
        self.withdraw_qr(world);
        world.say(&format!("Login failed: {why}"));
        Progress::Over
    }
}

fn is_json(text: &str) -> bool {
    text == RIGHT || serde_json::from_str::<Value>(text).is_ok()
}
