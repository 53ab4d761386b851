//! Chooses the next command and waits for its reply: one at a time, each with a deadline.
//!
//! The user's commands go first, then a status probe if one is due, then chores. Nothing that
//! changes the bridge is ever sent again by itself.

use super::ChatRoute;
use crate::command::Command;
use crate::route::FOLLOW_UPS;
use crate::{Done, Effect, Health, Problem, Secret};

pub(super) const REPLY_WAIT: u64 = 30_000;
/// Bridging a whole server makes every room before the reply.
const GUILD_WAIT: u64 = 180_000;
/// For commands whose silence means nothing.
const QUIET_WAIT: u64 = 4_000;
/// A prompt's life is counted on the bot's clock, from a moment before ours.
const DEAF_MARGIN: u64 = 2_000;
/// A device clock may be wrong by a time zone, but hardly by this much.
const MAX_SKEW: u64 = 86_400_000;

/// Probes that nobody asked for: this many in quick succession, then one per `PROBE_PAUSE`.
const PROBE_BURST: u8 = 3;
pub(super) const PROBE_PAUSE: u64 = 10_000;
/// After this many in a row, a bot that answers with anything but its accounts is given up on.
const PROBE_LIMIT: u8 = 8;

pub(super) struct Flight {
    pub(super) seq: u64,
    pub(super) command: Command,
    pub(super) until: u64,
    pub(super) is_probe: bool,
    /// No reply is no sign of trouble.
    pub(super) is_quiet: bool,
}

#[derive(Default)]
pub(super) struct Probes {
    /// The position and time of the last one; `None` before the first.
    pub(super) last: Option<(u64, u64)>,
    asked: bool,
    streak: u8,
    follow_ups: usize,

    /// When a prompt of unknown age was first seen.
    deaf_since: Option<u64>,
}

impl Probes {
    pub(super) fn ask(&mut self) {
        (self.asked, self.streak, self.follow_ups) = (true, 0, 0);
    }

    /// Whether an account that is still connecting has had all the time that it gets.
    pub(super) fn gave_up(&self) -> bool {
        self.follow_ups >= FOLLOW_UPS.len()
    }
}

/// Questions that are asked once, when there is nothing else to do.
#[derive(Default)]
pub(super) struct Chores {
    done: Vec<Command>,
    /// The status has been asked for more than once.
    pub(super) rechecking: bool,
    /// While the server panel is open: the position of the last request for the list.
    pub(super) guilds_listed: Option<u64>,
}

impl Chores {
    /// Allows each chore once more.
    pub(super) fn reset(&mut self) {
        self.done.clear();
    }
}

impl ChatRoute {
    /// Ends the flight if its reply is in or its time is up.
    pub(super) fn land(&mut self) {
        let (now, room) = (self.clock.now, self.log.room());
        let heard_since = |seq: u64| room.heard.is_live() && room.heard.seq > seq;
        if let Some((seq, _)) = self.silence.take_if(|(seq, _)| heard_since(*seq))
            && room.accounts.as_ref().is_none_or(|(stamp, _)| stamp.seq < seq)
        {
            self.probes.asked = !room.is_refusing();
        }
        let is_over = |flight: &mut Flight| !room.is_open(flight.seq) || flight.until <= now;
        let Some(flight) = self.flight.take_if(is_over) else { return };
        if !room.is_open(flight.seq) {
            let is_refused = room.blocked.as_ref().is_some_and(|(at, _)| at.seq > flight.seq);
            if is_refused || flight.command == Command::Disconnect && room.accounts().is_empty() {
                self.drop_queue(Problem::NotDelivered(String::new()));
            }
        } else if let Command::Run { action, .. } = flight.command
            && action.silent
        {
            self.done = Some(Done { action: action.id, text: None, items: Vec::new() });
            self.probes.ask();
        } else if !flight.is_quiet {
            self.drop_queue(Problem::NoReply);
            self.silence = Some((self.log.seq(), Problem::NoReply));
        }
    }

