//! mautrix-discord v0.7.6: commands and the connection.

mod guilds;
mod login;

pub use login::TOKEN;

use crate::{
    Account, Control, Health, Truth,
    bot::{Bot, Message, WRONG, World, among, verdict, words},
    markdown::mangle,
};
use guilds::Guilds;
use login::Attempt;

const USER_ID: &str = "412345678901234567";
const OPEN_COMMANDS: &str = "ping login login-qr login-token logout version help cancel set-pl";
const ACCOUNT_COMMANDS: &str = "disconnect reconnect connect guilds servers guild server \
    rejoin-space login-matrix ping-matrix logout-matrix";
const VERSION: &str = "[mautrix-discord](https://github.com/mautrix/discord) \
    [v0.7.6](https://github.com/mautrix/discord/releases/v0.7.6) (Feb 16 2026, 12:34:56)";

pub(crate) struct Discord {
    /// The owner of the token that the bridge holds.
    username: Option<String>,
    /// Whether a session object exists, which is all that the bridge means by "connected".
    session: bool,
    /// Whether the session ever reached Discord.
    ready: bool,
    was_disconnected: bool,
    attempts: Vec<Attempt>,
    guilds: Guilds,
}

impl Discord {
    pub(crate) fn new() -> Self {
        Self {
            username: None,
            session: false,
            ready: false,
            was_disconnected: false,
            attempts: Vec::new(),
            guilds: Guilds::new(6),
        }
    }

    /// A failure leaves the session object behind.
    fn connect(&mut self, failure: Option<String>) -> Result<(), String> {
        self.session = true;
        self.ready = failure.is_none();
        self.was_disconnected &= !self.ready;
        failure.map_or(Ok(()), |why| Err(mangle(&why)))
    }

    fn disconnect(&mut self) {
        self.was_disconnected |= self.session;
        self.session = false;
    }

    fn log_out(&mut self) -> bool {
        self.disconnect();
        self.username.take().is_some()
    }

    fn ping(&self) -> Option<String> {
        Some(match &self.username {
            None if !self.session => "You're not logged in".into(),
            _ if !self.session => {
                "You have a Discord token stored, but are not connected for some reason 🤔".into()
            }
            _ if self.was_disconnected => {
                "You're logged in, but the Discord connection seems to be dead 💥".into()
            }
            Some(name) if self.ready => {
                format!("You're logged in as @{} (`{USER_ID}`)", mangle(name))
            }
            // The handler panics on a session that has no user.
            _ => return None,
        })
    }

    fn reply(&mut self, world: &mut World, command: &str, args: &[&str]) -> Option<String> {
        let fixed = match command {
            "ping" => return self.ping(),
            "help" => {
                return Some(world.help_heading() + include_str!("discord/help.txt").trim_end());
            }
            "version" => VERSION,
            "cancel" => "This bridge does not implement cancelable commands",
            "set-pl" => "That command is limited to bridge administrators.",
            "logout" => match self.log_out() {
                true => "Logged out successfully.",
                false => "You weren't logged in, but data was re-cleared just to be safe.",
            },
            _ if self.username.is_none() => "That command requires you to be logged in.",
            "disconnect" if !self.session => "You're already not connected",
            "disconnect" => {
                self.disconnect();
                "Successfully disconnected"
            }
            "reconnect" | "connect" if self.session => "You're already connected",
            "reconnect" | "connect" => match self.connect(world.next_failure.take()) {
                Ok(()) => "Successfully reconnected",
                Err(why) => return Some(format!("Error while reconnecting: {why}")),
            },
            "rejoin-space" => match args {
                ["main"] => {
                    "Invited you to your main space (link (https://matrix.to/#/!aBcD_eFgH:example.org))"
                }
                ["dms"] => {
                    "Invited you to your DM space (link (https://matrix.to/#/!Xq3v_Tm8-LnB2xLw7YcR5dHs0aJp9UeG4iOfN1tKy6A))"
                }
                _ => "Rejoining guild spaces is not yet implemented",
            },
            "login-matrix" if args.is_empty() => "**Usage:** `login-matrix <access token>`",
            "login-matrix" => match world.next_failure.take() {
                Some(why) => return Some(format!("Failed to enable double puppeting: {why}")),
                None => {
                    world.double_puppet = true;
                    "Successfully switched puppet"
                }
            },
            "ping-matrix" if world.double_puppet => {
                return Some(format!(
                    "Confirmed valid access token for {} / ABCDEFGHIJ",
                    world.config.user_id
                ));
            }
            "ping-matrix" => "You are not logged in with your Matrix account.",
            "logout-matrix" => match std::mem::take(&mut world.double_puppet) {
                true => "Successfully disabled double puppeting.",
                false => "You don't have double puppeting enabled.",
            },
            _ => return self.guilds.reply(world, args, self.session),
        };
        Some(fixed.into())
    }
}

