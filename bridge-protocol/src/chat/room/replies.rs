//! What each of the bot's replies does to the room.

use super::{Notice, Room};
use crate::chat::attempt::WAIT_LIFE;
use crate::chat::clock::Stamp;
use crate::chat::log::Reading;
use crate::command::Command;
use crate::dialect::networks;
use crate::model::insert_sorted;
use crate::reply::Reply;
use crate::{Account, Done, Field, FieldKind, Health, LineBody, Problem, Step, Unsupported};

impl Room {
    pub(super) fn bot_said(&mut self, stamp: Stamp, body: &str) -> Reading {
        let other = (self.dialect.identify)(&self.context(), body);
        self.dialect = other.unwrap_or(self.dialect);
        let mut reply = (self.dialect.read)(&self.context(), body);
        if other.is_some() && !matches!(reply, Reply::Accounts(_)) {
            // The status was asked for in the wrong dialect.
            self.changed = self.changed.max(stamp.seq);
            let asked = self.open.len();
            self.open.retain(|open| open.command != Command::Status);
            if reply == Reply::UnknownCommand && self.open.len() < asked {
                reply = Reply::Chatter;
            }
        }
        if reply == Reply::Unknown && self.reads_as_success(body) {
            reply = Reply::LoggedIn(None);
        }
        // Whatever the bot has just redacted, unknown words that follow may repeat it.
        let is_unprompted = self.logins.active().is_none_or(|attempt| !attempt.is_prompt());
        let is_blind =
            self.gaps.vanished && is_unprompted && !stamp.is_live() && reply == Reply::Unknown;
        let reading = if is_blind {
            Reading { line: Some(LineBody::Hidden), credential: None }
        } else {
            self.censor.bot(body, &reply)
        };
        if reply != Reply::Unknown {
            self.heard = stamp;
        }
        let answered = self.settle(stamp, &reply);
        if reply == Reply::Unknown {
            self.note_unknown_text(stamp, body);
        } else if answered.is_none() && !matches!(reply, Reply::State { .. }) {
            self.gaps.close();
        }
        self.take_reply(stamp, body, reply, answered);
        reading
    }

    /// A guess, which the probe that follows it confirms or undoes.
    fn reads_as_success(&self, body: &str) -> bool {
        let has_waited = self.logins.active().is_some_and(|it| it.is_running());
        self.dialect.free_wording && has_waited && body.starts_with("Successfully ")
    }

    /// Closes the commands that `reply` answers, and returns the newest.
    fn settle(&mut self, stamp: Stamp, reply: &Reply) -> Option<Command> {
        let newest = self.open.iter().rfind(|open| reply.answers(&open.command)).cloned();
        self.open.retain(|open| !reply.answers(&open.command));
        let is_step = matches!(reply, Reply::Prompt(_) | Reply::Cookies { .. });
        let began = self.open.iter().rfind(|open| is_step && open.command.advances_login());
        let addressed = newest.as_ref().or(began).is_some_and(|open| open.addressed);
        if addressed && !matches!(reply, Reply::Blocked(_)) {
            self.prefix_works = true;
            if self.blocked.take().is_some() && !matches!(reply, Reply::Accounts(_)) {
                self.mark_changed(stamp);
            }
        }
        newest.map(|open| open.command)
    }