    /// Gives up what was to follow a command that failed. A form keeps its text and says why, and
    /// a cancel still goes out.
    pub(super) fn drop_queue(&mut self, why: Problem) {
        if self.queue.iter().any(Command::advances_login) {
            self.refusal = Some(why);
        }
        self.queue.retain(|command| *command == Command::Cancel);
    }

    /// Until when the bot would take any message for an answer.
    pub(super) fn paused_until(&self) -> Option<u64> {
        let span = self.dialect().deaf_for? + DEAF_MARGIN;
        let logins = &self.log.room().logins;
        // A prompt may be on its way, or have been lost.
        let unanswered = logins.active().filter(|it| it.waiting).map(|it| it.since);
        let asked = unanswered.or(logins.pending)?;
        let until = self.clock.after(asked, span);
        let until = match self.probes.deaf_since {
            Some(seen)
                if !self.clock.is_sure_of(asked) && until.saturating_add(MAX_SKEW) > seen =>
            {
                seen + span
            }
            _ => until,
        };
        (until > self.clock.now).then_some(until)
    }

    /// When the status should next be asked for.
    pub(super) fn probe_due(&self) -> Option<u64> {
        let room = self.log.room();
        let Some((seq, at)) = self.probes.last.filter(|_| !self.probes.asked) else {
            return Some(0);
        };
        if self.silence.is_some()
            || room.blocked.as_ref().is_some_and(|(at, _)| at.is_live() && at.seq > seq)
        {
            return None;
        }
        let earliest = if self.probes.streak < PROBE_BURST { at } else { at + PROBE_PAUSE };
        let attempt = room.logins.attempt.as_ref().and_then(|it| it.doubt(&self.clock));
        let doubt = attempt.filter(|&(time, after)| after > seq || time > at).map(|it| it.0);
        let changed =
            (room.changed > seq || room.is_unlisted() && !room.is_refusing()).then_some(at);
        let follow_up = FOLLOW_UPS.get(self.probes.follow_ups).filter(|_| self.is_settling());
        let times = [changed, doubt, follow_up.map(|pause| at + pause)];
        times.into_iter().flatten().min().map(|time| time.max(earliest))
    }

    /// Whether an account is on its way up. The bot does not announce its arrival.
    fn is_settling(&self) -> bool {
        let room = self.log.room();
        let just_linked = room.last_login.is_live() && room.dialect.free_wording;
        room.accounts().iter().any(|account| {
            account.health == Health::Connecting || just_linked && account.health == Health::Linked
        })
    }

    pub(super) fn send_next(&mut self) {
        let now = self.clock.now;
        if self.history_due.is_some() {
            return;
        }
        self.probes.deaf_since.get_or_insert(now);
        while self.flight.is_none() {
            let is_answer = matches!(self.queue.front(), Some(Command::Answer(_)));
            if self.paused_until().is_some() && !is_answer {
                return;
            }
            if let Some(command) = self.queue.pop_front() {
                // What follows from a click is no loop, so its probe is not held back.
                self.probes.streak = 0;
                self.send(command, false);
            } else if self.probe_due().is_some_and(|due| due <= now) {
                self.probe();
            } else if let Some(chore) = self.chore() {
                self.chores.done.push(chore.clone());
                self.send(chore, false);
            } else if let Some(seq) = self.chores.guilds_listed
                && self.log.room().guilds_changed > seq
            {
                self.send(Command::Guilds, false);
            } else {
                return;
            }
        }
    }

