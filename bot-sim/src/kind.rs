//! The bots there are.

use crate::Control;

/// Which bot sits in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// mautrix-discord v0.7.6, on the legacy framework.
    Discord,
    /// mautrix-telegram on bridgev2: phone, code and password; QR; bot token.
    Telegram,
    /// The older Python mautrix-telegram, v0.15.3.
    TelegramPython,
    /// mautrix-whatsapp: QR, pairing code, passkey.
    WhatsApp,
    /// mautrix-signal: one flow, which a bare `login` starts.
    Signal,
    /// mautrix-meta: cookies, and a password with a picture CAPTCHA.
    Meta,
    /// mautrix-slack: email with a choice of workspace, cookies, two tokens.
    Slack,
    /// mautrix-gmessages: cookies and an emoji; QR.
    GoogleMessages,
    /// mautrix-twilio: a step of two fields, where a wrong answer ends the login.
    Twilio,
    /// An invented bridgev2 network that no widget can know: plain waiting, client HTTP.
    Pigeon,
    /// The admin room of matrix-appservice-irc.
    Irc,
    /// A bridge on mx-puppet-bridge.
    Puppet,
}

impl Kind {
    /// Every bot.
    pub const ALL: [Self; 12] = [
        Self::Discord,
        Self::Telegram,
        Self::TelegramPython,
        Self::WhatsApp,
        Self::Signal,
        Self::Meta,
        Self::Slack,
        Self::GoogleMessages,
        Self::Twilio,
        Self::Pigeon,
        Self::Irc,
        Self::Puppet,
    ];

    /// The bot with this [`id`](Self::id).
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.id() == id)
    }

    /// A lower-case name for catalogs and command lines.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    /// The network, as the bot calls it.
    pub fn name(self) -> &'static str {
        self.names().1
    }

    /// The default command prefix, for bots that have one.
    pub fn prefix(self) -> Option<&'static str> {
        Some(self.names().3).filter(|prefix| !prefix.is_empty())
    }

    /// The one-shot controls that do something to this bot, for a demo's buttons.
    pub fn controls(self) -> &'static [Control] {
        use Control::{Captcha, Decline, Drop, Expire, Passkey, Recover, Restart, Revoke, Scan};
        match self {
            Self::Discord => &[Scan, Expire, Decline, Captcha, Drop, Recover, Revoke, Restart],
            Self::WhatsApp => &[Scan, Expire, Passkey, Drop, Recover, Revoke, Restart],
            Self::Telegram | Self::Signal | Self::GoogleMessages | Self::Pigeon => {
                &[Scan, Expire, Drop, Recover, Revoke, Restart]
            }
            Self::TelegramPython => &[Scan, Expire, Revoke, Restart],
            Self::Meta | Self::Slack | Self::Twilio => &[Drop, Recover, Revoke, Restart],
            Self::Irc | Self::Puppet => &[Drop, Recover, Restart],
        }
    }

    pub(crate) fn localpart(self) -> &'static str {
        self.names().2
    }

    fn names(self) -> (&'static str, &'static str, &'static str, &'static str) {
        match self {
            Self::Discord => ("discord", "Discord", "discordbot", "!discord"),
            Self::Telegram => ("telegram", "Telegram", "telegrambot", "!tg"),
            Self::TelegramPython => ("telegram-python", "Telegram", "telegrambot", "!tg"),
            Self::WhatsApp => ("whatsapp", "WhatsApp", "whatsappbot", "!wa"),
            Self::Signal => ("signal", "Signal", "signalbot", "!signal"),
            Self::Meta => ("meta", "Facebook Messenger", "facebookbot", "!fb"),
            Self::Slack => ("slack", "Slack", "slackbot", "!slack"),
            Self::GoogleMessages => ("gmessages", "Google Messages", "gmessagesbot", "!gm"),
            Self::Twilio => ("twilio", "Twilio", "twiliobot", "!twilio"),
            Self::Pigeon => ("pigeon", "Carrier Pigeon", "pigeonbot", "!pigeon"),
            Self::Irc => ("irc", "IRC", "appservice-irc", ""),
            Self::Puppet => ("mx-puppet", "GroupMe", "_groupmepuppet_bot", ""),
        }
    }
}