    fn take_reply(&mut self, stamp: Stamp, body: &str, reply: Reply, answered: Option<Command>) {
        match reply {
            Reply::Unknown if self.dialect.free_wording => {
                self.logins.murmur(stamp, self.censor.filter(body));
            }
            Reply::Unknown | Reply::Chatter => {}

            Reply::Accounts(accounts) => self.list(stamp, accounts),
            Reply::MoreAccounts(more) => self.list(stamp, [self.accounts(), &more].concat()),
            Reply::State { who, health, note } => self.state(stamp, &who, health, note),
            Reply::Changed | Reply::Reconnected => self.mark_changed(stamp),
            Reply::Disconnected => {
                self.edit_accounts(|account| account.health = Health::Offline);
                self.mark_changed(stamp);
            }
            Reply::LoggedOut => self.logged_out(stamp, answered),
            Reply::LoginRequired => {
                self.list(stamp, Vec::new());
                self.doubtful = self.dialect.status_can_mislead;
                if answered.is_some_and(|command| !command.is_query()) {
                    self.notify(stamp, Problem::LoginRequired);
                }
            }

            Reply::Welcome { network } => self.network = Some(network),
            Reply::Help { prefix, start_chat, search } => {
                // The list of commands is only complete once there is an account.
                if start_chat || !self.accounts().is_empty() {
                    self.can_chat = Some((start_chat, search));
                }
                self.learn_prefix(stamp, prefix);
            }
            Reply::Version { program, version } => {
                self.network.get_or_insert_with(|| networks::name_of(&program));
                self.details.version = Some([program, version].join(" "));
            }
            Reply::Puppeting(on) => {
                self.details.double_puppeting = Some(on);
                if std::mem::take(&mut self.doubtful) {
                    self.mark_changed(stamp);
                }
            }
            Reply::Flows(flows) => {
                self.flows = flows;
                if answered.is_none() {
                    self.logins.not_taken(stamp, self.prompt_life());
                }
            }

            Reply::Guilds(guilds) => {
                let mut sorted = Vec::new();
                for guild in guilds {
                    insert_sorted(&mut sorted, guild, |it| (&it.name, &it.id));
                }
                self.guilds = Some(sorted);
            }
            Reply::GuildChanged => self.guilds_changed = self.guilds_changed.max(stamp.seq),
            Reply::Contacts(_) if matches!(answered, Some(Command::StartChat { .. })) => {
                self.notify(stamp, Problem::Failed(self.censor.filter(body).unwrap_or_default()));
            }
            Reply::Contacts(contacts) => self.contacts = Some((stamp, contacts)),
            Reply::Chat(chat) => self.notice = Some((stamp, Notice::Chat(chat))),
            Reply::Done(items) => {
                if let Some(Command::Run { action, .. }) = answered {
                    let text = Some(self.censor.filter(body).unwrap_or_default());
                    let done = Done { action: action.id, text, items };
                    self.notice = Some((stamp, Notice::Done(done)));
                    self.mark_changed(stamp);
                }
            }

            Reply::UnknownCommand => self.unknown_command(stamp),
            Reply::Blocked(problem) => self.block(stamp, self.censor.filter_problem(problem)),
            Reply::Failed(problem) => self.failed(stamp, problem, answered),
            step => self.take_login_reply(stamp, body, step, answered),
        }
    }

    fn take_login_reply(
        &mut self,
        stamp: Stamp,
        body: &str,
        reply: Reply,
        answered: Option<Command>,
    ) {
        let life = self.prompt_life();
        match reply {
            Reply::Prompt(mut field) => {
                field.description = field.description.and_then(|it| self.censor.filter_fixed(&it));
                self.ask(stamp, Step::Form(vec![field.clone()]), field);
            }
            Reply::Question(field) => {
                let instructions = self.censor.filter(body);
                self.ask(stamp, Step::Form(vec![field.clone()]), field);
                if let Some(attempt) = &mut self.logins.attempt {
                    attempt.instructions = instructions;
                }
            }
            Reply::Cookies { url, keys } => {
                self.ask(stamp, Step::Cookies { url, keys }, Field::new("", FieldKind::Token));
            }
            Reply::Unsupported(Unsupported::Passkey) => {
                let step = Step::Unsupported(Unsupported::Passkey);
                self.ask(stamp, step, Field::new("", FieldKind::Text));
            }
            Reply::Unsupported(kind) => {
                self.logins.step(stamp, Step::Unsupported(kind), life);
                self.logins.pending = None;
            }
            // Neither has words of its own, so neither can open a login.
            Reply::Code(_) | Reply::Emoji(_) if self.logins.active().is_none() => {}
            Reply::Code(code) => self.display(stamp, Step::Code(code)),
            Reply::Emoji(emoji) => self.display(stamp, Step::Emoji(emoji)),
            Reply::Invalid(problem) => {
                self.logins.refused(stamp, self.censor.filter_problem(problem), Some(life));
                self.censor.expect(self.logins.asked.as_ref().map(|field| field.kind));
            }
            Reply::Retry(problem) => self.logins.refused(stamp, problem, None),
            Reply::LoggedIn(account) => self.logged_in(stamp, account),
            Reply::LoginFailed(Problem::LoginOngoing) => {
                self.logins.ongoing(stamp, answered.is_none());
            }
            Reply::LoginFailed(Problem::TooManyLogins) => {
                self.limit = Some(self.accounts().len().max(1));
                if answered.is_none() {
                    self.end_login(stamp, Problem::TooManyLogins);
                }
            }
            Reply::LoginFailed(problem) if answered.is_some() => self.notify(stamp, problem),
            Reply::LoginFailed(problem) => self.end_login(stamp, problem),
            Reply::ConnectFailed(problem) => {
                self.end_login(stamp, problem);
                self.list(stamp, Vec::new());
                self.doubtful = true;
            }
            Reply::WaitFailed(problem) => {
                self.logins.wait_ended(stamp, Some(self.censor.filter_problem(problem)));
            }
            Reply::WaitStopped => self.logins.wait_ended(stamp, None),
            Reply::Cancelled(true) => {
                self.logins.cancelled();
                self.censor.expect(None);
            }
            Reply::Cancelled(false) if self.logins.active().is_none() => self.logins.pending = None,
            _ => {}
        }
    }

