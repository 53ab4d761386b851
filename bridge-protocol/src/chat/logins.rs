//! Follows logins through the conversation, and tells the current one from those before it.
//!
//! Replies do not say which attempt they belong to, and a cancelled attempt may go on sending
//! edits, a redaction and an error for minutes.

use super::attempt::{Attempt, FINISHING_LIFE, RENEWAL_GRACE, UNKNOWN_QR_LIFE};
use super::clock::Stamp;
use super::plan::REPLY_WAIT;
use crate::dialect::QrLife;
use crate::model::is_asked_again;
use crate::{Account, Field, Health, Problem, Secret, Step, Unsupported};

const MAX_IDS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Logins {
    pub(super) attempt: Option<Attempt>,
    /// The attempt that a new login command pushed aside. The bot may yet refuse the new one.
    shelved: Option<Attempt>,
    /// Since when the bot has held a login open, shown or not.
    pub(super) pending: Option<Stamp>,
    /// What the bot last asked for in this login.
    pub(super) asked: Option<Field>,
    /// Abandoned attempts whose error has not come yet.
    orphans: u8,
    /// An attempt was cancelled between two steps, so its next step is still to come.
    swallow_step: bool,
    /// QR events of attempts that are over.
    dead: Vec<String>,
    redacted: Vec<String>,
}

fn remember(ids: &mut Vec<String>, id: &str) {
    if ids.len() == MAX_IDS {
        ids.remove(0);
    }
    ids.push(id.to_owned());
}

impl Logins {
    pub(super) fn is_redacted(&self, id: &str) -> bool {
        self.redacted.iter().any(|known| known == id)
    }

    pub(super) fn active(&self) -> Option<&Attempt> {
        self.attempt.as_ref().filter(|attempt| !attempt.is_over())
    }

    fn active_mut(&mut self) -> Option<&mut Attempt> {
        self.attempt.as_mut().filter(|attempt| !attempt.is_over())
    }

    /// Whether the last command or answer has had no response at all.
    pub(super) fn is_unanswered(&self) -> bool {
        self.active().is_some_and(|attempt| attempt.waiting && attempt.murmur.is_none())
    }

    fn retire(&mut self) -> Option<Attempt> {
        let attempt = self.attempt.take()?;
        if let Some(id) = &attempt.qr_id {
            remember(&mut self.dead, id);
        }
        Some(attempt)
    }

    fn abandon(&mut self) -> Option<Attempt> {
        let attempt = self.retire().filter(|attempt| !attempt.is_over())?;
        self.orphans = self.orphans.saturating_add(attempt.owes_ending().into());
        Some(attempt)
    }

    /// The bot holds no login any more.
    pub(super) fn close(&mut self) {
        self.retire();
        self.orphans = 0;
        (self.shelved, self.pending, self.asked, self.swallow_step) = (None, None, None, false);
    }

    pub(super) fn begin(&mut self, attempt: Attempt) {
        self.shelved = self.abandon();
        self.swallow_step = false;
        self.attempt = Some(attempt);
    }

    /// The user sent something that is no command.
    pub(super) fn answer(&mut self, stamp: Stamp) {
        if let Some(attempt) = self.active_mut().filter(|attempt| attempt.is_prompt()) {
            (attempt.since, attempt.life, attempt.waiting) = (stamp, REPLY_WAIT, true);
            (attempt.problem, attempt.murmur) = (None, None);
        }
    }

    pub(super) fn cancel(&mut self) {
        self.swallow_step |= self.is_unanswered();
        self.abandon();
        self.shelved = None;
    }

    /// The bot says that it cancelled a login.
    pub(super) fn cancelled(&mut self) {
        // A login that has only been asked for came after the cancel.
        if self.active().is_none_or(|attempt| attempt.step != Step::Starting) {
            self.abandon();
        }
        (self.pending, self.asked, self.swallow_step) = (None, None, false);
    }

    /// The bot will not act on the last command or answer.
    pub(super) fn not_taken(&mut self, stamp: Stamp, prompt_life: u64) {
        match self.active_mut().filter(|attempt| attempt.waiting) {
            Some(attempt) if attempt.is_prompt() => {
                (attempt.since, attempt.life, attempt.waiting) = (stamp, prompt_life, false);
            }
            Some(_) => self.restore(),
            None => {}
        }
    }

    fn restore(&mut self) {
        self.attempt = self.shelved.take();
        if let Some(attempt) = &self.attempt {
            self.dead.retain(|id| attempt.qr_id.as_ref() != Some(id));
            self.orphans = self.orphans.saturating_sub(attempt.owes_ending().into());
        }
    }

