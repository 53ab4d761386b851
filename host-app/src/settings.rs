//! The user's choices, and how they are kept in the browser.

use host_driver::{Media, Theme};
use serde_json::{Map, Value};

/// Raised when a stored value changes its meaning. New settings and values need no new version.
const VERSION: u64 = 1;

/// A language that the host speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// For every tag but Russian's.
    English,
    /// For `ru` and its regions.
    Russian,
}

impl Language {
    /// The language for a BCP 47 tag.
    pub fn of_tag(tag: &str) -> Self {
        match tag.split(['-', '_']).next() {
            Some(primary) if primary.eq_ignore_ascii_case("ru") => Self::Russian,
            _ => Self::English,
        }
    }

    /// `en` or `ru`.
    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Russian => "ru",
        }
    }
}

/// What the user has chosen. Whatever they have not follows the operator's default, also when that
/// changes later.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(Map<String, Value>);

impl Settings {
    /// Reads what [`Settings::stored`] wrote. Damaged text, or another version's, chooses nothing.
    pub fn read(stored: &str) -> Self {
        match serde_json::from_str(stored) {
            Ok(Value::Object(map)) if map.get("version") == Some(&VERSION.into()) => Self(map),
            _ => Self::default(),
        }
    }

    /// The text to store. Settings that only a later release knows are kept in it.
    pub fn stored(&self) -> String {
        let mut map = self.0.clone();
        map.insert("version".to_owned(), VERSION.into());
        Value::Object(map).to_string()
    }

    /// Chooses `value` for the setting `name`: `theme`, `language` or `media`.
    pub fn choose(&mut self, name: &str, value: &str) {
        self.0.insert(name.to_owned(), value.into());
    }

    /// The theme. `None`, here and as `default`, follows the device.
    pub fn theme(&self, default: Option<Theme>) -> Option<Theme> {
        match self.chosen("theme") {
            "system" => None,
            name => Theme::from_name(name).or(default),
        }
    }

    /// The language. `None` follows the browser.
    pub fn language(&self) -> Option<Language> {
        let all = [Language::English, Language::Russian];
        all.into_iter().find(|language| language.tag() == self.chosen("language"))
    }

    /// Whose links are shown in place.
    pub fn media(&self, default: Media) -> Media {
        let all = [Media::Always, Media::Homeserver, Media::Never];
        let chosen = all.into_iter().find(|media| media.as_str() == self.chosen("media"));
        chosen.unwrap_or(default)
    }

    fn chosen(&self, name: &str) -> &str {
        self.0.get(name).and_then(Value::as_str).unwrap_or_default()
    }
}

/// Whether `setting` lets links from `sender` be shown in place to `user_id`.
pub fn shows_media(setting: Media, sender: &str, user_id: &str) -> bool {
    fn server(id: &str) -> Option<&str> {
        Some(id.split_once(':')?.1)
    }
    match setting {
        Media::Always => true,
        Media::Homeserver => server(sender).is_some() && server(sender) == server(user_id),
        Media::Never => false,
    }
}
