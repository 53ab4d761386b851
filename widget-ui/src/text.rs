//! Texts in both languages, and the language that the page shows.

use std::cell::Cell;

/// A language that every text exists in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// English, also for every language that has no texts.
    #[default]
    English,
    /// Russian.
    Russian,
}

thread_local! {
    static CURRENT: Cell<Language> = const { Cell::new(Language::English) };
}

impl Language {
    /// The language for a BCP 47 tag such as `ru-RU`.
    pub fn from_tag(tag: &str) -> Self {
        let primary = tag.bytes().take_while(u8::is_ascii_alphabetic);
        if primary.map(|b| b.to_ascii_lowercase()).eq(*b"ru") {
            Self::Russian
        } else {
            Self::English
        }
    }

    pub(crate) fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Russian => "ru",
        }
    }

    pub(crate) fn current() -> Self {
        CURRENT.get()
    }

    pub(crate) fn make_current(self) {
        CURRENT.set(self);
    }
}

/// One text in English and Russian. Declare it with [`texts!`](crate::texts).
///
/// Both wordings share one string, split by a NUL, which halves what each use adds to the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(&'static str);

impl Text {
    /// Used by [`texts!`](crate::texts), where its checks run at compile time.
    #[doc(hidden)]
    pub const fn checked(english: &str, russian: &str, both: &'static str) -> Self {
        assert!(!english.is_empty() && !russian.is_empty(), "a text is missing in one language");
        assert!(
            placeholders(english) == placeholders(russian),
            "the languages differ in their placeholders"
        );
        Self(both)
    }

    /// The wording in the page's language.
    pub fn get(self) -> &'static str {
        let split = self.0.bytes().position(|b| b == 0).unwrap_or_default();
        let wording = match Language::current() {
            Language::English => self.0.get(..split),
            Language::Russian => self.0.get(split + 1..),
        };
        wording.unwrap_or_default()
    }

    /// The wording with its one `{}` replaced by `value`.
    pub fn with(self, value: &str) -> String {
        let wording = self.get();
        match wording.split_once("{}") {
            Some((before, after)) => [before, value, after].concat(),
            None => wording.to_owned(),
        }
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.get().to_owned()
    }
}

const fn placeholders(wording: &str) -> usize {
    let mut rest = wording.as_bytes();
    let mut count = 0;
    while let [first, tail @ ..] = rest {
        count += (*first == b'{') as usize;
        rest = tail;
    }
    count
}

/// Declares [`Text`] constants as `NAME: "English", "Russian";`.
///
/// ```
/// widget_ui::texts! { GREETING: "Hello, {}", "Привет, {}"; }
/// assert_eq!(GREETING.with("Ann"), "Hello, Ann");
/// ```
///
/// A missing wording or placeholder does not compile:
///
/// ```compile_fail
/// widget_ui::texts! { GREETING: "Hello"; }
/// ```
///
/// ```compile_fail
/// widget_ui::texts! { GREETING: "Hello, {}", "Привет"; }
/// ```
#[macro_export]
macro_rules! texts {
    ($($name:ident: $english:literal, $russian:literal;)+) => {
        $(const $name: $crate::Text =
            $crate::Text::checked($english, $russian, concat!($english, "\0", $russian));)+
    };
}

#[cfg(test)]
mod tests {
    use super::Language;

    crate::texts! { GREETING: "Hello, {}!", "Привет, {}!"; }

    #[test]
    fn only_russian_tags_give_russian() {
        for tag in ["ru", "ru-RU", "RU", "ru_RU"] {
            assert_eq!(Language::from_tag(tag), Language::Russian, "{tag}");
        }
        for tag in ["", "en", "rue", "de-RU", "r"] {
            assert_eq!(Language::from_tag(tag), Language::English, "{tag}");
        }
    }

    #[test]
    fn a_value_is_inserted_as_it_is() {
        assert_eq!(GREETING.with("{}"), "Hello, {}!");
        Language::Russian.make_current();
        assert_eq!(GREETING.with("Аня"), "Привет, Аня!");
    }
}
