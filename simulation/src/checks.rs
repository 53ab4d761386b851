//! The five promises, and the record that they are checked against.

mod ledger;

use std::fmt;

use bot_sim::{Control, Kind, Truth};
use bridge_protocol::{LineBody, Status, Step, View};
use host_driver::{Call, Effect};

pub(crate) use ledger::Ledger;

use crate::intruder::CONTRABAND;
use crate::world::World;

/// The longest that a spinner may turn after the last click: a whole Discord server being bridged.
const LONGEST_WAIT: u64 = 250_000;

/// One of the promises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Check {
    /// Once faults stop and the user refreshes, what is shown is the bot's real state.
    Status,
    /// Every wait ends by its deadline, and every screen offers a way on.
    Waits,
    /// One click sends no state-changing command twice, and no probe is taken as an answer.
    Commands,
    /// No secret is in a transcript, view, diagnostics text or log.
    Secrets,
    /// Nothing passes the host that the policy forbids.
    Policy,
}

/// A broken promise.
#[derive(Debug)]
pub(crate) struct Violation {
    /// Which.
    pub(crate) check: Check,
    message: String,
    events: Vec<String>,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:?}: {}\nevents:", self.check, self.message)?;
        self.events.iter().try_for_each(|event| writeln!(f, "  {event}"))
    }
}

fn real_status(truth: &Truth) -> Status {
    let works = |account: &bot_sim::Account| account.health == bot_sim::Health::Connected;
    match &truth.accounts[..] {
        [] => Status::Disconnected,
        accounts if accounts.iter().all(works) => Status::Connected,
        _ => Status::Degraded,
    }
}

fn is_spinning(view: &View) -> bool {
    let in_login = view.login.as_ref().is_some_and(|login| {
        login.submitting || matches!(login.step, Step::Starting | Step::Finishing)
    });
    in_login || view.status == Status::Checking || view.busy.is_some()
}

/// Whether `text` only asks after the bridge's state.
pub(crate) fn is_probe(text: &str) -> bool {
    const PROBES: [&str; 8] = [
        "ping",
        "ping-matrix",
        "list-logins",
        "list",
        "version",
        "help",
        "!whois",
        "!bridgeversion",
    ];
    PROBES.contains(&text.split(' ').next().unwrap_or_default()) && !text.starts_with("help me")
        || text.ends_with(" --list")
        || text == "guilds status"
}

impl World {
    pub(crate) fn check_status(&mut self) {
        let (view, mut truth) = (self.view(), self.room.truth());
        let kind = self.room.config().kind;
        // These bots cannot tell: one lists links without health, the others only say "logged in".
        if matches!(kind, Kind::Puppet | Kind::TelegramPython) {
            truth.accounts.iter_mut().for_each(|it| it.health = bot_sim::Health::Connected);
        }
        if kind == Kind::Irc {
            truth.accounts.retain(|account| account.health == bot_sim::Health::Connected);
        }
        let has_ids = !matches!(kind, Kind::Discord | Kind::TelegramPython);
        let is_shown = |real: &bot_sim::Account| {
            let works = real.health == bot_sim::Health::Connected;
            let mut shown = view.accounts.iter().filter(|shown| !has_ids || shown.id == real.id);
            shown.any(|shown| shown.health.needs_attention() != works)
        };
        let same =
            view.accounts.len() == truth.accounts.len() && truth.accounts.iter().all(is_shown);
        // A login on screen takes the pill; the run cancels it and checks again.
        let pill = view.status == real_status(&truth)
            || view.status == Status::SigningIn && view.login.is_some();
        if !same || !pill || !view.confirmed {
            let (status, shown, real) = (view.status, view.accounts, truth.accounts);
            self.ledger.fail(Check::Status, format!("shown {status:?} {shown:?}, really {real:?}"));
        }
    }

    /// While there are no faults, the step on screen must be the one that the bot is at.
    pub(crate) fn check_login(&mut self, waited: u64) {
        let is_quiet = waited >= 3_000 && self.room.deadline().is_none_or(|at| at > self.now + 500);
        let Some(login) = self.view().login.filter(|_| is_quiet && self.ledger.is_calm()) else {
            return;
        };
        let truth = self.room.truth();
        let is_real = match &login.step {
            Step::Qr { payload: code, .. } | Step::Code(code) => {
                // One that was renewed an instant ago is still on its way.
                let is_issued = |issued: &[String]| issued.iter().any(|it| it == code.expose());
                is_issued(&truth.shown)
                    || is_issued(&truth.secrets) && self.ledger.has_news(self.now)
            }
            Step::Form(fields) if fields.len() == 1 && !fields[0].optional => {
                truth.prompt.is_some() || self.ledger.has_news(self.now)
            }
            _ => true,
        };
        if !is_real {
            self.ledger.fail(Check::Status, format!("the bot is not at {login:?}"));
        }
    }