    fn ask(&mut self, stamp: Stamp, step: Step, field: Field) {
        self.logins.step(stamp, step, self.prompt_life());
        self.censor.expect(Some(field.kind));
        self.logins.asked = Some(field);
    }

    fn display(&mut self, stamp: Stamp, step: Step) {
        self.logins.step(stamp, step, WAIT_LIFE);
        self.logins.asked = None;
    }

    fn end_login(&mut self, stamp: Stamp, problem: Problem) {
        self.logins.fail(stamp, self.censor.filter_problem(problem));
        self.censor.expect(None);
    }

    fn notify(&mut self, stamp: Stamp, problem: Problem) {
        self.notice = Some((stamp, Notice::Problem(self.censor.filter_problem(problem))));
    }

    fn mark_changed(&mut self, stamp: Stamp) {
        self.changed = self.changed.max(stamp.seq);
    }

    fn edit_accounts(&mut self, edit: impl FnMut(&mut Account)) {
        self.accounts.iter_mut().flat_map(|(_, accounts)| accounts).for_each(edit);
    }

    fn list(&mut self, stamp: Stamp, listed: Vec<Account>) {
        let single = self.dialect.single_account;
        let mut accounts = Vec::new();
        for mut account in listed {
            // Only a working connection disproves a failed login; "dead" is what it left behind.
            if self.doubtful && account.health != Health::Connected {
                continue;
            }
            if let Some(old) = self.accounts().iter().find(|old| single || old.id == account.id) {
                account.inherit(old);
            }
            let is_meant = |told: &mut Account| told.id == account.id || told.id == account.name;
            if let Some(told) =
                self.unlisted.take_if(is_meant).filter(|it| it.health == account.health)
            {
                account.note = told.note;
            }
            insert_sorted(&mut accounts, account, |it| ("", &it.id));
        }
        self.doubtful &= accounts.is_empty();
        if accounts.is_empty() {
            self.guilds = None;
        }
        self.limit.take_if(|limit| accounts.len() < *limit);
        self.logins.check(&accounts, single);
        (self.accounts, self.gained, self.blocked) = (Some((stamp, accounts)), false, None);
    }

    fn state(&mut self, stamp: Stamp, who: &str, health: Health, note: Option<String>) {
        let is_named = |account: &Account| account.name == who || account.id == who;
        let is_clear = self.accounts().iter().filter(|account| is_named(account)).count() == 1;
        // A list that is on its way may have been made before this happened.
        let may_be_overtaken = self.open.iter().any(|open| open.command == Command::Status);
        if !is_clear || may_be_overtaken || self.gained {
            self.mark_changed(stamp);
        }
        let note = note.and_then(|note| self.censor.filter_note(&note));
        self.unlisted =
            (!is_clear).then(|| Account { note: note.clone(), ..Account::new(who, "", health) });
        self.edit_accounts(|account| {
            if is_clear && is_named(account) {
                (account.health, account.note) = (health, note.clone());
            }
        });
    }

