//! The Python mautrix-telegram, v0.15.3.

use serde_json::json;

use crate::{
    Account, Control, Health, Prompt, Truth,
    bot::{
        BOT_TOKEN, Bot, CODE, Message, PASSWORD, PHONE, RIGHT, WRONG, World, among, is_number,
        verdict,
    },
};

const COMMANDS: &str =
    "help version cancel ping ping-matrix login login-qr logout enter-code enter-password";
const QR_LIFETIME: u64 = 30_000;
const QR_TRIES: u32 = 4;
const HELP: &str = "Parameters in [square brackets] are optional, while parameters in <angle brackets> are required.\n\n\
    #### General\n**help**  - Show this help message.  \n**version**  - Get the bridge version.  \n\
    **cancel**  - Cancel an ongoing action.\n\n\
    #### Authentication\n**ping**  - Check if you're logged into Telegram.  \n\
    **login** [_mxid_] - Get instructions on how to log in.  \n**login-qr**  - Log in by scanning a QR code.  \n\
    **logout**  - Log out from Telegram.";

#[derive(Default)]
pub(crate) struct Python {
    name: Option<String>,
    asking: Option<Question>,
    code_expired: bool,
    /// `cancel` does not stop these, and several can run at once.
    qr_logins: Vec<QrLogin>,
}

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Phone,
    Code,
    Password,
}

struct QrLogin {
    event_id: String,
    payload: String,
    tries: u32,
    until: u64,
}

impl Python {
    fn command(&mut self, world: &mut World, command: &str) -> Option<String> {
        let fixed = match (command, &self.name) {
            ("help", _) => {
                let prefix = &world.prefix;
                return Some(format!(
                    "This is a management room: prefixing commands with `{prefix}` is not required.\n{HELP}"
                ));
            }
            ("version", _) => {
                "[mautrix-telegram](https://github.com/mautrix/telegram) \
                 [0.15.3](https://github.com/mautrix/telegram/releases/tag/v0.15.3)"
            }
            ("cancel", _) => match self.asking.take() {
                Some(Question::Password) => "Login (password entry) cancelled.",
                Some(_) => "Login cancelled.",
                None => "No ongoing command.",
            },
            ("ping", Some(name)) => return Some(format!("You're logged in as {name}")),
            ("ping", None) => "You're not logged in.",
            ("login" | "login-qr", Some(name)) => {
                return Some(format!("You are already logged in as {name}."));
            }
            ("login", None) => {
                self.asking = Some(Question::Phone);
                "Please send your phone number (or bot auth token) here to start the login process.\n\n\
                 **N.B. Logging in grants the bridge full access to your Telegram account.**"
            }
            ("login-qr", None) => {
                let payload = world.secret("tg://login?token={40}");
                let image = world.image(&payload, "login-qr.png");
                let event_id = world.send(image);
                self.qr_logins.push(QrLogin {
                    event_id,
                    payload,
                    tries: 1,
                    until: world.after(QR_LIFETIME),
                });
                return None;
            }
            ("logout", _) => match self.name.take() {
                Some(_) => "Logged out successfully.",
                None => "You're not logged in",
            },
            (_, None) => "That command requires you to be logged in.",
            _ if world.double_puppet => "Your Matrix login is working.",
            _ => "You are not logged in with your Matrix account.",
        };
        Some(fixed.into())
    }

    fn answer(
        &mut self,
        world: &mut World,
        message: &Message,
        question: Question,
        text: &str,
    ) -> String {
        world.record.answers.push(text.into());
        let word = first_word(text);
        if question == Question::Password {
            world.redact(message);
        }
        if let Some(why) = world.next_failure.take() {
            self.asking.take_if(|asking| *asking == Question::Phone);
            return why;
        }
        match question {
            Question::Phone if word == BOT_TOKEN || word == RIGHT => {
                self.log_in(world, "@weather_bot")
            }
            Question::Phone if is_phone(word) => {
                self.asking = Some(Question::Code);
                self.code_expired = false;
                format!("Login code sent to {word}. Please send the code here.")
            }
            Question::Phone => {
                self.asking = None;
                "That phone number is not valid.".into()
            }
            Question::Code if self.code_expired => {
                "Phone code expired. Try again with `login`.".into()
            }
            Question::Code if word == CODE || word == RIGHT => self.pass_first_factor(world),
            Question::Code => "Invalid phone code.".into(),
            Question::Password if text == PASSWORD || text == RIGHT => {
                self.log_in(world, "@alice_w")
            }
            Question::Password => "Incorrect password.".into(),
        }
    }

    fn pass_first_factor(&mut self, world: &mut World) -> String {
        if !world.two_factor {
            return self.log_in(world, "@alice_w");
        }
        self.asking = Some(Question::Password);
        "Your account has two-factor authentication. Please send your password here.".into()
    }

