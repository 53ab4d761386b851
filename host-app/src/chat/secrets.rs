//! Keeps codes, passwords, tokens and cookies off the chat.
//!
//! Everything is judged from the room's events alone, so the result is the same after a reload,
//! on another device, and for a widget that ran in another client. What has the form of a widget's
//! message is hidden unless it is known to be harmless.

use super::echoes::{Echoes, MASK, mask_blindly};

/// How many of the bot's messages after an unread secret may be its answer.
const BLIND_REPLIES: u8 = 3;

const SECRET_WORDS: [&str; 8] =
    ["password", "passphrase", "code", "token", "cookie", "secret", " pin", "json"];
const ASKING_WORDS: [&str; 5] = ["enter ", "send ", "paste ", "provide ", "reply with "];
const OPEN_WORDS: [&str; 3] = ["phone number", "email", "username"];
/// Replies after which a bridge still waits for the same answer, without asking again.
const REFUSALS: [&str; 6] =
    ["invalid", "incorrect", "failed to parse", "missing some keys", "some keys", "input is not"];

/// How a bot's commands look.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The bot has no widget, so only the user writes to it.
    Conversation,
    /// The widget puts this before every command and answer.
    Prefixed(String),
    /// The widget's commands and answers have no mark of their own.
    Bare,
}

/// What the bot is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Prompt {
    Nothing,
    Open,
    Secret,
    /// A secret was sent, and may yet be refused.
    Answered,
}

/// Reads a room's messages, oldest first, and says how each may be shown.
pub(crate) struct Masker<'a> {
    syntax: &'a Syntax,
    prompt: Prompt,
    echoes: Echoes,
    /// How many more of the bot's messages may quote a secret that could not be read.
    blind: u8,
}

impl<'a> Masker<'a> {
    pub(crate) fn new(syntax: &'a Syntax) -> Self {
        Self { syntax, prompt: Prompt::Nothing, echoes: Echoes::default(), blind: 0 }
    }

    /// The user's message with its secret masked, or `None` if it holds none.
    pub(crate) fn sent(&mut self, body: &str) -> Option<String> {
        let unprefixed = match self.syntax {
            Syntax::Prefixed(prefix) => body.strip_prefix(prefix.as_str()),
            Syntax::Bare => Some(body),
            Syntax::Conversation => None,
        };
        let text = unprefixed.unwrap_or(body).trim_start();
        let (word, arguments) = first_word(text);
        let word = word.trim_start_matches('!').to_ascii_lowercase();
        let asked = self.prompt == Prompt::Secret;
        let takes_secret =
            word.starts_with("login") || word == "setmatrixtoken" || word == "storepass";

        let secret = match secret_arguments(&word, arguments, asked) {
            Some(secret) if unprefixed.is_some() || asked || takes_secret => {
                if word == "cancel" {
                    self.prompt = Prompt::Nothing;
                }
                secret
            }
            _ if asked => {
                self.prompt = Prompt::Answered;
                text
            }
            _ if self.prompt == Prompt::Open => {
                self.prompt = Prompt::Nothing;
                ""
            }
            _ if unprefixed.is_some() && !is_phone_number(text) => text,
            _ => "",
        };
        if secret.is_empty() {
            return None;
        }
        self.echoes.remember(secret);
        // A password's leading spaces are part of it.
        let harmless = body[..body.len() - secret.len()].trim_end();
        Some(format!("{harmless} {MASK}").trim_start().to_owned())
    }

    /// Notes a message of the user's that could not be read, as when a bridge has removed it.
    pub(crate) fn sent_unread(&mut self) {
        self.blind = BLIND_REPLIES;
        if self.prompt == Prompt::Secret {
            self.prompt = Prompt::Answered;
        }
    }

    /// Another member's message with its echoes masked, or `None` if it holds none.
    pub(crate) fn received(&mut self, body: &str) -> Option<String> {
        self.follow_prompt(&body.to_ascii_lowercase());
        let mut masked = self.echoes.mask(body);
        if self.blind > 0 {
            self.blind -= 1;
            masked = mask_blindly(&masked);
        }
        (masked != body).then_some(masked)
    }

    /// `text` with every recent secret masked.
    pub(crate) fn without_echoes(&self, text: &str) -> String {
        self.echoes.mask(text)
    }

    fn follow_prompt(&mut self, body: &str) {
        let line = body.lines().next().unwrap_or_default();
        let has = |text: &str, words: &[&str]| words.iter().any(|word| text.contains(word));
        if line.starts_with("login url:") || line.starts_with("run the following js") {
            self.prompt = Prompt::Secret;
        } else if has(line, &ASKING_WORDS) {
            // A bridge's field is a secret unless it is known not to be.
            let field = line.starts_with("please enter your");
            self.prompt = if has(line, &SECRET_WORDS) {
                Prompt::Secret
            } else if field && (has(line, &OPEN_WORDS) || body.contains("\noptions: ")) {
                Prompt::Open
            } else if field || self.prompt == Prompt::Secret {
                Prompt::Secret
            } else {
                Prompt::Nothing
            };
        } else if self.prompt == Prompt::Answered {
            let refused = REFUSALS.iter().any(|start| line.starts_with(start));
            self.prompt = if refused { Prompt::Secret } else { Prompt::Nothing };
        } else if self.prompt == Prompt::Open {
            self.prompt = Prompt::Nothing;
        }
    }
}

/// The secret tail of a known command's arguments, or `None` if `word` is no known command.
///
/// While a secret is asked for, only the words that every bridge reserves count as commands:
/// any other may be how a password starts.
fn secret_arguments<'t>(word: &str, arguments: &'t str, asked: bool) -> Option<&'t str> {
    Some(match word {
        "help" | "cancel" | "version" | "list-logins" | "ping-matrix" => arguments,
        "login" => after_flow(arguments),
        "relogin" => after_flow(first_word(arguments).1),
        "logout" => first_word(arguments).1,
        _ if asked => return None,
        "login-token" => match first_word(arguments) {
            ("user" | "bot" | "oauth", token) => token,
            _ => arguments,
        },
        "login-matrix" | "setmatrixtoken" | "storepass" | "link" | "cmd" => arguments,
        "ping" | "login-qr" | "disconnect" | "connect" | "list" | "logout-matrix" => arguments,
        "relink" | "unlink" | "reconnect" | "listrooms" | "removepass" | "quit" => {
            first_word(arguments).1
        }
        // What follows an IRC channel is its key.
        "join" => match arguments.find(['#', '&']) {
            Some(channel) => first_word(&arguments[channel..]).1,
            None => arguments,
        },
        "guilds"
        | "search"
        | "start-chat"
        | "pm"
        | "resolve-identifier"
        | "nick"
        | "whois"
        | "username"
        | "bridgeversion"
        | "set-management-room" => "",
        _ => return None,
    })
}

/// What follows a flow's name. The older Telegram bridge takes a bot token in its place.
fn after_flow(arguments: &str) -> &str {
    let (flow, rest) = first_word(arguments);
    let named = |c: char| c.is_ascii_lowercase() || c == '-' || c == '_';
    if flow.chars().all(named) { rest } else { arguments }
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn is_phone_number(text: &str) -> bool {
    text.strip_prefix('+')
        .is_some_and(|digits| digits.len() >= 7 && digits.bytes().all(|b| b.is_ascii_digit()))
}
