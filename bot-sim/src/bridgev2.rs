//! The bridgev2 framework's command processor, as of mautrix-go v0.30.0.

mod accounts;
mod chats;
mod cookies;
mod flow;
mod login;
pub(crate) mod networks;
mod process;

use crate::{
    Control, Truth,
    bot::{self, Bot, Message, WRONG, World, among, words},
};
use accounts::Accounts;
use flow::Network;
use process::Process;

const PORTAL_COMMANDS: &str = "set-preferred-login prefer id unbridge sync-portal mute unmute filter \
    delete-chat delete-portal set-relay unset-relay set-pl set-power-level";
const ADMIN_COMMANDS: &str = "delete-all-portals sudo doas do-as runas run-as discard-megolm-session \
    discard-session debug-register-push debug-account-data debug-reset-network";
const ACCOUNT_COMMANDS: &str = "search start-chat pm resolve-identifier create-group create \
    create-portal bridge import-image-pack login-matrix";
const OPEN_COMMANDS: &str = "help cancel version login relogin list-logins logout ping-matrix \
    logout-matrix set-management-room doin do-in runin run-in";

pub(crate) struct Bridge {
    network: &'static Network,
    accounts: Accounts,
    /// Logins under way, oldest first. At most one holds the user's pending state.
    processes: Vec<Process>,
    /// The contacts for whom a room was made.
    chats: Vec<&'static str>,
    max_logins: usize,
    old_framework: bool,
}

impl Bridge {
    pub(crate) fn new(network: &'static Network) -> Self {
        Self {
            network,
            accounts: Accounts::default(),
            processes: Vec::new(),
            chats: Vec::new(),
            max_logins: 0,
            old_framework: false,
        }
    }

    fn is_command(&self, word: &str) -> bool {
        let lists = [
            PORTAL_COMMANDS,
            ADMIN_COMMANDS,
            ACCOUNT_COMMANDS,
            OPEN_COMMANDS,
            self.network.commands,
        ];
        !word.is_empty() && lists.iter().any(|list| among(list, word))
    }

    fn reply(&mut self, world: &mut World, command: &str, args: &[&str]) -> String {
        let fixed = match (command, args) {
            ("help", _) => return self.help(world),
            ("version", _) => {
                let (name, repo) = (self.network.program, "https://github.com/mautrix");
                return format!(
                    "[mautrix-{name}]({repo}/{name}) [v26.08]({repo}/{name}/releases/v0.2608.0) (Sun, 16 Aug 2026 12:48:54 UTC)"
                );
            }
            ("list-logins", _) if self.accounts.is_empty() => "You're not logged in",
            ("list-logins", _) => return self.accounts.list(world),
            ("logout", []) => return self.usage(world, "logout <login ID>"),
            ("logout", [id, ..]) if self.accounts.remove(id) => "Logged out",
            ("logout", [id, ..]) => return format!("Login `{id}` not found"),
            ("set-management-room", _) => match std::mem::replace(&mut world.management, true) {
                true => "This room is already your management room",
                false => "Management room updated",
            },
            ("ping-matrix" | "logout-matrix", _) if !world.double_puppet => {
                "You don't have double puppeting enabled."
            }
            ("ping-matrix", _) => {
                return format!(
                    "Confirmed valid access token for {} (appservice double puppeting)",
                    world.config.user_id
                );
            }
            ("logout-matrix", _) => {
                world.double_puppet = false;
                "Successfully disabled double puppeting."
            }
            _ if among(PORTAL_COMMANDS, command) => "That command can only be ran in portal rooms.",
            _ if among(ADMIN_COMMANDS, command) => {
                "That command is limited to bridge administrators."
            }
            _ if self.accounts.is_empty() => "That command requires you to be logged in.",
            ("login-matrix", []) => "**Usage:** `login-matrix <access token>`",
            ("login-matrix", _) => {
                world.double_puppet = true;
                "Successfully switched puppets"
            }
            ("search" | "start-chat" | "pm" | "resolve-identifier", [_, ..]) => {
                return self.chat_command(world, command, args);
            }
            ("search", []) => return format!("Usage: `{} search <query>`", world.prefix),
            _ => return format!("Usage: `{} {command} <identifier>`", world.prefix),
        };
        fixed.into()
    }

