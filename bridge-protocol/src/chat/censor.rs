//! Decides what of each message may be shown.
//!
//! History may begin anywhere, so the user's text is hidden unless it is a known command. The
//! bot's text is shown, minus any secret that the user is known or likely to have sent.

use super::log::Reading;
use crate::command::{Command, Typed};
use crate::mask::{self, DOTS, Known};
use crate::reply::Reply;
use crate::{FieldKind, LineBody, Problem, Unsupported};

/// A transcript line is cut here; the chat has the rest.
const MAX_LINE_BYTES: usize = 8 * 1024;
/// Right after an unseen token, much shorter words are taken for its echo.
const WARY_TOKEN_LENGTH: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Censor {
    known: Known,
    /// A secret of this kind was asked for or sent, and its text is not in the log: it has been
    /// redacted, or is late. An echo of it could not be recognised.
    unseen: Option<FieldKind>,
}

impl Censor {
    /// The bot's own words with every secret masked, or `None` if none of them can be trusted.
    pub(super) fn filter(&self, text: &str) -> Option<String> {
        let length = match self.unseen {
            None => mask::TOKEN_LENGTH,
            Some(FieldKind::Token) => WARY_TOKEN_LENGTH,
            Some(_) => return None,
        };
        Some(mask::blur(&self.known.scrub(text)?, length))
    }

    /// The same for a text in the dialect's fixed wording.
    pub(super) fn filter_fixed(&self, text: &str) -> Option<String> {
        Some(mask::blur(&self.known.scrub(text)?, usize::MAX))
    }

    /// The same for the network's words on an account, which are no reply to an answer.
    pub(super) fn filter_note(&self, text: &str) -> Option<String> {
        Some(mask::blur(&self.known.scrub(text)?, mask::TOKEN_LENGTH))
    }

    pub(super) fn filter_problem(&self, problem: Problem) -> Problem {
        problem.filtered(|words| self.filter(words))
    }

    /// The bot is now waiting for a field of this kind, or for nothing.
    pub(super) fn expect(&mut self, kind: Option<FieldKind>) {
        self.unseen = kind.filter(|kind| kind.is_secret());
    }

    /// The user sent something that has since been redacted.
    pub(super) fn missed(&mut self) {
        self.unseen = self.unseen.or(Some(FieldKind::Token));
    }

    /// Reads a message of the user's. `text` is `body` without its prefix, and `asked` is the kind
    /// of the field that the bot is waiting for.
    pub(super) fn user(
        &mut self,
        body: &str,
        text: &str,
        typed: Option<&Typed>,
        asked: Option<FieldKind>,
    ) -> Reading {
        let secret_asked = asked.filter(|kind| kind.is_secret());
        let Some(typed) = typed else {
            if asked.is_none() || secret_asked.is_some() {
                self.known.add(text);
            }
            self.unseen = None;
            return Reading { line: Some(LineBody::Hidden), credential: secret_asked };
        };
        // At a prompt, `pm me later` may be a password that the bot is about to run.
        let is_suspect = secret_asked.is_some() && !typed.command.is_query();
        let public = if is_suspect { 1 } else { typed.public_words };
        let first_hidden = text.split_whitespace().nth(public);
        let hidden_at = first_hidden.map(|word| word.as_ptr().addr() - body.as_ptr().addr());
        let (shown, hidden) = body.split_at(hidden_at.unwrap_or(body.len()));
        let credential = (typed.credential && !hidden.is_empty()).then_some(FieldKind::Token);
        if credential.is_some() {
            self.known.add(hidden);
            // The first of several words may be a token's type or a server's name.
            let words = hidden.split_whitespace();
            let skipped = usize::from(words.clone().count() > 1);
            words.skip(skipped).take(8).for_each(|word| self.known.add(word));
        }
        if matches!(typed.command, Command::Login { .. } | Command::Answer(_)) {
            self.unseen = None;
        }
        let shown = mask::blur(shown, usize::MAX);
        let line = text_line(&[shown.as_str(), if hidden.is_empty() { "" } else { DOTS }].concat());
        Reading { line: Some(line), credential }
    }

    pub(super) fn bot(&mut self, body: &str, reply: &Reply) -> Reading {
        let repeats_cookie = matches!(reply, Reply::Invalid(Problem::CookieInvalid(_)));
        let shown = match reply {
            Reply::Code(code) => {
                self.known.add(code.expose());
                None
            }
            Reply::Invalid(Problem::CookieInvalid(_) | Problem::CookiesUnreadable)
            | Reply::Unsupported(Unsupported::Passkey) => None,
            Reply::Unknown
            | Reply::Question(_)
            | Reply::Retry(_)
            | Reply::Invalid(_)
            | Reply::LoginFailed(_)
            | Reply::WaitFailed(_)
            | Reply::ConnectFailed(_)
            | Reply::Failed(_) => self.filter(body),
            // Its opening complains of the made-up flow that was named to get the list.
            Reply::Flows(_) => self.filter_fixed(body.split_once("`. ").map_or(body, |it| it.1)),
            Reply::State { .. } | Reply::Changed => self.filter_note(body),
            _ => self.filter_fixed(body),
        };
        Reading {
            line: Some(shown.map_or(LineBody::Hidden, |text| text_line(&text))),
            credential: repeats_cookie.then_some(FieldKind::Token),
        }
    }
}

fn text_line(text: &str) -> LineBody {
    let shown = &text[..text.floor_char_boundary(MAX_LINE_BYTES)];
    LineBody::Text([shown, if shown.len() < text.len() { "…" } else { "" }].concat())
}