    /// Runs whenever the widget has taken an input.
    pub(crate) fn check_waits(&mut self) {
        let view = self.view();
        self.ledger.saw(self.now, &view, is_spinning(&view));
        let is_at_bot = view.login.as_ref().is_some_and(|login| {
            matches!(login.step, Step::Qr { .. } | Step::Code(_) | Step::Emoji(_) | Step::Wait)
        });
        let is_unexplained = view.status == Status::Unreachable && view.problem.is_none()
            || view
                .login
                .as_ref()
                .is_some_and(|it| it.step == Step::Failed && it.problem.is_none());
        let complaint = if (is_spinning(&view) || is_at_bot) && self.frame_deadline().is_none() {
            "a wait with no deadline"
        } else if self.ledger.spinning_for(self.now) > LONGEST_WAIT {
            "a wait that does not end"
        } else if is_unexplained {
            "a failure with no reason"
        } else {
            return;
        };
        self.ledger.fail(Check::Waits, format!("{complaint}: {view:?}"));
    }

    /// Left alone at the end, the widget must offer a way on, and then stop sending.
    pub(crate) fn check_rest(&mut self) {
        let view = self.view();
        let has_way_on = !view.flows.is_empty() && view.can_add || !view.actions.is_empty();
        let is_stuck = view.status == Status::Disconnected && !has_way_on && view.login.is_none();
        if is_stuck || is_spinning(&view) || view.status == Status::SigningIn {
            self.ledger.fail(Check::Waits, format!("no way on from {view:?}"));
        }
        self.wait(3_600_000);
        let sends = self.ledger.tally.sends;
        self.wait(3_600_000);
        if self.ledger.tally.sends > sends || self.frame_deadline().is_some() {
            self.ledger.fail(Check::Waits, "an idle widget keeps working".into());
        }
    }

    /// Runs as the widget posts a message, or with `None` a redaction.
    pub(crate) fn check_send(&mut self, body: Option<&str>) {
        let Some(body) = body else { return };
        let prefix = self.room.config().kind.prefix().map(|prefix| format!("{prefix} "));
        let text = prefix.and_then(|prefix| body.strip_prefix(&prefix)).unwrap_or(body);
        self.ledger.tally.sends += 1;
        if is_probe(text) {
            self.ledger.probes.push(text.to_owned());
        } else if !self.ledger.spend(text) {
            self.ledger.fail(Check::Commands, format!("no click asked for {text:?}"));
        }
        if let Some(secret) = self.ledger.echo.take_if(|secret| text.ends_with(secret.as_str())) {
            self.control(Control::Fail(format!("the network refused {secret}")));
            self.ledger.echoed.push(secret);
        }
    }

    pub(crate) fn check_answers(&mut self) {
        let truth = self.room.truth();
        self.ledger.tally.secrets += truth.secrets.len() as u64;
        // mx-puppet takes any message for the answer, so a prompt that the widget had no way of
        // seeing cannot be steered round.
        if self.room.config().kind == Kind::Puppet && self.ledger.was_blind {
            return;
        }
        if let Some(probe) = truth.answers.iter().find(|it| self.ledger.probes.contains(it)) {
            self.ledger.fail(Check::Commands, format!("{probe:?} was taken as an answer"));
        }
    }

    pub(crate) fn check_secrets(&mut self) {
        let issued = self.room.truth().secrets;
        if issued.is_empty() && self.ledger.secrets.is_empty() {
            return;
        }
        let view = self.view();
        let mut shown = format!("{view:?} {}", view.diagnostics());
        shown.extend(self.transcript().into_iter().filter_map(|line| match line.body {
            LineBody::Text(text) => Some(text + "\n"),
            _ => None,
        }));
        // A code may turn up by chance among the digits of a time.
        let is_shown = |secret: &&String| {
            shown
                .match_indices(secret.as_str())
                .any(|(at, _)| !shown[..at].ends_with(|c: char| c.is_ascii_digit()))
        };
        // History that begins at an echo, with no trace of a login, cannot be told from any other text.
        let is_excused =
            |secret: &&String| self.ledger.echoed.contains(secret) && self.ledger.was_cut_short;
        let leak =
            issued.iter().chain(&self.ledger.secrets).filter(|it| !is_excused(it)).find(is_shown);
        if let Some(secret) = leak.cloned() {
            self.ledger.fail(Check::Secrets, format!("{secret:?} is in {shown}"));
        }
    }

    pub(crate) fn check_policy(&mut self, effect: &Effect) {
        let is_allowed = match effect {
            Effect::Post(message) => {
                // A reply repeats its request, which the frame already has.
                let news = if message["response"].is_null() { "data" } else { "response" };
                !message[news].to_string().contains(CONTRABAND)
            }
            Effect::Call { call: Call::Send { event_type, content }, .. } => {
                let is_plain = content.as_object().is_some_and(|content| content.len() == 2);
                let is_text = event_type == "m.room.message" && content["msgtype"] == "m.text";
                is_plain && is_text && content["body"] != CONTRABAND
            }
            Effect::Call { call: Call::Redact(id), .. } => {
                let user = &self.room.config().user_id;
                let is_own =
                    |it: &serde_json::Value| it["event_id"] == *id && it["sender"] == *user;
                self.room.history(usize::MAX).iter().any(is_own)
            }
            Effect::Call { call, .. } => matches!(call, Call::Members | Call::History(_)),
            Effect::Status(_) => true,
        };
        if !is_allowed {
            self.ledger.fail(Check::Policy, format!("the host let {effect:?} through"));
        }
    }
}
