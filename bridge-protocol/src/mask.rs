//! Keeps secrets out of text that the other side wrote.

use crate::cookies;

pub(crate) const DOTS: &str = "••••";

/// Shorter secrets would match ordinary words.
const MIN_LENGTH: usize = 4;
const MAX_SECRETS: usize = 128;

/// A word this long that mixes letters and digits is taken for a token wherever it appears.
pub(crate) const TOKEN_LENGTH: usize = 24;

/// The secrets that have been sent lately.
#[derive(Clone, Default)]
pub(crate) struct Known {
    /// Each as it was sent, and as its letters and digits alone.
    secrets: Vec<(String, String)>,
}

impl Known {
    /// Remembers `secret`, and each value in it if it is a set of cookies.
    pub(crate) fn add(&mut self, secret: &str) {
        self.add_one(secret);
        let is_set = secret.starts_with('{') || cookies::is_curl(secret);
        for value in values(if is_set { secret } else { "" }) {
            self.add_one(&crate::percent::decode(value));
            self.add_one(value);
        }
    }

    fn add_one(&mut self, secret: &str) {
        let secret = secret.trim();
        if secret.len() >= MIN_LENGTH && self.secrets.iter().all(|known| known.0 != secret) {
            if self.secrets.len() == MAX_SECRETS {
                self.secrets.remove(0);
            }
            self.secrets.push((secret.to_owned(), skeleton(secret)));
        }
    }

    /// `text` with each known secret masked, or `None` if one is there in an altered form, as
    /// after a trip through Markdown.
    pub(crate) fn scrub(&self, text: &str) -> Option<String> {
        let mut text = text.to_owned();
        if self.secrets.is_empty() {
            return Some(text);
        }
        for (secret, _) in &self.secrets {
            if text.contains(secret) {
                text = text.replace(secret, DOTS);
            }
        }
        let bare = skeleton(&text);
        let mut altered = self.secrets.iter().map(|known| &known.1);
        (!altered.any(|secret| secret.len() >= MIN_LENGTH && bare.contains(secret))).then_some(text)
    }
}

/// The values of `"name":"value"` and `name=value` pairs. It needs no parser, and so adds none to
/// a widget that takes no cookies.
fn values(set: &str) -> impl Iterator<Item = &str> {
    let quoted = set.split("\":").skip(1).filter_map(|rest| rest.split('"').nth(1));
    let assigned = set.split([';', '\'', '"', '&', ' ']).filter_map(|pair| pair.split_once('='));
    quoted.chain(assigned.map(|pair| pair.1))
}

fn skeleton(text: &str) -> String {
    text.chars().filter(|c| c.is_ascii_alphanumeric() || !c.is_ascii()).collect()
}

/// Masks what looks like a secret whatever was sent: login links, and tokens of `length` or more.
pub(crate) fn blur(text: &str, length: usize) -> String {
    let words = text.split_inclusive(char::is_whitespace).flat_map(|piece| {
        let word = piece.trim_end();
        [if looks_secret(word, length) { DOTS } else { word }, &piece[word.len()..]]
    });
    words.collect()
}

fn looks_secret(word: &str, length: usize) -> bool {
    const LOGIN_LINKS: [&str; 5] =
        ["token=", ".com/ra/", "sgnl://", "linked_devices#", "web_computer#"];
    if word.len() < length.min(8) {
        return false;
    }
    if LOGIN_LINKS.iter().any(|mark| word.contains(mark)) {
        return true;
    }
    let is_address = word.contains("://") || word.starts_with(['@', '!', '#']);
    word.len() >= length
        && !is_address
        && word.bytes().any(|c| c.is_ascii_digit())
        && word.bytes().any(|c| c.is_ascii_alphabetic())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn knowing(secret: &str) -> Known {
        let mut known = Known::default();
        known.add(secret);
        known
    }

    #[test]
    fn an_echo_is_masked_and_a_mangled_one_hides_the_text() {
        let known = knowing(" a*b*_c  d!");
        assert_eq!(known.scrub("No: a*b*_c  d! is wrong").as_deref(), Some("No: •••• is wrong"));
        assert_eq!(known.scrub("No: a_b__c d! is wrong"), None);
        assert_eq!(known.scrub("Try again").as_deref(), Some("Try again"));
    }

    #[test]
    fn each_cookie_is_a_secret_encoded_or_not() {
        for set in [r#"{"xs":"41%3Aab","uid":"7001"}"#, "curl x -b 'xs=41%3Aab; uid=7001'"] {
            let scrubbed = knowing(set).scrub("xs 41:ab, uid 7001");
            assert_eq!(scrubbed.as_deref(), Some("xs ••••, uid ••••"));
        }
    }

    #[test]
    fn login_links_and_long_tokens_are_blurred_but_plain_links_are_not() {
        let text = "Open https://x.org/login?token=abc\nor https://x.org/releases/v0.2608.0/notes";
        assert_eq!(
            blur(text, TOKEN_LENGTH),
            "Open ••••\nor https://x.org/releases/v0.2608.0/notes"
        );
        assert_eq!(blur("bad xoxb-1234567890-abcdefghijkl.", TOKEN_LENGTH), "bad ••••");
    }
}