    /// The bot refuses to begin, since another login is open.
    pub(super) fn ongoing(&mut self, stamp: Stamp, was_asked_to_begin: bool) {
        self.pending = self.pending.or(Some(stamp));
        let is_current = |attempt: &&mut Attempt| {
            stamp.within(attempt.life, attempt.since) || attempt.since.ts == 0
        };
        let can_resume = !was_asked_to_begin || self.shelved.is_some();
        if was_asked_to_begin && can_resume {
            self.restore();
        }
        match self.active_mut().filter(is_current).filter(|_| can_resume) {
            Some(attempt) => attempt.began = stamp,
            None => self.set_failed(stamp, Problem::LoginOngoing),
        }
    }

    /// The bot shows a step. It may belong to a login that began out of sight.
    pub(super) fn step(&mut self, stamp: Stamp, mut step: Step, life: u64) -> Option<&mut Attempt> {
        self.pending = Some(stamp);
        self.shelved = None;
        if self.active().is_none() && matches!(step, Step::Form(_)) {
            // An abandoned attempt has come to a prompt, and so will not end in an error.
            self.orphans = self.orphans.saturating_sub(1);
        }
        if std::mem::take(&mut self.swallow_step) {
            let is_wait = !matches!(step, Step::Form(_) | Step::Cookies { .. });
            self.orphans = self.orphans.max(is_wait.into());
            return None;
        }
        let current = self.attempt.take().filter(|attempt| !attempt.is_over());
        let mut attempt = current.unwrap_or_else(|| Attempt::new(stamp));
        let has_spoken = attempt.murmur.is_some();
        let said = attempt.murmur.take().and_then(|(_, text)| text);
        if std::mem::take(&mut attempt.picture) && matches!(step, Step::Form(_)) {
            step = Step::Unsupported(Unsupported::Picture);
        }
        let rejected = |said: Option<String>| Problem::Rejected(said.unwrap_or_default());
        match (&attempt.step, &mut step) {
            (Step::Form(old), Step::Form(new)) if is_asked_again(old, new) && attempt.waiting => {
                // The hint on where a code went is only in the first prompt.
                new.clone_from(old);
                attempt.problem = attempt.problem.take().or(has_spoken.then(|| rejected(said)));
            }
            (_, Step::Form(new))
                if has_spoken && is_asked_again(attempt.first_field.as_slice(), new) =>
            {
                // The network refused the answers as a whole, and starts from the top.
                (attempt.instructions, attempt.problem) = (None, Some(rejected(said)));
            }
            (Step::Qr { .. }, Step::Qr { .. }) => {
                attempt.instructions = said.or(attempt.instructions)
            }
            _ => {
                (attempt.instructions, attempt.problem) = (said, None);
            }
        }
        if let (None, Step::Form(fields)) = (&attempt.first_field, &step) {
            attempt.first_field = fields.first().cloned();
        }
        (attempt.step, attempt.since, attempt.life, attempt.waiting) = (step, stamp, life, false);
        Some(self.attempt.insert(attempt))
    }

    /// `id` is the event that first showed this attempt's code.
    pub(super) fn qr(
        &mut self,
        stamp: Stamp,
        id: &str,
        edit: bool,
        payload: &Secret,
        life: QrLife,
    ) {
        if self.dead.iter().any(|dead| dead == id) {
            return;
        }
        let current = self.active().and_then(|attempt| attempt.qr_id.as_deref());
        if current.is_some_and(|current| current != id) {
            self.abandon();
        }
        let lasts = life.lasts.map(|(first, later)| if edit { later } else { first });
        let grace = if life.renews { RENEWAL_GRACE } else { 0 };
        let step = Step::Qr { payload: payload.clone(), expires_at: lasts, renews: life.renews };
        match self.step(stamp, step, lasts.map_or(UNKNOWN_QR_LIFE, |lasts| lasts + grace)) {
            Some(attempt) => {
                attempt.qr_id = Some(id.to_owned());
                attempt.flow.get_or_insert_with(|| "qr".to_owned());
            }
            None => remember(&mut self.dead, id),
        }
    }

    pub(super) fn picture(&mut self) {
        if let Some(attempt) = self.active_mut() {
            attempt.picture = true;
        }
    }

    /// Unknown text during a login.
    pub(super) fn murmur(&mut self, stamp: Stamp, text: Option<String>) {
        let Some(attempt) = self.active_mut().filter(|attempt| attempt.is_running()) else {
            return;
        };
        // Each renewal of a QR code repeats the instructions.
        if attempt.waiting || text.is_none() || attempt.instructions != text {
            attempt.murmur = Some((stamp, text));
        }
    }

