//! The route through the bot's room.
//!
//! [`room`] is the reducer: it folds the conversation into facts, and treats history and live
//! events alike. This file and its other children add what a conversation does not hold: the
//! user's wishes, the one command in flight, and time.

mod attempt;
mod censor;
mod clock;
mod exposure;
mod intents;
mod log;
mod logins;
mod plan;
mod room;
mod view;

use std::collections::VecDeque;

use clock::Clock;
use log::Log;
use plan::{Chores, Flight, Probes};

use crate::command::Command;
use crate::dialect::Dialect;
use crate::{Done, Effect, Event, EventKind, Field, Input, Line, Membership, Problem, Route, View};

/// How long to hold the first probe for history, which tells whether a probe is safe.
const HISTORY_WAIT: u64 = 5_000;

/// Manages a bridge by sending commands to its bot and reading the replies.
pub struct ChatRoute {
    log: Log,
    clock: Clock,
    /// Set until history is in, or has been waited for long enough.
    history_due: Option<u64>,
    /// The bot's membership, and the server's time of that change.
    membership: Option<(u64, Membership)>,

    /// What the user has asked for and has not been sent yet.
    queue: VecDeque<Command>,
    flight: Option<Flight>,
    probes: Probes,
    chores: Chores,
    /// The log's position when the bot last failed to answer, and the cause.
    silence: Option<(u64, Problem)>,

    draft: Option<Draft>,
    /// Why the last answer was not sent.
    refusal: Option<Problem>,
    /// Why the last command was not sent.
    problem: Option<Problem>,
    /// The result of an action that the bot never confirms.
    done: Option<Done>,
    /// Logins, notices and search results up to these positions in the log have been closed.
    closed_login: u64,
    closed_notice: u64,
    closed_search: u64,
    effects: Vec<Effect>,
}

/// A form that is filled in before the bot hears of the login.
struct Draft {
    flow: String,
    relogin: Option<String>,
    fields: Vec<Field>,
    problem: Option<Problem>,
    submitted: bool,
}

impl ChatRoute {
    /// Begins at time `now`, waiting for [`Input::History`]. `prefix` is the bridge's command
    /// prefix, which dialects without one ignore.
    pub fn new(dialect: &'static Dialect, prefix: &str, user_id: &str, now: u64) -> Self {
        Self {
            log: Log::new(dialect, prefix, user_id),
            clock: Clock::new(now),
            history_due: Some(now + HISTORY_WAIT),
            membership: None,
            queue: VecDeque::new(),
            flight: None,
            probes: Probes::default(),
            chores: Chores::default(),
            silence: None,
            draft: None,
            refusal: None,
            problem: None,
            done: None,
            closed_login: 0,
            closed_notice: 0,
            closed_search: 0,
            effects: Vec::new(),
        }
    }

    fn dialect(&self) -> &'static Dialect {
        self.log.room().dialect
    }

    fn history(&mut self, events: Vec<Event>) {
        (self.history_due, self.clock.read_at) = (None, self.clock.now);
        events.iter().for_each(|event| self.note_membership(event));
        self.log.prepend(events);
    }

    fn event(&mut self, event: Event) {
        self.note_membership(&event);
        let (sender, ts) = (event.sender, event.ts);
        if self.log.insert(event, self.clock.now) {
            self.clock.witness(sender, ts);
        }
    }

    fn note_membership(&mut self, event: &Event) {
        let EventKind::Member(membership) = event.kind else { return };
        if self.membership.is_some_and(|(ts, _)| ts > event.ts) {
            return;
        }
        let before = self.membership.replace((event.ts, membership));
        let was_absent = before.map_or(self.silence.is_some(), |old| old.1 != Membership::Joined);
        if membership == Membership::Joined && was_absent {
            // The bot did not see what was sent before it joined.
            self.flight.take_if(|flight| flight.command.is_query());
            self.probes.ask();
        }
    }

    fn send_failed(&mut self, ticket: u64, why: &str) {
        let problem = Problem::SendFailed(self.log.room().censor.filter(why).unwrap_or_default());
        if !self.log.withdraw(ticket) {
            return;
        }
        let Some(flight) = self.flight.take_if(|flight| flight.seq == ticket) else { return };
        self.drop_queue(problem.clone());
        if let Some(draft) = self.draft.as_mut().filter(|draft| draft.submitted) {
            (draft.submitted, draft.problem) = (false, Some(problem));
        } else if matches!(flight.command, Command::Answer(_)) {
            self.refusal = Some(problem);
        } else if flight.is_probe {
            self.silence = Some((ticket, problem));
        } else if !flight.is_quiet {
            self.problem = Some(problem);
        }
    }
}

impl Route for ChatRoute {
    fn handle(&mut self, now: u64, input: Input) -> Vec<Effect> {
        self.clock.now = now;
        match input {
            Input::History(events) => self.history(events),
            Input::Event(event) => self.event(event),
            Input::Intent(intent) => self.intend(intent),
            Input::Sent { ticket, result: Ok(event_id) } => self.log.name(ticket, event_id),
            Input::Sent { ticket, result: Err(why) } => self.send_failed(ticket, &why),
            Input::Redacted { event_id, removed } => self.redaction_ended(&event_id, removed),
            Input::OpenId(_) | Input::Http { .. } | Input::Tick => {}
        }
        self.history_due.take_if(|due| *due <= now);
        self.land();
        self.follow_draft();
        self.remove_due_secrets();
        self.send_next();
        std::mem::take(&mut self.effects)
    }

    fn deadline(&self) -> Option<u64> {
        let times = [
            self.history_due,
            self.flight.as_ref().map(|flight| flight.until),
            self.paused_until(),
            self.probe_due(),
            self.log.room().logins.attempt.as_ref().and_then(|it| it.next_change(&self.clock)),
            self.next_removal(),
        ];
        times.into_iter().flatten().filter(|&time| time > self.clock.now).min()
    }

    fn view(&self) -> View {
        self.build_view()
    }

    fn transcript(&self) -> Vec<Line> {
        self.log.entries().iter().rev().filter_map(|entry| entry.line(&self.clock)).collect()
    }
}