    fn logged_in(&mut self, stamp: Stamp, account: Option<Account>) {
        let relogin = self.logins.active().and_then(|attempt| attempt.relogin.clone());
        self.edit_accounts(|account| {
            if relogin.as_ref() == Some(&account.id) {
                (account.health, account.note) = (Health::Connecting, None);
            }
        });
        self.logins.close();
        self.censor.expect(None);
        (self.doubtful, self.gained, self.last_login) = (false, true, stamp);
        self.mark_changed(stamp);
        if let Some(account) = account {
            self.list(stamp, vec![account]);
        }
    }

    fn logged_out(&mut self, stamp: Stamp, answered: Option<Command>) {
        self.doubtful = false;
        self.mark_changed(stamp);
        if self.dialect.single_account {
            self.list(stamp, Vec::new());
        } else if let (Some(Command::Logout(id)), Some((_, accounts))) =
            (answered, &mut self.accounts)
        {
            accounts.retain(|account| account.id != id);
        } else if self.logins.active().is_some_and(|it| it.waiting && it.relogin.is_some()) {
            self.end_login(stamp, Problem::LoginLost);
        }
    }

    fn learn_prefix(&mut self, stamp: Stamp, prefix: String) {
        if prefix == self.prefix {
            (self.prefix_works, self.prefix_named) = (true, stamp.is_live());
            // The "unknown command" may have been for something typed on another device.
            if self.blocked.take_if(|(_, it)| matches!(it, Problem::WrongPrefix(_))).is_some() {
                self.mark_changed(stamp);
            }
        } else {
            (self.prefix_works, self.prefix_named) = (false, false);
            self.blocked = Some((stamp, Problem::WrongPrefix(Some(prefix))));
        }
    }

    fn block(&mut self, stamp: Stamp, problem: Problem) {
        self.logins.not_taken(stamp, self.prompt_life());
        self.blocked = Some((stamp, problem));
    }

    fn unknown_command(&mut self, stamp: Stamp) {
        let is_text = |command: &Command| matches!(command, Command::Stray | Command::Answer(_));
        let text = self.open.iter().position(|open| is_text(&open.command));
        let Some(index) = text.or(self.open.len().checked_sub(1)) else { return };
        let open = self.open.remove(index);
        match open.command {
            Command::Answer(_) => self.end_login(stamp, Problem::LoginLost),
            Command::Stray | Command::Other => {}
            _ if !open.addressed => self.logins.not_taken(stamp, self.prompt_life()),
            Command::Status if self.prefix_named => self.block(stamp, Problem::NotSupported),
            command if command == Command::Status || !self.prefix_works => {
                let known = self.blocked.take().map(|(_, problem)| problem);
                let known = known.filter(|it| matches!(it, Problem::WrongPrefix(_)));
                self.block(stamp, known.unwrap_or(Problem::WrongPrefix(None)));
            }
            command if command.is_query() => {}
            command => {
                self.logins.not_taken(stamp, self.prompt_life());
                self.failed(stamp, Problem::NotSupported, Some(command));
            }
        }
    }

    fn failed(&mut self, stamp: Stamp, problem: Problem, answered: Option<Command>) {
        let can_chat = self.can_chat.unwrap_or((true, true));
        match (answered, &problem) {
            (Some(Command::Search { .. }), Problem::NotSupported) => {
                self.can_chat = Some((can_chat.0, false));
            }
            (Some(Command::Resolve { .. } | Command::StartChat { .. }), Problem::NotSupported) => {
                self.can_chat = Some((false, false));
            }
            // The reconnect that follows may still work.
            (Some(Command::Disconnect), _) => return,
            (Some(Command::Reconnect | Command::Logout(_)), _) => self.mark_changed(stamp),
            (Some(Command::Bridge { .. } | Command::SetMode { .. } | Command::Unbridge(_)), _) => {
                self.guilds_changed = self.guilds_changed.max(stamp.seq);
            }
            (None, _) if self.logins.is_unanswered() => return self.end_login(stamp, problem),
            _ => {}
        }
        self.notify(stamp, problem);
    }
}
