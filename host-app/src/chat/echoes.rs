//! Masks a secret where a bot repeats it.

use std::collections::VecDeque;

use serde_json::Value;

/// Stands in for a secret of any length.
pub(super) const MASK: &str = "••••••";

/// How many recent secrets are looked for.
const REMEMBERED: usize = 64;
/// Shorter secrets are hidden where they are sent, but would match everywhere as echoes.
const MIN_ECHO: usize = 4;
/// A word of this length may be a token by itself.
const TOKEN_LENGTH: usize = 12;

const FAILURE_WORDS: [&str; 8] =
    ["fail", "error", "invalid", "incorrect", "wrong", "refused", "rejected", "expired"];

/// Recent secrets, each with its skeleton, newest first.
#[derive(Default)]
pub(super) struct Echoes(VecDeque<(String, String)>);

impl Echoes {
    /// Keeps the secret and the parts of it that a bot may quote alone.
    pub(super) fn remember(&mut self, secret: &str) {
        let cookies = serde_json::from_str::<Value>(secret).unwrap_or_default();
        let values = cookies.as_object().into_iter().flatten().filter_map(|(_, v)| v.as_str());
        let words = secret.split_whitespace().filter(|word| word.len() >= TOKEN_LENGTH);
        for part in values.chain(words).chain([secret.trim()]) {
            if part.chars().count() >= MIN_ECHO {
                self.0.push_front((part.to_owned(), skeleton(part).0));
                self.0.truncate(REMEMBERED);
            }
        }
    }

    /// `text` with every recent secret masked.
    pub(super) fn mask(&self, text: &str) -> String {
        if self.0.is_empty() {
            return text.to_owned();
        }
        let letters = skeleton(text).0;
        let echoed = self.0.iter().filter(|(_, wanted)| letters.contains(wanted));
        echoed.fold(text.to_owned(), |text, (secret, wanted)| mask_echo(&text, secret, wanted))
    }
}

/// Masks whatever could be a quote in the reply to a secret that is no longer in the room: the
/// cause of a failure, and any word that looks like a token.
pub(super) fn mask_blindly(reply: &str) -> String {
    let lower = reply.to_ascii_lowercase();
    let first_line = lower.lines().next().unwrap_or_default();
    let failure = FAILURE_WORDS.iter().any(|word| first_line.contains(word));
    let cause = reply.find([':', '`', '"']).filter(|_| failure);
    let mut masked = String::new();
    for word in reply[..cause.unwrap_or(reply.len())].split_inclusive(char::is_whitespace) {
        let bare = word.trim_end();
        let digits = bare.contains(|c: char| c.is_ascii_digit());
        let token = bare.len() >= TOKEN_LENGTH && bare.contains(char::is_alphabetic);
        if digits && (failure || token && !bare.contains("://")) {
            masked.extend([MASK, &word[bare.len()..]]);
        } else {
            masked.push_str(word);
        }
    }
    match cause {
        Some(_) => format!("{}: {MASK}", masked.trim_end()),
        None => masked,
    }
}

/// Masks `secret` in `text`. A bridge passes its replies through Markdown, which changes
/// punctuation and spaces, so the two are also compared by their skeletons: `wanted` is the secret's.
fn mask_echo(text: &str, secret: &str, wanted: &str) -> String {
    let text = text.replace(secret, MASK);
    if wanted.chars().count() < MIN_ECHO {
        return text;
    }
    let (letters, places) = skeleton(&text);
    let mut masked = String::new();
    let mut done = 0;
    for (at, found) in letters.match_indices(wanted) {
        masked.push_str(&text[done..places[at]]);
        masked.push_str(MASK);
        done = places[at + found.len() - 1] + 1;
    }
    masked + &text[done..]
}

/// The letters and digits of `text` in lower case, and for each of their bytes its place in `text`.
fn skeleton(text: &str) -> (String, Vec<usize>) {
    let mut letters = String::new();
    let mut places = Vec::new();
    for (at, c) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        letters.push(c.to_ascii_lowercase());
        places.extend(at..at + c.len_utf8());
    }
    (letters, places)
}
