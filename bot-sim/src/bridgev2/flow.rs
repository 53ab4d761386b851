//! How a network describes itself and its logins to the framework.

use crate::bot::{RIGHT, is_number};

pub(crate) struct Network {
    /// The repository's name.
    pub(super) program: &'static str,
    pub(super) flows: &'static [Flow],
    /// The accounts that logins lead to: id, name, and the answer that picks it, if any.
    pub(super) people: &'static [(&'static str, &'static str, &'static str)],
    /// Words the success message from an id and a name.
    pub(super) success: fn(&str, &str) -> String,
    /// The error code and message of a revoked login.
    pub(super) revoked: (&'static str, &'static str),
    /// The error of a wait that ran out.
    pub(super) timed_out: &'static str,
    /// The error of a wait that was cancelled.
    pub(super) cancelled: &'static str,
    /// The network's own commands, separated by spaces.
    pub(super) commands: &'static str,
    pub(super) searches: bool,
    pub(super) resolves: bool,
}

pub(super) struct Flow {
    pub(super) id: &'static str,
    pub(super) description: &'static str,
    /// Each step with its instructions, which may be empty.
    pub(super) steps: &'static [(&'static str, Step)],
}

pub(super) enum Step {
    Input(&'static [Field], Refusal),
    /// A password that is asked for only when the account has one.
    TwoFactor(&'static [Field], Refusal),
    /// Input that is preceded by a picture.
    Captcha(&'static [Field], Refusal),
    /// A login page, and the wanted keys, each with the start that its value must have.
    Cookies(&'static str, &'static [(&'static str, &'static str)]),
    /// A payload's pattern, and the seconds of the first code, of each later one, and how many there are.
    Qr {
        pattern: &'static str,
        first: u64,
        later: u64,
        count: u32,
    },
    PairingCode,
    Emoji,
    Wait,
    /// Reached only when the phone demands it.
    Passkey,
    ClientHttp,
}

/// What the network does about a wrong answer.
pub(super) enum Refusal {
    /// Says this and asks again.
    Retry(&'static str),
    /// Ends the login with this error.
    Fatal(&'static str),
}

pub(super) struct Field {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) kind: FieldKind,
    /// The one right answer for a secret; an example for the rest.
    pub(super) answer: &'static str,
}

#[derive(PartialEq)]
pub(super) enum FieldKind {
    Phone,
    Email,
    Text,
    Select(&'static [&'static str]),
    Code,
    Password,
    BotToken,
}

impl Step {
    pub(super) fn input(&self) -> Option<(&'static [Field], &Refusal)> {
        match self {
            Self::Input(fields, refusal)
            | Self::TwoFactor(fields, refusal)
            | Self::Captcha(fields, refusal) => Some((fields, refusal)),
            _ => None,
        }
    }
}

impl Field {
    /// `again` is the prompt after a refusal, which comes without its description.
    pub(super) fn prompt(&self, again: bool) -> String {
        let mut prompt = ["Please enter your ", self.name].concat();
        if !self.description.is_empty() && !again {
            prompt.extend(["\n", self.description]);
        }
        if let FieldKind::Select(options) = self.kind {
            prompt.extend(["\nOptions: `", &options.join("`, `"), "`"]);
        }
        prompt
    }

    pub(super) fn is_redacted(&self) -> bool {
        matches!(self.kind, FieldKind::Password | FieldKind::BotToken)
    }

    pub(super) fn is_secret(&self) -> bool {
        self.is_redacted() || self.kind == FieldKind::Code
    }

    /// The framework's check, which leaves the login alive. Returns the cleaned value.
    pub(super) fn validate(&self, text: &str) -> Result<String, &'static str> {
        match self.kind {
            FieldKind::Phone => {
                let number = text.replace([' ', '-', '(', ')'], "");
                match number.strip_prefix('+') {
                    _ if number.len() < 2 => {
                        Err("phone number must start with + and contain numbers")
                    }
                    None => Err("phone number must start with +"),
                    Some(digits) if !is_number(digits) => {
                        Err("phone number must only contain numbers")
                    }
                    Some(_) => Ok(number),
                }
            }
            FieldKind::Email if !text.contains('@') => Err("invalid email"),
            FieldKind::BotToken if text != RIGHT && !is_bot_token(text) => {
                Err(r"doesn't match regex `^\d+:[A-Za-z0-9_-]{35}$`")
            }
            _ => Ok(text.into()),
        }
    }

    /// The network's check of a validated value.
    pub(super) fn accepts(&self, value: &str) -> bool {
        match self.kind {
            FieldKind::Phone => value.len() > 8,
            FieldKind::Email | FieldKind::Text => true,
            FieldKind::Select(options) => options.contains(&value),
            _ => value == self.answer || value == RIGHT,
        }
    }
}

fn is_bot_token(text: &str) -> bool {
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    text.split_once(':')
        .is_some_and(|(id, key)| is_number(id) && key.len() == 35 && key.chars().all(allowed))
}
