//! The reducer: what the conversation so far says about the bridge.
//!
//! It has no clock and sends nothing, so a replay gives what the live events gave.

mod gaps;
mod replies;

use gaps::Gaps;

use super::attempt::{Attempt, PROMPT_LIFE};
use super::censor::Censor;
use super::clock::Stamp;
use super::log::{Entry, Reading};
use super::logins::Logins;
use crate::command::Command;
use crate::dialect::{Context, Dialect};
use crate::reply::Reply;
use crate::{
    Account, Chat, Contact, Details, Done, EventKind, Flow, Guild, LineBody, Problem, Secret,
    Sender, Step,
};

/// Matrix's own limit on an event. A longer body did not come from a bot as it stands.
const MAX_BODY_BYTES: usize = 64 * 1024;
const MAX_OPEN: usize = 8;

/// A command that has had no reply.
#[derive(Clone)]
struct Open {
    seq: u64,
    command: Command,
    /// It began with the configured prefix, or the dialect has none.
    addressed: bool,
}

/// What a command led to, until the next one.
#[derive(Clone)]
pub(super) enum Notice {
    Problem(Problem),
    Done(Done),
    Chat(Chat),
}

#[derive(Clone)]
pub(super) struct Room {
    pub(super) dialect: &'static Dialect,
    pub(super) prefix: String,
    user: String,
    pub(super) censor: Censor,
    pub(super) logins: Logins,
    open: Vec<Open>,
    gaps: Gaps,

    pub(super) accounts: Option<(Stamp, Vec<Account>)>,
    /// The position of the last sign that the accounts have changed.
    pub(super) changed: u64,
    /// A login has succeeded, and the accounts have not been listed since.
    pub(super) gained: bool,
    pub(super) last_login: Stamp,
    /// An account that a state notice spoke of before any list had it.
    unlisted: Option<Account>,
    /// The status command cannot be trusted: see [`Dialect::status_can_mislead`].
    pub(super) doubtful: bool,
    scope: Option<String>,
    /// The last message that the bot is known to have written in its own dialect.
    pub(super) heard: Stamp,

    /// Why the bot takes no commands.
    pub(super) blocked: Option<(Stamp, Problem)>,
    /// A command with the configured prefix has been understood.
    pub(super) prefix_works: bool,
    /// The bot has just named that prefix as its own, so an unknown command is not its fault.
    prefix_named: bool,
    /// What `help` said: whether the bot can start a chat, and search.
    pub(super) can_chat: Option<(bool, bool)>,
    pub(super) network: Option<String>,
    pub(super) details: Details,
    pub(super) flows: Vec<Flow>,
    /// The number of accounts at which the bot refused one more.
    pub(super) limit: Option<usize>,

    pub(super) guilds: Option<Vec<Guild>>,
    /// The position of the last reply that may have changed the servers.
    pub(super) guilds_changed: u64,
    pub(super) contacts: Option<(Stamp, Vec<Contact>)>,
    pub(super) notice: Option<(Stamp, Notice)>,
}

impl Room {
    pub(super) fn new(dialect: &'static Dialect, prefix: &str, user: &str) -> Self {
        Self {
            dialect,
            prefix: if dialect.prefixed { prefix.to_owned() } else { String::new() },
            user: user.to_owned(),
            censor: Censor::default(),
            logins: Logins::default(),
            open: Vec::new(),
            gaps: Gaps::default(),
            accounts: None,
            changed: 0,
            gained: false,
            last_login: Stamp::default(),
            unlisted: None,
            doubtful: false,
            scope: None,
            heard: Stamp::default(),
            blocked: None,
            prefix_works: !dialect.prefixed,
            prefix_named: !dialect.prefixed,
            can_chat: None,
            network: None,
            details: Details::default(),
            flows: Vec::new(),
            limit: None,
            guilds: None,
            guilds_changed: 0,
            contacts: None,
            notice: None,
        }
    }

    pub(super) fn accounts(&self) -> &[Account] {
        self.accounts.as_ref().map_or(&[], |(_, accounts)| accounts)
    }

    /// A refusal in history may have been mended since, unless it is of the user as such.
    pub(super) fn is_refusing(&self) -> bool {
        self.blocked.as_ref().is_some_and(|(stamp, problem)| {
            stamp.is_live() || matches!(problem, Problem::NotAllowed(_))
        })
    }

    /// Whether there is nothing yet to base a status on.
    pub(super) fn is_unlisted(&self) -> bool {
        self.accounts.is_none() || self.gained && self.accounts().is_empty()
    }

    /// Whether the command at this position still has no reply.
    pub(super) fn is_open(&self, seq: u64) -> bool {
        self.open.iter().any(|open| open.seq == seq)
    }

