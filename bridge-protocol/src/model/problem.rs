/// Something that went wrong. A `String` is the other side's own words, free of secrets, and may
/// be empty. The list is exhaustive so that a problem with no text is a compile error.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    /// No reply in time: the bridge is down, the prefix is wrong, or the user has no permission.
    NoReply,
    /// The bot has not accepted its invite.
    BotNotJoined,
    /// The bot has left the room.
    BotLeft,
    /// The bot does not know our commands: `commandPrefix` is wrong. Holds the real one, if known.
    WrongPrefix(Option<String>),
    /// The bridge does not let this user in.
    NotAllowed(String),
    /// The room is encrypted and the bridge cannot read it.
    CannotDecrypt(String),
    /// The bridge dropped the message for another reason.
    NotDelivered(String),
    /// The host did not send the message.
    SendFailed(String),
    /// The provisioning API does not answer. The bot may.
    ApiUnreachable,
    /// The provisioning API does not accept the user's OpenID token. The bot may still work.
    ApiRefused(String),
    /// The host gave no OpenID token. The bot needs none.
    ConsentRefused,

    /// The code expired, or was declined on the phone.
    Expired,
    /// Discord demands a CAPTCHA, which the bridge cannot solve.
    Captcha,
    /// Too many attempts. Holds the seconds to wait, if known.
    FloodWait(Option<u64>),
    /// The network does not know this phone number.
    PhoneRefused,
    /// The one-time code is too old.
    CodeExpired,
    /// The bridge has forgotten the login, as after a restart.
    LoginLost,
    /// Another login is open, and must be cancelled first.
    LoginOngoing,
    /// No more accounts may be linked.
    TooManyLogins,
    /// The bridge could not reach the network, or could not send its QR code.
    CannotStart(String),
    /// The network refused the credentials.
    CredentialsRefused(String),
    /// The login ended for any other reason.
    LoginFailed(String),

    /// The code is wrong; the form stays.
    WrongCode,
    /// The password is wrong; the form stays.
    WrongPassword,
    /// The bridge refused the value; the form stays.
    Rejected(String),
    /// A required field is empty.
    Empty,
    /// The phone number does not start with `+`.
    NeedsCountryCode,
    /// It is not a phone number.
    BadPhone,
    /// It is not shaped like this network's tokens.
    BadToken,
    /// It is too long, or holds a space or line break where the bot takes none.
    BadValue,
    /// The bot would run it as a command, so it was not sent.
    LooksLikeCommand,
    /// The pasted text is in no known cookie format.
    CookiesUnreadable,
    /// These cookies are missing.
    CookiesMissing(Vec<String>),
    /// The cookie of this name has a value that the bridge refuses.
    CookieInvalid(String),

    /// It needs a linked account.
    LoginRequired,
    /// It needs a working connection.
    NotConnected,
    /// The bridge serves several IRC networks: run the `network` action to choose one.
    NeedsServer,
    /// The bridge cannot do that.
    NotSupported,
    /// Reconnecting failed.
    ReconnectFailed(String),
    /// The command failed for any other reason.
    Failed(String),
}

/// The free text inside a shared or mutable reference to a problem.
macro_rules! words {
    ($problem:expr) => {
        match $problem {
            Self::NotAllowed(words)
            | Self::CannotDecrypt(words)
            | Self::NotDelivered(words)
            | Self::SendFailed(words)
            | Self::ApiRefused(words)
            | Self::CannotStart(words)
            | Self::CredentialsRefused(words)
            | Self::LoginFailed(words)
            | Self::Rejected(words)
            | Self::ReconnectFailed(words)
            | Self::Failed(words) => Some(words),
            _ => None,
        }
    };
}

impl Problem {
    /// A stable name, for styles and reports.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoReply => "no-reply",
            Self::BotNotJoined => "bot-not-joined",
            Self::BotLeft => "bot-left",
            Self::WrongPrefix(_) => "wrong-prefix",
            Self::NotAllowed(_) => "not-allowed",
            Self::CannotDecrypt(_) => "cannot-decrypt",
            Self::NotDelivered(_) => "not-delivered",
            Self::SendFailed(_) => "send-failed",
            Self::ApiUnreachable => "api-unreachable",
            Self::ApiRefused(_) => "api-refused",
            Self::ConsentRefused => "consent-refused",
            Self::Expired => "expired",
            Self::Captcha => "captcha",
            Self::FloodWait(_) => "flood-wait",
            Self::PhoneRefused => "phone-refused",
            Self::CodeExpired => "code-expired",
            Self::LoginLost => "login-lost",
            Self::LoginOngoing => "login-ongoing",
            Self::TooManyLogins => "too-many-logins",
            Self::CannotStart(_) => "cannot-start",
            Self::CredentialsRefused(_) => "credentials-refused",
            Self::LoginFailed(_) => "login-failed",
            Self::WrongCode => "wrong-code",
            Self::WrongPassword => "wrong-password",
            Self::Rejected(_) => "rejected",
            Self::Empty => "empty",
            Self::NeedsCountryCode => "needs-country-code",
            Self::BadPhone => "bad-phone",
            Self::BadToken => "bad-token",
            Self::BadValue => "bad-value",
            Self::LooksLikeCommand => "looks-like-command",
            Self::CookiesUnreadable => "cookies-unreadable",
            Self::CookiesMissing(_) => "cookies-missing",
            Self::CookieInvalid(_) => "cookie-invalid",
            Self::LoginRequired => "login-required",
            Self::NotConnected => "not-connected",
            Self::NeedsServer => "needs-server",
            Self::NotSupported => "not-supported",
            Self::ReconnectFailed(_) => "reconnect-failed",
            Self::Failed(_) => "failed",
        }
    }

    /// The other side's own words, to show under the explanation.
    pub fn detail(&self) -> Option<&str> {
        words!(self).map(String::as_str).filter(|words| !words.is_empty())
    }

    /// Passes the other side's words through `filter`, which drops them by returning `None`.
    pub(crate) fn filtered(mut self, filter: impl FnOnce(&str) -> Option<String>) -> Self {
        if let Some(words) = words!(&mut self) {
            *words = filter(words).unwrap_or_default();
        }
        self
    }
}