    fn probe(&mut self) {
        let (now, room) = (self.clock.now, self.log.room());
        // With a wrong prefix the probe would be the answer to an open prompt. Bare `help` is a
        // command in the management room and ignored elsewhere, and its reply names the prefix.
        let help = Command::Help { bare: true };
        if room.logins.asked.is_some() && !room.prefix_works {
            if !self.chores.done.contains(&help) {
                self.chores.done.push(help.clone());
                return self.send(help, false);
            }
            if matches!(room.blocked, Some((_, Problem::WrongPrefix(_)))) {
                (self.probes.asked, self.probes.last) = (false, Some((0, now)));
                return;
            }
        }
        if self.probes.streak >= PROBE_LIMIT && room.is_unlisted() {
            self.probes.asked = false;
            self.silence = Some((self.log.seq(), Problem::NoReply));
            return;
        }
        let indirect = room.doubtful;
        let (seq, at) = self.probes.last.unwrap_or_default();
        let probes = &mut self.probes;
        probes.follow_ups =
            if probes.asked || room.changed > seq { 0 } else { probes.follow_ups + 1 };
        probes.streak =
            if now >= at + 2 * PROBE_PAUSE { 0 } else { probes.streak.saturating_add(1) };
        probes.asked = false;
        self.send(if indirect { Command::Puppeting } else { Command::Status }, true);
        self.probes.last = Some((self.log.seq(), now));
    }

    fn chore(&self) -> Option<Command> {
        let room = self.log.room();
        let is_new = |chore: &Command| !self.chores.done.contains(chore);
        if let Some((stamp, problem)) = &room.blocked {
            let needs_prefix = stamp.is_live() && *problem == Problem::WrongPrefix(None);
            return Some(Command::Help { bare: true }).filter(|it| needs_prefix && is_new(it));
        }
        let is_up = room.accounts.as_ref().is_some_and(|(stamp, _)| stamp.is_live());
        let first = room.accounts().first();
        if room.dialect.status_can_mislead {
            // Silence or a "dead connection" may be all that is left of a failed login never seen.
            let is_dead = first.is_some_and(|account| account.health == Health::Dropped);
            let is_suspect = (is_dead || self.silence.is_some()) && self.chores.rechecking;
            return Some(Command::Puppeting).filter(|it| is_suspect && is_new(it));
        }
        if !room.dialect.discovers || !is_up || self.silence.is_some() {
            return None;
        }
        // At the limit only `relogin` lists the flows, and during a login neither command does.
        let relogin = first.filter(|_| room.limit.is_some()).map(|account| account.id.clone());
        let can_list_flows = self.attempt().is_none_or(|login| !login.is_under_way());
        let chores = [
            (room.flows.is_empty() && can_list_flows).then_some(Command::Flows { relogin }),
            room.network.is_none().then_some(Command::Version),
            (first.is_some() && room.can_chat.is_none()).then_some(Command::Help { bare: false }),
        ];
        chores.into_iter().flatten().find(is_new)
    }

    fn send(&mut self, command: Command, is_probe: bool) {
        let (now, room) = (self.clock.now, self.log.room());
        let Some(text) = (room.dialect.write)(&room.context(), &command) else { return };
        let is_bare = !room.dialect.prefixed || command == Command::Help { bare: true };
        let body = Secret::new(if is_bare { text } else { [&room.prefix, " ", &text].concat() });
        let (wait, is_quiet) = match &command {
            Command::Cancel if !room.dialect.cancels => (0, true),
            Command::Help { bare: true } => (REPLY_WAIT, true),
            Command::Cancel | Command::Version | Command::Help { .. } => (QUIET_WAIT, true),
            Command::Puppeting if !is_probe => (QUIET_WAIT, true),
            Command::Run { action, .. } if action.silent => (QUIET_WAIT, true),
            Command::Bridge { .. } | Command::Unbridge(_) => (GUILD_WAIT, false),
            _ => (REPLY_WAIT, false),
        };
        let seq = self.log.record(command.clone(), body.clone(), now);
        self.effects.push(Effect::Send { ticket: seq, body });
        match command {
            Command::Guilds => self.chores.guilds_listed = Some(seq),
            // The flows could not be listed while the login was open.
            Command::Cancel => self.chores.reset(),
            _ => {}
        }
        if wait > 0 {
            self.flight = Some(Flight { seq, command, until: now + wait, is_probe, is_quiet });
        }
    }
}
