//! What happens to a bot from outside the room.

use std::{fmt, str::FromStr};

/// Something that the phone, the network or the bridge's operator does.
///
/// A control that means nothing to a bot, or to its present state, does nothing. As text it is
/// the name in kebab case and then the value: `scan`, `silent on`, `latency 500`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Control {
    /// The phone scans the newest QR code, enters the pairing code or taps the emoji.
    Scan,
    /// The QR code is renewed ahead of its time.
    Refresh,
    /// Every login runs out of time. At a prompt, that shows only with the next answer.
    Expire,
    /// Only the oldest login runs out of time.
    ExpireOldest,
    /// The phone refuses the login.
    Decline,
    /// The phone scans, and Discord demands a CAPTCHA.
    Captcha,
    /// Discord's QR code is redacted, and nothing follows.
    Hang,
    /// The phone scans, and WhatsApp demands a passkey.
    Passkey,
    /// The newest account loses its connection.
    Drop,
    /// Lost connections come back.
    Recover,
    /// The newest working account is signed out from the network's side.
    Revoke,
    /// The bridge restarts, forgetting logins under way.
    Restart,
    /// One more account is linked, with no message.
    Link,
    /// The bot ignores every message, and does not answer an invitation until this ends.
    Silent(bool),
    /// Milliseconds for a message to reach the bot, and for the network to answer the bot.
    Latency(u64),
    /// Whether the bot has the power to redact the user's messages.
    CanRedact(bool),
    /// Whether Telegram asks for a password.
    TwoFactor(bool),
    /// How many servers the Discord account is in.
    Guilds(usize),
    /// How many networks the IRC bridge serves, one or two.
    Networks(usize),
    /// How many accounts a bridgev2 user may have; 0 is no limit.
    MaxLogins(usize),
    /// The bridge's command prefix.
    Prefix(String),
    /// Whether the room is the user's management room.
    Management(bool),
    /// Whether the user may use the bridge.
    Permitted(bool),
    /// The user's messages reach the bot encrypted, and it cannot read them.
    Encrypted(bool),
    /// Whether double puppeting is on.
    DoublePuppet(bool),
    /// A bridgev2 before v0.25: `cancel` does not stop a QR code, and `login` starts over.
    OldFramework(bool),
    /// The name of the next account to be linked.
    Name(String),
    /// The newest bridgev2 account takes this state, with no notice.
    State(String),
    /// The bot's next call to its network fails with this text.
    Fail(String),
    /// The bot sends this notice.
    Say(String),
}

const PLAIN: [(&str, Control); 13] = [
    ("scan", Control::Scan),
    ("refresh", Control::Refresh),
    ("expire", Control::Expire),
    ("expire-oldest", Control::ExpireOldest),
    ("decline", Control::Decline),
    ("captcha", Control::Captcha),
    ("hang", Control::Hang),
    ("passkey", Control::Passkey),
    ("drop", Control::Drop),
    ("recover", Control::Recover),
    ("revoke", Control::Revoke),
    ("restart", Control::Restart),
    ("link", Control::Link),
];

/// A text that is not a [`Control`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownControl(String);

impl fmt::Display for UnknownControl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown control, or a wrong value for it: {}", self.0)
    }
}

impl std::error::Error for UnknownControl {}

impl FromStr for Control {
    type Err = UnknownControl;

    fn from_str(text: &str) -> Result<Self, UnknownControl> {
        let (name, value) = text.split_once(' ').unwrap_or((text, ""));
        let switch = match value {
            "on" => Some(true),
            "off" => Some(false),
            _ => None,
        };
        let count = value.parse().ok();
        match name {
            "silent" => switch.map(Self::Silent),
            "can-redact" => switch.map(Self::CanRedact),
            "two-factor" => switch.map(Self::TwoFactor),
            "management" => switch.map(Self::Management),
            "permitted" => switch.map(Self::Permitted),
            "encrypted" => switch.map(Self::Encrypted),
            "double-puppet" => switch.map(Self::DoublePuppet),
            "old-framework" => switch.map(Self::OldFramework),
            "latency" => value.parse().ok().map(Self::Latency),
            "guilds" => count.map(Self::Guilds),
            "networks" => count.map(Self::Networks),
            "max-logins" => count.map(Self::MaxLogins),
            "prefix" => Some(Self::Prefix(value.into())),
            "name" => Some(Self::Name(value.into())),
            "state" => Some(Self::State(value.into())),
            "fail" => Some(Self::Fail(value.into())),
            "say" => Some(Self::Say(value.into())),
            _ => PLAIN.into_iter().find(|(name, _)| *name == text).map(|(_, control)| control),
        }
        .ok_or_else(|| UnknownControl(text.into()))
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let switch = |on: &bool| if *on { &"on" } else { &"off" };
        let (name, value): (&str, &dyn fmt::Display) = match self {
            Self::Silent(on) => ("silent", switch(on)),
            Self::CanRedact(on) => ("can-redact", switch(on)),
            Self::TwoFactor(on) => ("two-factor", switch(on)),
            Self::Management(on) => ("management", switch(on)),
            Self::Permitted(on) => ("permitted", switch(on)),
            Self::Encrypted(on) => ("encrypted", switch(on)),
            Self::DoublePuppet(on) => ("double-puppet", switch(on)),
            Self::OldFramework(on) => ("old-framework", switch(on)),
            Self::Latency(ms) => ("latency", ms),
            Self::Guilds(count) => ("guilds", count),
            Self::Networks(count) => ("networks", count),
            Self::MaxLogins(count) => ("max-logins", count),
            Self::Prefix(text) => ("prefix", text),
            Self::Name(text) => ("name", text),
            Self::State(text) => ("state", text),
            Self::Fail(text) => ("fail", text),
            Self::Say(text) => ("say", text),
            plain => {
                let entry = PLAIN.into_iter().find(|(_, control)| control == plain);
                return f.write_str(entry.ok_or(fmt::Error)?.0);
            }
        };
        write!(f, "{name} {value}")
    }
}
