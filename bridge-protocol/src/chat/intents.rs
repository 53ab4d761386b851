//! Turns what the user asks for into queued commands, or into the reason why not.

use super::plan::PROBE_PAUSE;
use super::{ChatRoute, Draft};
use crate::command::{Command, SELECT};
use crate::{GuildMode, Health, Intent, Login, Problem, Secret, Step, Task, answer};

/// The flow to offer when a CAPTCHA blocks the others.
const CAPTCHA_FALLBACK: &str = "token";

impl ChatRoute {
    pub(super) fn intend(&mut self, intent: Intent) {
        if let Err(problem) = self.try_intent(intent) {
            self.problem = Some(problem);
        }
    }

    fn try_intent(&mut self, intent: Intent) -> Result<(), Problem> {
        let abilities = self.abilities();
        let accounts = self.log.room().accounts();
        let has = |id: &str| accounts.iter().any(|account| account.id == id);
        match intent {
            Intent::Refresh => self.refresh(),
            Intent::Returned => {
                let is_stale = |(_, at): (u64, u64)| self.clock.now.abs_diff(at) >= PROBE_PAUSE;
                if self.probes.last.is_some_and(is_stale) {
                    self.refresh();
                }
            }
            Intent::Login { flow, relogin } => {
                let is_offered = self.flows().iter().any(|offered| offered.id == flow);
                if is_offered && relogin.as_deref().is_none_or(has) {
                    self.log_in(flow, relogin.filter(|_| abilities.relogin));
                }
            }
            Intent::Submit(values) => self.submit(&values),
            Intent::Cancel => self.cancel(),
            Intent::Restart => match self.login() {
                Some(Login { flow: Some(flow), relogin, .. }) => self.log_in(flow, relogin),
                _ => self.cancel(),
            },
            Intent::Reconnect if abilities.reconnect && !self.is_doing(&Task::Reconnect) => {
                // The bot ignores `reconnect` while it holds a connection, even a dead one.
                self.order(Command::Disconnect);
                self.queue.push_back(Command::Reconnect);
            }
            Intent::Logout(id) if abilities.logout && has(&id) => self.order(Command::Logout(id)),
            Intent::ListGuilds if abilities.guilds => self.order(Command::Guilds),
            Intent::SetGuild { id, mode } => self.set_guild(id, mode)?,
            Intent::Search { account, query } if has(&account) => {
                let query = non_empty(answer::identifier(&query)?)?;
                self.order(if abilities.search && !answer::is_exact(&query) {
                    Command::Search { account, query }
                } else {
                    Command::Resolve { account, identifier: query }
                });
            }
            Intent::StartChat { account, contact } if has(&account) => {
                let contact = non_empty(answer::identifier(&contact)?)?;
                self.order(Command::StartChat { account, contact });
            }
            Intent::Details if !self.is_doing(&Task::Details) => {
                // Only a linked user may ask about double puppeting.
                let may_ask = |it: &&Command| **it != Command::Puppeting || !accounts.is_empty();
                self.queue.extend(self.log.room().dialect.details.iter().filter(may_ask).cloned());
            }
            Intent::Run { action, values } => self.run(&action, &values)?,
            Intent::RemoveSecrets => self.remove_secrets(),
            Intent::DismissExposure => self.ignore_secrets(),
            Intent::Dismiss => {
                self.clear_notices();
                self.closed_search = self.log.seq();
            }
            _ => {}
        }
        Ok(())
    }

    fn clear_notices(&mut self) {
        (self.problem, self.done, self.closed_notice) = (None, None, self.log.seq());
    }

    /// The command in flight, then those queued.
    pub(super) fn commands(&self) -> impl Iterator<Item = &Command> {
        self.flight.iter().map(|flight| &flight.command).chain(&self.queue)
    }

    fn is_doing(&self, task: &Task) -> bool {
        self.commands().any(|command| command.task() == *task)
    }

    /// Queues `command`, unless it is a second click.
    fn order(&mut self, command: Command) {
        if !self.is_doing(&command.task()) || command.task() == Task::Search {
            // Only the newest search matters.
            self.queue.retain(|queued| queued.task() != command.task());
            self.clear_notices();
            if self.commands().all(|other| *other != command) {
                self.queue.push_back(command);
            }
        }
    }

    fn refresh(&mut self) {
        if self.flight.as_ref().is_none_or(|flight| !flight.is_probe) {
            self.probes.ask();
            self.chores.reset();
            self.chores.rechecking = true;
        }
    }

    fn log_in(&mut self, flow: String, relogin: Option<String>) {
        if self.commands().any(|command| matches!(command, Command::Login { .. })) {
            return;
        }
        self.clear_notices();
        let fields = (self.dialect().opening_form)(&flow);
        // Where there is nothing to cancel, a new login simply takes the old one's place.
        if self.dialect().cancels || !fields.is_empty() {
            self.cancel();
        }
        (self.draft, self.refusal, self.closed_login) = (None, None, self.log.seq());
        if fields.is_empty() {
            self.queue.push_back(Command::Login { flow: Some(flow), relogin, values: Vec::new() });
        } else {
            self.draft = Some(Draft { flow, relogin, fields, problem: None, submitted: false });
        }
    }

