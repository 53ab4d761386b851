use std::borrow::Cow;

use crate::{Problem, Secret};

/// A way to log in.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    /// The bridge's id for it, such as `qr` or `phone`.
    pub id: String,
    /// The bridge's own words; empty for the flows that a dialect knows by heart.
    pub description: String,
}

impl Flow {
    pub(crate) fn new(id: &str, description: &str) -> Self {
        Self { id: id.to_owned(), description: description.to_owned() }
    }

    /// Puts `phone` first, since a phone cannot scan its own screen, and drops what the bridge
    /// itself says not to use.
    pub(crate) fn offered(flows: &[Self]) -> Vec<Self> {
        let usable = flows.iter().filter(|flow| !flow.description.contains("do not use"));
        let phone = usable.clone().filter(|flow| flow.id == "phone");
        phone.chain(usable.filter(|flow| flow.id != "phone")).cloned().collect()
    }
}

/// A login in progress, or one that has just failed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Login {
    /// Its [`Flow::id`], unless it began out of sight.
    pub flow: Option<String>,
    /// The account that is being signed in again.
    pub relogin: Option<String>,
    /// Where it stands.
    pub step: Step,
    /// What the bridge said about this step.
    pub instructions: Option<String>,
    /// Why the last answer was refused, or why the login failed.
    pub problem: Option<Problem>,
    /// An answer is on its way: keep the form, and disable it.
    pub submitting: bool,
}

impl Login {
    pub(crate) fn at(flow: Option<String>, relogin: Option<String>, step: Step) -> Self {
        Self { flow, relogin, step, instructions: None, problem: None, submitting: false }
    }

    pub(crate) fn awaits_answer(&self) -> bool {
        !self.submitting && matches!(self.step, Step::Form(_) | Step::Cookies { .. })
    }

    /// False once it has failed, and for the form that is offered in its place after a CAPTCHA.
    pub(crate) fn is_under_way(&self) -> bool {
        self.step != Step::Failed && self.problem != Some(Problem::Captcha)
    }
}

/// One screen of a [`Login`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// The first step has not arrived.
    Starting,
    /// Fields to fill in.
    Form(Vec<Field>),
    /// A code to scan.
    Qr {
        /// What to encode.
        payload: Secret,
        /// The estimated end of this code's life, where there is an estimate.
        expires_at: Option<u64>,
        /// The bridge replaces the code by itself.
        renews: bool,
    },
    /// A pairing code to type on the phone.
    Code(Secret),
    /// An emoji to tap on the phone.
    Emoji(String),
    /// Cookies to paste.
    Cookies {
        /// The site to sign in to first.
        url: String,
        /// The cookies wanted, where known.
        keys: Vec<String>,
    },
    /// Something is happening elsewhere; the instructions say what.
    Wait,
    /// The QR code is gone and the outcome is not in. It may or may not have been scanned.
    Finishing,
    /// A step that only the chat can do.
    Unsupported(Unsupported),
    /// The login is over; [`Login::problem`] says why.
    Failed,
}

/// A step that a widget cannot do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unsupported {
    /// Signing with a passkey.
    Passkey,
    /// Reading a picture, usually a CAPTCHA.
    Picture,
    /// Making HTTP requests for the bridge.
    ClientHttp,
    /// Following a private link to the bridge's web page.
    WebLogin,
}

/// One input of a form.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The bridge's name for it, in English.
    pub name: Cow<'static, str>,
    /// What it holds.
    pub kind: FieldKind,
    /// The bridge's hint, such as where the code went.
    pub description: Option<String>,
    /// The values to choose from, if it is a choice.
    pub options: Vec<String>,
    /// It may be left empty.
    pub optional: bool,
}

impl Field {
    pub(crate) const fn new(name: &'static str, kind: FieldKind) -> Self {
        let name = Cow::Borrowed(name);
        Self { name, kind, description: None, options: Vec::new(), optional: false }
    }

    pub(crate) const fn optional(name: &'static str, kind: FieldKind) -> Self {
        let name = Cow::Borrowed(name);
        Self { name, kind, description: None, options: Vec::new(), optional: true }
    }
}

/// Whether `new` repeats the form `old`, as after a wrong answer. A repeat may drop its hints.
pub(crate) fn is_asked_again(old: &[Field], new: &[Field]) -> bool {
    let same = |(old, new): (&Field, &Field)| {
        old.name == new.name
            && old.options == new.options
            && (new.description.is_none() || new.description == old.description)
    };
    old.len() == new.len() && old.iter().zip(new).all(same)
}

/// What a [`Field`] holds, which decides its keyboard, its masking and how it is cleaned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldKind {
    /// A phone number with its country code.
    Phone,
    /// A one-time code.
    Code,
    /// A password, sent byte for byte.
    Password,
    /// A token, key or other pasted credential.
    Token,
    /// An email address.
    Email,
    /// A username.
    Username,
    /// A web address.
    Url,
    /// One of [`Field::options`].
    Choice,
    /// Anything else.
    Text,
}

impl FieldKind {
    /// Whether the value must be kept off the screen and out of the room.
    pub fn is_secret(self) -> bool {
        matches!(self, Self::Code | Self::Password | Self::Token)
    }

    /// A prompt never says what its field is, so the name has to. Secrets are looked for first.
    pub(crate) fn guess(name: &str) -> Self {
        const HINTS: [(&[&str], FieldKind); 7] = [
            (&["password", "passphrase", "passcode"], FieldKind::Password),
            (&["token", "secret", "key", "cookie", "session", "credentials"], FieldKind::Token),
            (&["code", "otp", "totp", "pin", "2fa"], FieldKind::Code),
            (&["username", "handle", "login"], FieldKind::Username),
            (&["email", "mail"], FieldKind::Email),
            (&["phone"], FieldKind::Phone),
            (&["url"], FieldKind::Url),
        ];
        let name = name.to_ascii_lowercase();
        let has = |hint: &&str| {
            let mut words = name.split(|c: char| !c.is_ascii_alphanumeric());
            words.any(|word| word == *hint || word.strip_suffix('s') == Some(hint))
        };
        let mut found = HINTS.iter().filter(|(hints, _)| hints.iter().any(has)).map(|hint| hint.1);
        match (found.next(), found.next()) {
            // "Email or phone number" must take either.
            (Some(Self::Email), Some(Self::Phone)) => Self::Username,
            (Some(Self::Code), _) if name.contains("country") => Self::Text,
            (kind, _) => kind.unwrap_or(Self::Text),
        }
    }
}
