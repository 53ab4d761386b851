//! Typed access to a JSON object, with errors in an operator's words.

use serde_json::{Map, Value};

/// The longest stretch of a value that an error repeats.
const QUOTE_CHARS: usize = 120;

/// Removes what typing and pasting leave around a value.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
    })
}

/// A value in quotes for an error, cut short and on one line.
pub(super) fn quote(text: &str) -> String {
    let mut shown: String = text
        .chars()
        .take(QUOTE_CHARS)
        .map(|c| if c.is_control() { '\u{fffd}' } else { c })
        .collect();
    if text.chars().nth(QUOTE_CHARS).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}

#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(&'a Map<String, Value>);

impl<'a> Fields<'a> {
    pub(super) fn of(value: &'a Value, what: &str) -> Result<Self, String> {
        value.as_object().map(Self).ok_or_else(|| format!("{what} must be an object, in {{ }}"))
    }

    /// A field, where `null` counts as absent.
    ///
    /// Unknown keys are ignored, but `command_prefix` for `commandPrefix` is plainly meant to count.
    pub(super) fn get(self, key: &str) -> Result<Option<&'a Value>, String> {
        if let Some(value) = self.0.get(key) {
            return Ok(Some(value).filter(|value| !value.is_null()));
        }
        let letters = |text: &str| -> String {
            trim(text)
                .chars()
                .filter(|c| !matches!(c, '_' | '-' | ' '))
                .map(|c| c.to_ascii_lowercase())
                .collect()
        };
        let wanted = letters(key);
        // A leading underscore is how people comment a key out.
        match self.0.keys().find(|other| !other.starts_with('_') && letters(other) == wanted) {
            Some(other) => Err(format!("{} must be spelled \"{key}\"", quote(other))),
            None => Ok(None),
        }
    }

    fn typed<T>(
        self,
        key: &str,
        read: impl Fn(&'a Value) -> Option<T>,
        kind: &str,
    ) -> Result<Option<T>, String> {
        self.get(key)?
            .map(|value| read(value).ok_or_else(|| format!("\"{key}\" must be {kind}")))
            .transpose()
    }

    pub(super) fn text(self, key: &str) -> Result<Option<&'a str>, String> {
        self.typed(key, |value| value.as_str().map(trim), "a string, in quotes")
    }

    pub(super) fn required_text(self, key: &str) -> Result<&'a str, String> {
        self.text(key)?
            .filter(|text| !text.is_empty())
            .ok_or_else(|| format!("\"{key}\" is missing or empty"))
    }

    pub(super) fn flag(self, key: &str) -> Result<Option<bool>, String> {
        self.typed(key, Value::as_bool, "true or false, without quotes")
    }

    pub(super) fn list(self, key: &str) -> Result<Option<&'a [Value]>, String> {
        self.typed(key, |value| value.as_array().map(Vec::as_slice), "a list, in [ ]")
    }

    pub(super) fn choice<T: Copy>(
        self,
        key: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, String> {
        let Some(text) = self.text(key)? else {
            return Ok(None);
        };
        match choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
            Some((_, value)) => Ok(Some(*value)),
            None => {
                let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
                Err(format!(
                    "\"{key}\" is {}, and must be one of: {}",
                    quote(text),
                    names.join(", ")
                ))
            }
        }
    }
}