    pub(super) fn redaction(&mut self, stamp: Stamp, target: &str, ends_qr: bool) {
        remember(&mut self.redacted, target);
        if ends_qr && self.next_error_is_about(target) {
            self.qr_gone(stamp);
        }
    }

    /// Pairs the next error with the QR event `id`. True if that is the current attempt's.
    pub(super) fn next_error_is_about(&mut self, id: &str) -> bool {
        let Some(attempt) = self.active().filter(|it| it.is_running()) else { return false };
        let is_current = attempt.qr_id.as_deref() == Some(id);
        if is_current {
            self.orphans = 0;
        } else if self.dead.iter().any(|dead| dead == id) {
            self.orphans = self.orphans.max(1);
        }
        is_current
    }

    /// The current code is redacted. That happens on every ending, so it says nothing of a scan.
    pub(super) fn qr_gone(&mut self, stamp: Stamp) {
        let shows_qr =
            |attempt: &&mut Attempt| matches!(attempt.step, Step::Qr { .. } | Step::Starting);
        if let Some(attempt) = self.active_mut().filter(shows_qr) {
            (attempt.step, attempt.since, attempt.life) = (Step::Finishing, stamp, FINISHING_LIFE);
            (attempt.waiting, attempt.murmur) = (false, None);
            self.orphans = 0;
        }
    }

    /// The answer was refused. With `still_open` the bot does not ask again.
    pub(super) fn refused(&mut self, stamp: Stamp, problem: Problem, still_open: Option<u64>) {
        self.pending = Some(stamp);
        let Some(attempt) = self.active_mut() else { return };
        if let (Step::Cookies { keys, .. }, Problem::CookiesMissing(missing)) =
            (&mut attempt.step, &problem)
        {
            let unlisted: Vec<_> = missing.iter().filter(|key| !keys.contains(key)).collect();
            keys.extend(unlisted.into_iter().cloned());
        }
        attempt.problem = Some(problem);
        if let Some(life) = still_open.filter(|_| attempt.is_prompt()) {
            (attempt.since, attempt.life, attempt.waiting) = (stamp, life, false);
        }
    }

    fn set_failed(&mut self, stamp: Stamp, problem: Problem) {
        let old = self.retire().filter(|old| !old.is_over()).unwrap_or_else(|| Attempt::new(stamp));
        let (step, problem) = (Step::Failed, Some(problem));
        let (flow, relogin) = (old.flow, old.relogin);
        let failed =
            Attempt { flow, relogin, step, problem, waiting: false, ..Attempt::new(stamp) };
        self.attempt = Some(failed);
    }

    pub(super) fn fail(&mut self, stamp: Stamp, problem: Problem) {
        if self.active().is_some() {
            self.set_failed(stamp, problem);
        }
        (self.shelved, self.pending, self.asked, self.swallow_step) = (None, None, None, false);
    }

    /// Some attempt's wait has ended, with `problem` unless it was cancelled.
    pub(super) fn wait_ended(&mut self, stamp: Stamp, problem: Option<Problem>) {
        let may_be_ours = self.active().is_some_and(Attempt::is_running) && self.orphans == 0;
        self.orphans = self.orphans.saturating_sub(1);
        match problem {
            Some(problem) if may_be_ours => self.fail(stamp, problem),
            _ if self.active().is_none() => self.pending = None,
            _ => {}
        }
    }

    /// Ends the attempt if `accounts` shows that it worked.
    pub(super) fn check(&mut self, accounts: &[Account], single_account: bool) {
        let Some(attempt) = &mut self.attempt else { return };
        let may_have_ended =
            attempt.is_running() && attempt.step != Step::Starting || attempt.murmur.is_some();
        // An account that worked all along shows no change, so the last words have to do.
        let is_concluded =
            attempt.murmur.is_some() && (attempt.waiting || attempt.step == Step::Finishing);
        let before = attempt.before.get_or_insert_with(|| accounts.to_vec());
        let is_gain = |account: &Account| match before.iter().find(|old| old.id == account.id) {
            None => true,
            Some(old) => {
                attempt.relogin.as_ref() == Some(&account.id)
                    && (old.health.needs_attention() || is_concluded)
                    && !account.health.needs_attention()
            }
        };
        let worked = if single_account {
            accounts.iter().any(|account| account.health == Health::Connected)
        } else {
            may_have_ended && accounts.iter().any(is_gain)
        };
        if worked {
            self.close();
        }
    }
}
