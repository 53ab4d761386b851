//! Puts the room's facts, the user's wishes and the time together into a [`View`].

use super::ChatRoute;
use super::room::Notice;
use crate::command::Command;
use crate::{
    Abilities, Details, Flow, Health, Login, Membership, Problem, Status, Step, Task, View,
};

impl ChatRoute {
    pub(super) fn abilities(&self) -> Abilities {
        let room = self.log.room();
        let own = room.dialect.abilities;
        let (start_chat, search) = room.can_chat.unwrap_or((own.start_chat, own.search));
        let chats = room.dialect.free_wording;
        Abilities { start_chat: chats && start_chat, search: chats && search, ..own }
    }

    pub(super) fn flows(&self) -> Vec<Flow> {
        let room = self.log.room();
        if room.flows.is_empty() || room.dialect.single_account {
            room.dialect.flows.iter().map(|id| Flow::new(id, "")).collect()
        } else {
            Flow::offered(&room.flows)
        }
    }

    /// The conversation's login, unless the user has closed it.
    pub(super) fn attempt(&self) -> Option<Login> {
        let attempt = self.log.room().logins.attempt.as_ref()?;
        let is_closed = attempt.began.seq <= self.closed_login;
        attempt.show(&self.clock).filter(|_| !is_closed && !self.queue.contains(&Command::Cancel))
    }

    pub(super) fn login(&self) -> Option<Login> {
        let queued = self.queue.iter().find(|command| command.advances_login());
        let mut login = match (&self.draft, queued) {
            (Some(draft), _) => Login {
                problem: draft.problem.clone(),
                submitting: draft.submitted,
                ..Login::at(
                    Some(draft.flow.clone()),
                    draft.relogin.clone(),
                    Step::Form(draft.fields.clone()),
                )
            },
            (None, Some(Command::Login { flow, relogin, .. })) => {
                Login::at(flow.clone(), relogin.clone(), Step::Starting)
            }
            (None, Some(_)) => Login { problem: None, submitting: true, ..self.attempt()? },
            (None, None) => self.attempt()?,
        };
        if login.awaits_answer() {
            login.problem = self.refusal.clone().or(login.problem);
        }
        Some(login)
    }

    /// Why the bot cannot be reached, if it cannot.
    fn obstacle(&self) -> Option<Problem> {
        let membership = self.membership.map(|(_, membership)| membership);
        let is_gone = membership == Some(Membership::Gone);
        // A refusal in history may have been mended since, so it waits for the probe's verdict.
        let blocked = self.log.room().blocked.clone().filter(|(stamp, problem)| {
            let is_final = matches!(problem, Problem::NotAllowed(_));
            let is_current = self.silence.as_ref().is_none_or(|(seq, _)| *seq < stamp.seq);
            is_final || stamp.is_live() && is_current
        });
        match (blocked, &self.silence) {
            (Some((_, problem)), _) => Some(problem),
            _ if is_gone => Some(Problem::BotLeft),
            (_, Some((_, Problem::NoReply))) if membership == Some(Membership::Invited) => {
                Some(Problem::BotNotJoined)
            }
            (_, silence) => silence.as_ref().map(|(_, problem)| problem.clone()),
        }
    }

    pub(super) fn build_view(&self) -> View {
        let room = self.log.room();
        let mut accounts = room.accounts().to_vec();
        if self.probes.gave_up() && self.flight.is_none() {
            let stuck = accounts.iter_mut().filter(|account| account.health == Health::Connecting);
            stuck.for_each(|account| account.health = Health::Dropped);
        }
        let busy = match &self.flight {
            Some(flight) if flight.is_probe && self.queue.is_empty() => Some(Task::Refresh),
            _ => self.queue.front().or(self.commands().next()).map(Command::task),
        };
        // A timed-out bot is being tried again; an outright refusal stands until it is lifted.
        let is_retrying = self.flight.as_ref().is_some_and(|flight| !flight.is_quiet);
        let is_silence = |it: &Problem| {
            matches!(it, Problem::NoReply | Problem::BotNotJoined | Problem::SendFailed(_))
        };
        let obstacle = self.obstacle().filter(|it| !is_retrying || !is_silence(it));
        let mut login = self.login();
        // The obstacle already says it.
        login.take_if(|it| it.step == Step::Failed && it.problem == Some(Problem::NoReply));

        let listed = room.accounts.as_ref().map(|(stamp, _)| *stamp);
        let is_signing_in = login.as_ref().is_some_and(Login::is_under_way);
        let is_unknown = room.is_unlisted() || self.silence.is_some();
        let status = if obstacle.is_some() {
            Status::Unreachable
        } else if is_signing_in {
            Status::SigningIn
        } else if is_unknown {
            Status::Checking
        } else {
            Status::of(&accounts)
        };

        let notice = room.notice.clone();
        let notice = notice.filter(|(at, _)| at.is_live() && at.seq > self.closed_notice);
        let (mut problem, mut done, mut chat) = (self.problem.clone(), self.done.clone(), None);
        match notice.map(|(_, notice)| notice) {
            Some(Notice::Problem(it)) => problem = Some(it),
            Some(Notice::Done(it)) => done = Some(it),
            Some(Notice::Chat(it)) => chat = Some(it),
            None => {}
        }
        let is_full = room.dialect.single_account && !accounts.is_empty()
            || room.limit.is_some_and(|limit| accounts.len() >= limit);
        View {
            status,
            checked_at: listed.map(|stamp| self.clock.local(stamp).min(self.clock.now)),
            confirmed: listed.is_some_and(|stamp| stamp.is_live())
                && obstacle.is_none()
                && self.silence.is_none(),
            network: room.dialect.network.map(str::to_owned).or_else(|| room.network.clone()),
            accounts,
            flows: self.flows(),
            can_add: !is_full,
            login,
            problem: obstacle.or(problem),
            busy,
            paused_until: self.paused_until(),
            abilities: self.abilities(),
            guilds: room.guilds.clone(),
            contacts: room
                .contacts
                .clone()
                .filter(|(at, _)| at.is_live() && at.seq > self.closed_search)
                .map(|it| it.1),
            chat,
            details: Details { route: room.dialect.name, ..room.details.clone() },
            actions: room.dialect.actions,
            done,
            exposure: self.exposure(),
        }
    }
}
