//! One login, and how it looks as time passes with no word from the bot.

use super::clock::{Clock, Stamp};
use super::plan::REPLY_WAIT;
use crate::{Account, Field, Login, Problem, Step};

/// Instructions with no step behind them for this long are the step.
const LULL: u64 = 1_500;
/// After a QR code's redaction, Discord may retry its connection for six seconds.
pub(super) const FINISHING_LIFE: u64 = 8_000;
/// A renewed code may be this late before the old one is taken down.
pub(super) const RENEWAL_GRACE: u64 = 15_000;
pub(super) const UNKNOWN_QR_LIFE: u64 = 180_000;
pub(super) const WAIT_LIFE: u64 = 600_000;
pub(super) const PROMPT_LIFE: u64 = 3_600_000;
/// A failure in history is still worth showing for this long.
const FAILURE_LIFE: u64 = 120_000;

#[derive(Clone)]
pub(super) struct Attempt {
    /// When it began, or was last brought back to the user's attention.
    pub(super) began: Stamp,
    pub(super) flow: Option<String>,
    pub(super) relogin: Option<String>,
    /// The accounts when it began, to tell a success in unknown words by what it added.
    pub(super) before: Option<Vec<Account>>,
    /// A QR code's `expires_at` is kept here as a span after `since`.
    pub(super) step: Step,
    pub(super) since: Stamp,
    /// How long the step holds after `since`.
    pub(super) life: u64,
    /// A command or answer has gone out, and the next step has not come.
    pub(super) waiting: bool,
    pub(super) instructions: Option<String>,
    /// Unknown text since the last step: instructions for the next one, or the success.
    pub(super) murmur: Option<(Stamp, Option<String>)>,
    pub(super) problem: Option<Problem>,
    /// The event that shows its QR code, which refreshes edit.
    pub(super) qr_id: Option<String>,
    /// A picture came before the next prompt.
    pub(super) picture: bool,
    /// The field that it began with.
    pub(super) first_field: Option<Field>,
}

impl Attempt {
    pub(super) fn new(since: Stamp) -> Self {
        Self {
            began: since,
            flow: None,
            relogin: None,
            before: None,
            step: Step::Starting,
            since,
            life: REPLY_WAIT,
            waiting: true,
            instructions: None,
            murmur: None,
            problem: None,
            qr_id: None,
            picture: false,
            first_field: None,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.step == Step::Failed
    }

    /// Whether the bot will say how it ended, even if it is cancelled. In history, one that seems
    /// unanswered may have had a code that is now redacted.
    pub(super) fn owes_ending(&self) -> bool {
        self.is_running() && !(self.waiting && self.since.is_live())
    }

    /// Whether the bot, and not the user, has the next move.
    pub(super) fn is_running(&self) -> bool {
        !self.is_over() && (self.waiting || !self.is_prompt())
    }

    pub(super) fn is_prompt(&self) -> bool {
        matches!(self.step, Step::Form(_) | Step::Cookies { .. } | Step::Unsupported(_))
    }

    /// When unknown text has been followed by nothing for long enough to act on it.
    fn lull(&self, clock: &Clock) -> Option<u64> {
        self.murmur.as_ref().map(|(stamp, _)| clock.after(*stamp, LULL))
    }

    /// A code that is never renewed has been ageing on its way here.
    fn shown_at(&self, clock: &Clock) -> u64 {
        match self.step {
            Step::Qr { renews: false, .. } => clock.sent(self.since, self.began),
            _ => clock.local(self.since),
        }
    }

    fn ends_at(&self, clock: &Clock) -> u64 {
        match &self.murmur {
            Some((stamp, _)) if self.waiting => clock.after(*stamp, WAIT_LIFE),
            _ => self.shown_at(clock).saturating_add(self.life),
        }
    }

    /// The next time at which [`Self::show`] changes by itself.
    pub(super) fn next_change(&self, clock: &Clock) -> Option<u64> {
        let times = [self.lull(clock), Some(self.ends_at(clock))];
        times.into_iter().flatten().filter(|&time| time > clock.now && !self.is_over()).min()
    }

    /// When the login may have succeeded in silence or in unknown words, and the log position that
    /// a probe has to come after.
    pub(super) fn doubt(&self, clock: &Clock) -> Option<(u64, u64)> {
        match &self.murmur {
            _ if self.is_over() => None,
            Some((stamp, _)) => Some((self.lull(clock)?, stamp.seq)),
            None if self.is_running() && !self.waiting => {
                Some((self.ends_at(clock), self.since.seq))
            }
            None => None,
        }
    }

    /// The login as of now, or `None` if it is too old to matter.
    pub(super) fn show(&self, clock: &Clock) -> Option<Login> {
        let mut login = Login {
            flow: self.flow.clone(),
            relogin: self.relogin.clone(),
            step: self.step.clone(),
            instructions: self.instructions.clone(),
            problem: self.problem.clone(),
            submitting: self.waiting && self.is_prompt(),
        };
        let is_fresh =
            |ended: u64| self.since.is_live() || clock.now < ended.saturating_add(FAILURE_LIFE);
        if self.is_over() {
            return is_fresh(clock.local(self.since)).then_some(login);
        }
        let ends_at = self.ends_at(clock);
        if clock.now >= ends_at {
            let unanswered = self.waiting && self.murmur.is_none();
            let is_news = self.since.is_live()
                || !unanswered && clock.is_sure_of(self.since) && is_fresh(ends_at);
            let problem = Some(if unanswered { Problem::NoReply } else { Problem::Expired });
            let (step, instructions) = (Step::Failed, None);
            return is_news.then_some(Login {
                step,
                instructions,
                problem,
                submitting: false,
                ..login
            });
        }
        if let Step::Qr { expires_at, .. } = &mut login.step {
            // A code from the future means that this device is behind: its age is unknown.
            if !clock.is_sure_of(self.since) && self.since.ts > clock.read_at + LULL {
                return None;
            }
            *expires_at = expires_at.map(|span| self.shown_at(clock).saturating_add(span));
        }
        if let Some((_, text)) = &self.murmur
            && self.waiting
            && self.lull(clock).is_some_and(|lull| lull <= clock.now)
        {
            (login.step, login.instructions, login.submitting) = (Step::Wait, text.clone(), false);
        }
        Some(login)
    }
}