    pub(super) fn context(&self) -> Context<'_> {
        Context {
            user: &self.user,
            open: self.open.last().map(|open| &open.command),
            flow: self.logins.active().and_then(|attempt| attempt.flow.as_deref()),
            asked: self.logins.asked.as_ref(),
            scope: self.scope.as_deref(),
        }
    }

    fn prompt_life(&self) -> u64 {
        self.dialect.deaf_for.unwrap_or(PROMPT_LIFE)
    }

    pub(super) fn apply(&mut self, entry: &Entry) -> Reading {
        let stamp = entry.stamp;
        if !stamp.is_live() && entry.sender == Sender::User {
            self.gaps.see(entry.id.as_ref());
        }
        let only = |line| Reading { line, credential: None };
        let reading = match (entry.sender, &entry.kind) {
            (_, EventKind::Redaction(target)) => {
                self.logins.redaction(stamp, target, self.dialect.redaction_ends_qr);
                self.note_redaction(stamp, entry.sender, target);
                only(None)
            }
            (Sender::User, EventKind::Text(body) | EventKind::Edit { body, .. }) => {
                self.user_said(entry, body.expose())
            }
            (Sender::User, EventKind::Blank) => {
                self.censor.missed();
                self.logins.answer(stamp);
                only(Some(LineBody::Hidden))
            }
            (Sender::User, _) => only(Some(LineBody::Picture)),
            (Sender::Bot, EventKind::Text(body) | EventKind::Edit { body, .. })
                if body.expose().len() > MAX_BODY_BYTES =>
            {
                self.censor.bot(body.expose(), &Reply::Unknown)
            }
            (Sender::Bot, EventKind::Text(body)) => self.bot_said(stamp, body.expose()),
            (Sender::Bot, EventKind::Edit { body, replaces }) => {
                self.logins.next_error_is_about(replaces);
                self.bot_said(stamp, body.expose())
            }
            (Sender::Bot, EventKind::Image { body, replaces }) => {
                let id = replaces.as_ref().or(entry.id.as_ref()).map_or("", String::as_str);
                only(Some(self.bot_showed(stamp, id, replaces.is_some(), body)))
            }
            // In history, this is all that is left of a QR code.
            (Sender::Bot, EventKind::Blank) if self.dialect.redaction_ends_qr => {
                if self.logins.active().is_some_and(|attempt| attempt.step == Step::Starting) {
                    self.logins.qr_gone(stamp);
                }
                only(None)
            }
            (Sender::Bot, _) => only(None),
        };
        if !self.logins.is_unanswered() {
            self.open.retain(|open| !open.command.advances_login());
        }
        reading
    }

    fn user_said(&mut self, entry: &Entry, body: &str) -> Reading {
        let unprefixed = body.strip_prefix(&self.prefix).filter(|_| self.dialect.prefixed);
        let text = unprefixed.map_or(body, |rest| rest.strip_prefix(' ').unwrap_or(rest));
        let addressed = unprefixed.is_some() || !self.dialect.prefixed;
        let is_deaf = self.dialect.deaf_for.is_some_and(|span| {
            let asked_at = self.logins.pending.take();
            asked_at.is_some_and(|asked| entry.stamp.within(span, asked))
        });
        let words: Vec<_> = text.split_whitespace().take(64).collect();
        let typed = (self.dialect.read_command)(&words).filter(|_| !is_deaf);
        let asked = self.logins.asked.as_ref().map(|field| field.kind);
        let reading = self.censor.user(body, text, typed.as_ref(), asked);

        let typed = typed.map(|typed| typed.command);
        let command = entry.command.clone().or(typed);
        let command = command.unwrap_or_else(|| Command::Answer(Secret::default()));
        self.command(entry.stamp, command, addressed);
        reading
    }

    fn command(&mut self, stamp: Stamp, mut command: Command, addressed: bool) {
        // The servers are listed again after a change, also one that failed.
        if !command.is_query() && command != Command::Guilds {
            self.notice = None;
            self.gaps.close();
            self.logins.attempt.take_if(|attempt| attempt.is_over());
        }
        match &command {
            Command::Login { flow, relogin, .. } => {
                let (flow, relogin) = (flow.clone(), relogin.clone());
                let before = self.accounts.clone().map(|(_, accounts)| accounts);
                self.logins.begin(Attempt { flow, relogin, before, ..Attempt::new(stamp) });
            }
            Command::Answer(_) if self.logins.active().is_some_and(Attempt::is_prompt) => {
                self.logins.answer(stamp);
            }
            Command::Answer(_) => command = Command::Stray,
            Command::Cancel => self.logins.cancel(),
            Command::Select(server) => self.scope = Some(server.clone()),
            Command::Search { .. } | Command::Resolve { .. } => self.contacts = None,
            _ => {}
        }
        if self.open.len() == MAX_OPEN {
            self.open.remove(0);
        }
        self.open.push(Open { seq: stamp.seq, command, addressed });
    }

    fn bot_showed(&mut self, stamp: Stamp, id: &str, edit: bool, body: &Secret) -> LineBody {
        let Some(life) = (self.dialect.read_image)(body.expose()) else {
            self.logins.picture();
            return LineBody::Picture;
        };
        self.heard = stamp;
        let is_gone = !edit && self.dialect.redaction_ends_qr && self.logins.is_redacted(id);
        if !is_gone {
            self.logins.qr(stamp, id, edit, body, life);
        } else if self.logins.is_unanswered() {
            self.logins.qr_gone(stamp);
        }
        LineBody::Qr
    }
}