    fn log_in(&mut self, world: &mut World, name: &str) -> String {
        self.asking = None;
        let name = self.name.insert(world.next_name.take().unwrap_or_else(|| name.into()));
        format!("Successfully logged in as {name}")
    }

    /// The first event is redacted at every expiry, while the edits of it go on.
    fn renew_qr(&mut self, world: &mut World, index: usize, give_up: bool) {
        let login = &mut self.qr_logins[index];
        world.redact_own(&login.event_id);
        if give_up || login.tries == QR_TRIES {
            world.edit(
                &login.event_id,
                "* ",
                json!({ "msgtype": "m.text", "body": "Login timed out" }),
            );
            self.qr_logins.remove(index);
            return;
        }
        login.payload = world.secret("tg://login?token={40}");
        login.tries += 1;
        login.until = world.after(QR_LIFETIME);
        let image = world.image(&login.payload, "login-qr.png");
        world.edit(&login.event_id, "* ", image);
    }

    /// The question that `text` answers, and the answer. `None` for any other command.
    fn as_answer<'a>(&self, text: &'a str) -> Option<(Question, &'a str)> {
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        match word.to_ascii_lowercase().as_str() {
            "enter-password" if !rest.is_empty() => Some((Question::Password, rest)),
            "enter-code" if !rest.is_empty() => Some((Question::Code, rest)),
            command if among(COMMANDS, command) => None,
            _ => self.asking.map(|question| (question, text)),
        }
    }
}

fn first_word(text: &str) -> &str {
    text.split(' ').next().unwrap_or_default()
}

fn is_phone(word: &str) -> bool {
    word.len() > 8 && is_number(word.trim_start_matches('+'))
}

impl Bot for Python {
    fn greet(&mut self, world: &mut World) {
        world.say("Hello, I'm a Telegram bridge bot.\nUse `help` for help or `login` to log in.");
    }

    fn message(&mut self, world: &mut World, message: &Message) {
        if !message.is_text || !world.permitted {
            return;
        }
        let text =
            message.body.strip_prefix(&world.prefix).map_or(message.body.as_str(), str::trim_start);
        let command = first_word(text).to_ascii_lowercase();
        let reply = match self.as_answer(text) {
            Some((question, answer)) if self.asking == Some(question) => {
                Some(self.answer(world, message, question, answer))
            }
            _ if command.starts_with("enter-") && among(COMMANDS, &command) => {
                Some("Unhandled exception while logging in. Check console for more details.".into())
            }
            _ if among(COMMANDS, &command) => {
                world.record.commands.push(text.into());
                self.command(world, &command)
            }
            _ => Some("Unknown command. Try `help` for help.".into()),
        };
        if let Some(reply) = reply {
            world.say(&reply);
        }
    }

    fn control(&mut self, world: &mut World, control: &Control) {
        match (control, self.qr_logins.len().checked_sub(1)) {
            (Control::Link, _) => drop(self.log_in(world, "@alice_w")),
            (Control::Revoke, _) => self.name = None,
            (Control::Restart, _) => *self = Self { name: self.name.take(), ..Self::default() },
            (Control::Scan, Some(_)) => {
                self.qr_logins.pop();
                let reply = self.pass_first_factor(world);
                world.say(&reply);
            }
            (Control::Refresh, Some(newest)) => self.renew_qr(world, newest, false),
            (Control::ExpireOldest, Some(_)) => self.renew_qr(world, 0, true),
            (Control::Expire, _) => {
                self.code_expired = true;
                while !self.qr_logins.is_empty() {
                    self.renew_qr(world, 0, true);
                }
            }
            _ => {}
        }
    }

    fn deadline(&self) -> Option<u64> {
        self.qr_logins.iter().map(|login| login.until).min()
    }

    fn tick(&mut self, world: &mut World) {
        if let Some(index) = self.qr_logins.iter().position(|login| login.until <= world.now) {
            self.renew_qr(world, index, false);
        }
    }

    fn truth(&self, truth: &mut Truth) {
        let account = |name| Account { id: "7012345678".into(), name, health: Health::Connected };
        truth.accounts.extend(self.name.clone().map(account));
        truth.shown.extend(self.qr_logins.iter().map(|login| login.payload.clone()));
        truth.prompt = self.asking.map(|question| match question {
            Question::Phone => Prompt::new("Phone number", PHONE),
            Question::Code => Prompt::new("Code", CODE),
            Question::Password => Prompt::new("Password", PASSWORD),
        });
    }

    fn stand_in(&self, text: &str) -> String {
        let word = first_word(text);
        let Some((question, answer)) = self.as_answer(text) else {
            return if among(COMMANDS, &word.to_ascii_lowercase()) { word } else { WRONG }.into();
        };
        let safe = match question {
            Question::Phone if is_phone(word) => word,
            Question::Phone => verdict(word == BOT_TOKEN),
            Question::Code => verdict(first_word(answer) == CODE),
            Question::Password => verdict(answer == PASSWORD),
        };
        [&text[..text.len() - answer.len()], safe].concat()
    }
}