    fn cancel(&mut self) {
        self.queue.retain(|command| !command.advances_login());
        (self.draft, self.refusal, self.closed_login) = (None, None, self.log.seq());
        let logins = &self.log.room().logins;
        let is_held = logins.pending.is_some() && self.dialect().cancels;
        let is_cancelling = self.commands().any(|command| *command == Command::Cancel);
        if (logins.active().is_some() || is_held) && !is_cancelling {
            self.queue.push_back(Command::Cancel);
        }
    }

    fn submit(&mut self, values: &[Secret]) {
        let dialect = self.dialect();
        let Some(login) = self.login().filter(|login| !login.submitting) else { return };
        let cleaned = match &login.step {
            Step::Form(fields) => answer::clean_all(fields, values, dialect.clean),
            Step::Cookies { url, keys } => {
                (dialect.cookies)(url, keys, values.first().map_or("", Secret::expose))
                    .map(|it| vec![it])
            }
            _ => return,
        };
        self.refusal = cleaned.as_ref().err().cloned();
        let Ok(mut values) = cleaned else { return };
        if let Some(draft) = &mut self.draft {
            (draft.submitted, draft.problem) = (true, None);
            self.queue.push_back(Command::Login {
                flow: login.flow,
                relogin: login.relogin,
                values,
            });
        } else {
            self.queue.extend(values.pop().map(Command::Answer));
        }
    }

    /// Keeps an opening form on screen until the bot has taken it, and drops what was meant for a
    /// step that has gone.
    pub(super) fn follow_draft(&mut self) {
        let attempt = self.attempt();
        if !attempt.as_ref().is_some_and(Login::awaits_answer) {
            self.queue.retain(|command| !matches!(command, Command::Answer(_)));
            self.refusal.take_if(|_| self.draft.is_none());
        }
        let is_queued = self.queue.iter().any(Command::advances_login);
        match (&mut self.draft, attempt) {
            (Some(_), _) if is_queued => {}
            (Some(draft), Some(Login { step: Step::Failed, problem, .. })) => {
                (draft.submitted, draft.problem) = (false, problem);
                self.closed_login = self.log.seq();
            }
            (Some(_), Some(Login { step: Step::Starting, .. })) => {}
            (Some(_), Some(_)) => self.draft = None,
            (Some(draft), None) => {
                let room = self.log.room();
                let is_refused = room.blocked.is_some() || self.silence.is_some();
                let is_linked = room.dialect.single_account && !room.accounts().is_empty();
                let was_submitted = std::mem::take(&mut draft.submitted);
                if was_submitted && !is_refused || is_linked {
                    self.draft = None;
                }
            }
            (None, Some(Login { problem: problem @ Some(Problem::Captcha), .. })) => {
                let (flow, relogin) = (CAPTCHA_FALLBACK.to_owned(), None);
                let fields = (self.dialect().opening_form)(&flow);
                self.draft = Some(Draft { flow, relogin, fields, problem, submitted: false });
                self.closed_login = self.log.seq();
            }
            (None, _) => {}
        }
    }

    fn set_guild(&mut self, id: String, mode: Option<GuildMode>) -> Result<(), Problem> {
        let room = self.log.room();
        let Some(guild) = room.guilds.iter().flatten().find(|guild| guild.id == id) else {
            return Ok(());
        };
        let command = match mode {
            None => Command::Unbridge(id),
            Some(GuildMode::Everything) => Command::Bridge { id, entire: true },
            Some(GuildMode::Busy) if guild.mode == GuildMode::Nothing => {
                Command::Bridge { id, entire: false }
            }
            Some(mode) => Command::SetMode { id, mode },
        };
        // The bot crashes in silence if asked to bridge without a connection.
        let is_down = room.accounts().iter().all(|account| account.health != Health::Connected);
        if is_down && matches!(command, Command::Bridge { .. }) {
            return Err(Problem::NotConnected);
        }
        self.order(command);
        Ok(())
    }

    fn run(&mut self, id: &str, values: &[Secret]) -> Result<(), Problem> {
        let dialect = self.dialect();
        let Some(action) = dialect.actions.iter().find(|action| action.id == id) else {
            return Ok(());
        };
        let values = answer::clean_all(action.fields, values, dialect.clean)?;
        self.order(match values.first() {
            Some(server) if action.id == SELECT => Command::Select(server.expose().to_owned()),
            _ => Command::Run { action, values },
        });
        Ok(())
    }
}

fn non_empty(text: String) -> Result<String, Problem> {
    if text.is_empty() { Err(Problem::Empty) } else { Ok(text) }
}
