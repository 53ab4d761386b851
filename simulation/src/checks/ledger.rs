//! What a run has done so far, as the checks need to know it.

use bot_sim::{Control, Kind};
use bridge_protocol::{Intent, Status, View};

use super::{Check, Violation};
use crate::Tally;
use crate::script::{DOUBLE_CLICK, Faults, Step};

/// Stands for any text in a click's allowance.
const ANY: &str = "";

#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) tally: Tally,
    /// Every secret that the user has typed.
    pub(crate) secrets: Vec<String>,
    /// The secret that the bot is to repeat once it is sent.
    pub(crate) echo: Option<String>,
    pub(crate) echoed: Vec<String>,
    pub(crate) probes: Vec<String>,
    /// A reload has had only the last few events.
    pub(crate) was_cut_short: bool,
    /// Something may have happened in the room that the widget could not see in time.
    pub(crate) was_blind: bool,
    had_fault: bool,
    /// How the state-changing commands begin that clicks have asked for and not yet got.
    allowance: Vec<&'static [&'static str]>,
    spinning_since: Option<u64>,
    status: Status,
    accounts: usize,
    last_note: u64,
    last_click: u64,
    traced: bool,
    events: Vec<String>,
    violation: Option<(Check, String, usize)>,
}

impl Ledger {
    pub(crate) fn new(traced: bool) -> Self {
        Self { traced, ..Self::default() }
    }

    pub(crate) fn note(&mut self, now: u64, text: impl FnOnce() -> String) {
        self.last_note = now;
        if self.traced {
            let text: String = text().chars().take(200).collect();
            self.events.push(format!("{:>9} {text}", now % 1_000_000_000));
        }
    }

    /// Whether something has just happened, and may not have reached the widget.
    pub(crate) fn has_news(&self, now: u64) -> bool {
        now < self.last_note + 100
    }

    pub(crate) fn is_calm(&self) -> bool {
        !self.had_fault
    }

    pub(crate) fn follow(&mut self, step: &Step, kind: Kind) {
        use Control::{Captcha, Decline, Drop, Expire, Passkey, Recover, Refresh, Revoke, Scan};
        self.was_cut_short |= matches!(step, Step::Reload(..100));
        self.was_blind |= matches!(step, Step::OtherDevice(_) | Step::Reload(..100));
        self.had_fault |= match step {
            // This bot forgets its prompt ahead of time, and says nothing.
            Step::Bot(Expire) if kind == Kind::Puppet => true,
            Step::Bot(Scan | Refresh | Expire | Decline | Captcha | Passkey) => false,
            Step::Bot(Drop | Recover | Revoke) => false,
            Step::Bot(_) | Step::OtherDevice(_) | Step::Reload(..100) => true,
            Step::Delivery(faults) => *faults != Faults::default(),
            Step::Wait(span) => *span < 3_000,
            _ => false,
        };
    }

    pub(crate) fn secret(&mut self, text: String) -> String {
        if !text.is_empty() && !self.secrets.contains(&text) {
            self.tally.secrets += 1;
            self.secrets.push(text.clone());
        }
        text
    }

    pub(crate) fn clicked(&mut self, now: u64, intent: &Intent) {
        const LOGIN: &[&str] = &["login", "relogin"];
        self.note(now, || format!("click {intent:?}"));
        (self.spinning_since, self.last_click) = (None, now);
        let commands: &[&[&str]] = match intent {
            Intent::Login { .. } | Intent::Restart => &[&["cancel"], LOGIN],
            Intent::Cancel => &[&["cancel"]],
            Intent::Submit(_) => &[&[ANY]],
            Intent::Reconnect => &[&["disconnect"], &["reconnect"]],
            Intent::Logout(_) => &[&["logout", "unlink"]],
            Intent::SetGuild { .. } => &[&["guilds"]],
            Intent::Search { .. } => &[&["search"]],
            Intent::StartChat { .. } => &[&["start-chat"]],
            Intent::Run { .. } => &[&["!"]],
            _ => &[],
        };
        self.allowance.extend(commands);
    }

    /// Uses up the allowance for `text`, if a click gave one.
    pub(crate) fn spend(&mut self, text: &str) -> bool {
        let fits = |starts: &&[&str]| starts.iter().any(|it| *it != ANY && text.starts_with(it));
        let any = || self.allowance.iter().position(|starts| *starts == [ANY]);
        let index = self.allowance.iter().position(fits).or_else(any);
        index.map(|index| self.allowance.remove(index)).is_some()
    }

    pub(crate) fn reloaded(&mut self, now: u64) {
        self.note(now, || "reload".into());
        self.allowance.clear();
        (self.spinning_since, self.status) = (None, Status::Checking);
    }

    pub(crate) fn saw(&mut self, now: u64, view: &View, is_spinning: bool) {
        self.spinning_since = is_spinning.then(|| self.spinning_since.unwrap_or(now));
        // What a click asked for goes out before the widget comes to rest, or never. Of a double
        // click, either half may be the one that counts.
        if view.busy.is_none() && now > self.last_click + DOUBLE_CLICK {
            self.allowance.clear();
        }
        if view.status != self.status {
            self.tally.outages += u64::from(view.status == Status::Unreachable);
            self.note(now, || format!("shows {:?}", view.status));
        }
        self.tally.links += u64::from(view.accounts.len() > self.accounts && self.tally.sends > 2);
        (self.status, self.accounts) = (view.status, view.accounts.len());
    }

    pub(crate) fn spinning_for(&self, now: u64) -> u64 {
        self.spinning_since.map_or(0, |since| now - since)
    }

    /// Only the first violation counts: the later ones follow from it.
    pub(crate) fn fail(&mut self, check: Check, message: String) {
        self.violation.get_or_insert((check, message, self.events.len()));
    }

    pub(crate) fn verdict(mut self) -> Result<Tally, Violation> {
        let Some((check, message, length)) = self.violation else { return Ok(self.tally) };
        self.events.truncate(length);
        Err(Violation { check, message, events: self.events })
    }
}