fn is_command(word: &str) -> bool {
    among(OPEN_COMMANDS, word) || among(ACCOUNT_COMMANDS, word)
}

impl Bot for Discord {
    fn greet(&mut self, world: &mut World) {
        world.say("Hello, I'm a Discord bridge bot.");
        if world.management {
            world.say("This room has been registered as your bridge management/status room.");
            world.say(match self.username {
                Some(_) => "Use `help` for help.",
                None => "Use `help` for help or `login` to log in.",
            });
        }
    }

    fn message(&mut self, world: &mut World, message: &Message) {
        let unprefixed = message.body.strip_prefix(&world.prefix);
        if !message.is_text || !world.permitted || (unprefixed.is_none() && !world.management) {
            return;
        }
        let text = unprefixed.unwrap_or(&message.body).trim();
        let (command, args) = words(text);
        if !is_command(&command) {
            return world.say("Unknown command, use the `help` command for help.");
        }
        world.record.commands.push(text.into());
        match command.as_str() {
            "login" | "login-qr" => self.login_qr(world),
            "login-token" => self.login_token(world, message, &args),
            _ => {
                if let Some(reply) = self.reply(world, &command, &args) {
                    world.say(&reply);
                }
            }
        }
    }

    fn cannot_decrypt(&self) -> Option<&'static str> {
        Some("🔒 This bridge has not been configured to support encryption")
    }

    fn refusal(&self) -> Option<&'static str> {
        Some(
            "You are not whitelisted to use this bridge.\nIf you're the owner of this bridge, \
             see the bridge.permissions section in your config file.",
        )
    }

    fn control(&mut self, world: &mut World, control: &Control) {
        match control {
            Control::Link => drop(self.log_in(world, None)),
            Control::Drop => self.was_disconnected |= self.session,
            Control::Recover if self.session && self.username.is_some() => drop(self.connect(None)),
            Control::Revoke if self.username.is_some() => drop(self.log_out()),
            Control::Restart => {
                self.attempts.clear();
                self.session = self.username.is_some();
                self.ready = self.session;
                self.was_disconnected = false;
            }
            Control::Guilds(count) => self.guilds = Guilds::new(*count),
            other => self.control_attempt(world, other),
        }
    }

    fn deadline(&self) -> Option<u64> {
        self.attempts.first().map(|attempt| attempt.ends)
    }

    fn tick(&mut self, world: &mut World) {
        self.control_attempt(world, &Control::ExpireOldest);
    }

    fn truth(&self, truth: &mut Truth) {
        let alive = self.session && self.ready && !self.was_disconnected;
        truth.accounts.extend(self.username.clone().map(|name| Account {
            id: USER_ID.into(),
            name,
            health: if alive { Health::Connected } else { Health::Down },
        }));
        truth.shown.extend(self.attempts.iter().map(|attempt| attempt.payload.clone()));
        truth.guilds.clone_from(&self.guilds.0);
    }

    fn stand_in(&self, text: &str) -> String {
        let (command, args) = words(text);
        match (command.as_str(), args.as_slice()) {
            ("login-token", [kind @ ("user" | "bot" | "oauth"), token]) => {
                format!("{command} {kind} {}", verdict(login::token_owner(token).is_some()))
            }
            ("login-token" | "login-matrix", _) => format!("{command} {WRONG}"),
            _ if is_command(&command) => text.into(),
            _ => WRONG.into(),
        }
    }
}