    fn help(&self, world: &World) -> String {
        // What the network cannot do is left out only once there is a login to ask.
        let unknown = self.accounts.is_empty();
        let listed = |line: &&str| match line.split("**").nth(1) {
            Some("search") => unknown || self.network.searches,
            Some("start-chat" | "resolve-identifier") => unknown || self.network.resolves,
            Some(command) => self.is_command(command),
            None => true,
        };
        let lines: Vec<&str> = include_str!("bridgev2/help.txt").lines().filter(listed).collect();
        world.help_heading() + &lines.join("\n")
    }

    fn usage(&self, world: &mut World, syntax: &str) -> String {
        let list = self.accounts.list(world);
        format!("Usage: `{} {syntax}`\n\nYour logins:\n\n{list}", world.prefix).trim_end().into()
    }
}

impl Bot for Bridge {
    fn greet(&mut self, world: &mut World) {
        let advice = match world.management {
            true => "Use `help` for help or `login` to log in.\n\nThis room has been marked as your management room.".into(),
            false => format!("Use `{} help` for help.", world.prefix),
        };
        let name = world.config.kind.name();
        world.send(bot::text("m.text", &format!("Hello, I'm a {name} bridge bot.\n\n{advice}")));
    }

    fn message(&mut self, world: &mut World, message: &Message) {
        if !world.permitted || !(world.management || message.body.starts_with(&world.prefix)) {
            return;
        }
        let text =
            message.body.strip_prefix(&[&world.prefix, " "].concat()).unwrap_or(&message.body);
        let (command, args) = words(text);
        if !self.is_command(&command) {
            return self.answer(world, message, text);
        }
        world.record.commands.push(text.trim().into());
        match command.as_str() {
            "login" => self.login(world, message, None, &args),
            "relogin" => self.relogin(world, message, &args),
            "cancel" => self.cancel(world),
            _ => {
                let reply = self.reply(world, &command, &args);
                world.say(&reply);
            }
        }
    }

    fn cannot_decrypt(&self) -> Option<&'static str> {
        Some(
            "⚠️ Your message was not bridged: this bridge has not been configured to support encryption",
        )
    }

    fn control(&mut self, world: &mut World, control: &Control) {
        match control {
            Control::MaxLogins(count) => self.max_logins = *count,
            Control::OldFramework(on) => self.old_framework = *on,
            Control::Restart => self.processes.clear(),
            Control::Link => drop(self.accounts.add(world, self.network, "", None)),
            Control::Drop | Control::Recover | Control::Revoke | Control::State(_) => {
                self.accounts.control(world, self.network, control);
            }
            other => self.control_login(world, other),
        }
    }

    fn deadline(&self) -> Option<u64> {
        self.processes.iter().filter_map(Process::deadline).chain(self.accounts.deadline()).min()
    }

    fn tick(&mut self, world: &mut World) {
        self.accounts.tick(world);
        let due = |process: &Process| process.deadline().is_some_and(|at| at <= world.now);
        if let Some(index) = self.processes.iter().position(due) {
            self.drive(world, index, Process::tick);
        }
    }

    fn truth(&self, truth: &mut Truth) {
        self.accounts.truth(truth);
        truth.prompt = self.asking().and_then(|index| self.processes[index].prompt());
        truth.shown.extend(self.processes.iter().filter_map(Process::shown));
    }

    fn stand_in(&self, text: &str) -> String {
        let (command, args) = words(text);
        let plain_args = match command.as_str() {
            "login" | "logout" => 1,
            "relogin" | "search" | "start-chat" | "pm" | "resolve-identifier" => 2,
            _ if self.is_command(&command) => 0,
            _ => {
                return self
                    .asking()
                    .map_or(WRONG, |index| self.processes[index].stand_in(text))
                    .into();
            }
        };
        let kept = args
            .iter()
            .enumerate()
            .map(|(index, arg)| if index < plain_args { arg } else { WRONG });
        [command.as_str()].into_iter().chain(kept).collect::<Vec<_>>().join(" ")
    }
}
