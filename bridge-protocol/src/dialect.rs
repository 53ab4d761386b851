//! The kinds of bot. A program links only the dialects that it names.
//!
//! A dialect translates and decides nothing: text in, meaning out; meaning in, text out.

mod bridgev2;
mod discord;
#[cfg(test)]
mod fixtures;
mod irc;
mod mautrix;
mod mx_puppet;
pub(crate) mod networks;
mod telegram;

pub use bridgev2::BRIDGEV2;
pub use discord::DISCORD;
pub use irc::IRC;
pub use mx_puppet::MX_PUPPET;
pub use telegram::TELEGRAM;

use crate::command::{Command, Typed};
use crate::reply::Reply;
use crate::{Abilities, Action, Field, Problem, Secret, answer};

/// How one kind of bot is spoken to.
pub struct Dialect {
    pub(crate) name: &'static str,
    pub(crate) network: Option<&'static str>,
    /// Commands begin with the configured prefix.
    pub(crate) prefixed: bool,
    /// A user has one account at most.
    pub(crate) single_account: bool,
    /// Each network words its own instructions and its own success, so during a login unknown
    /// text is one or the other.
    pub(crate) free_wording: bool,
    /// The flows, abilities and network are learnt from the bot.
    pub(crate) discovers: bool,
    /// The bot has a `cancel` that closes a prompt.
    pub(crate) cancels: bool,
    /// A redacted QR code is a dead one.
    pub(crate) redaction_ends_qr: bool,
    /// A failed login makes the status command lie, so a login-only command is asked instead.
    pub(crate) status_can_mislead: bool,
    /// For this long after a prompt the bot takes anything as the answer, commands too.
    pub(crate) deaf_for: Option<u64>,
    /// The bot can say its version, and whether double puppeting is on.
    pub(crate) details: &'static [Command],
    pub(crate) abilities: Abilities,
    pub(crate) flows: &'static [&'static str],
    pub(crate) actions: &'static [Action],

    pub(crate) read: fn(&Context<'_>, &str) -> Reply,
    /// `None` if the image is no QR code.
    pub(crate) read_image: fn(&str) -> Option<QrLife>,
    /// Takes a message's words, without the prefix. `None` if it is no command.
    pub(crate) read_command: fn(&[&str]) -> Option<Typed>,
    /// `None` if the bot has no such command.
    pub(crate) write: fn(&Context<'_>, &Command) -> Option<String>,
    /// The fields that a flow needs before its command can be sent.
    pub(crate) opening_form: fn(&str) -> Vec<Field>,
    pub(crate) clean: fn(&Field, &str) -> Result<Secret, Problem>,
    /// Turns a paste into an answer, given the site and the cookies wanted.
    pub(crate) cookies: fn(&str, &[String], &str) -> Result<Secret, Problem>,
    /// Recognises another bridge behind the same bot name.
    pub(crate) identify: fn(&Context<'_>, &str) -> Option<&'static Dialect>,
}

/// The defaults: a bot with no prefix, no login and no panels.
const PLAIN: Dialect = Dialect {
    name: "",
    network: None,
    prefixed: false,
    single_account: false,
    free_wording: false,
    discovers: false,
    cancels: false,
    redaction_ends_qr: true,
    status_can_mislead: false,
    deaf_for: None,
    details: &[],
    abilities: Abilities::NONE,
    flows: &[],
    actions: &[],
    read: |_, _| Reply::Unknown,
    read_image: |_| None,
    read_command: |_| None,
    write: |_, _| None,
    opening_form: |_| Vec::new(),
    clean: answer::clean,
    cookies: |_, _, _| Err(Problem::NotSupported),
    identify: |_, _| None,
};

/// What a dialect may know of the conversation so far.
#[derive(Default)]
pub(crate) struct Context<'a> {
    /// The user's Matrix id.
    pub(crate) user: &'a str,
    /// The newest command that still has no reply.
    pub(crate) open: Option<&'a Command>,
    /// The flow of the login in progress.
    pub(crate) flow: Option<&'a str>,
    /// The field that the bot last asked for.
    pub(crate) asked: Option<&'a Field>,
    /// The account that a bot with no list of them was last asked or spoke about.
    pub(crate) scope: Option<&'a str>,
}

/// How long a QR code can be scanned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct QrLife {
    /// The life of an attempt's first code and of each later one, in milliseconds, where known.
    pub(crate) lasts: Option<(u64, u64)>,
    pub(crate) renews: bool,
}

/// The rest of `text` after whichever of `prefixes` it starts with.
fn after<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    prefixes.iter().find_map(|prefix| text.strip_prefix(prefix))
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0)
}

/// A row of a dialect's table: a reply that starts so means what is made from its rest.
type Phrase = (&'static str, fn(&str) -> Reply);

fn look_up(phrases: &[Phrase], body: &str) -> Option<Reply> {
    phrases.iter().find_map(|(start, meaning)| body.strip_prefix(start).map(meaning))
}

/// Joins a command's words, leaving out the empty ones.
fn line(words: &[&str]) -> Option<String> {
    let words: Vec<_> = words.iter().copied().filter(|word| !word.is_empty()).collect();
    Some(words.join(" "))
}
