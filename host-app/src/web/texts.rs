//! Everything the host says. A text cannot be made without both languages.

/// Declares texts as `NAME: "English", "Russian";`.
macro_rules! texts {
    ($($name:ident: $english:literal, $russian:literal;)*) => {
        $(pub(in crate::web) const $name: &super::Text = &super::text($english, $russian);)*
    };
}

mod account;
mod bot;
mod general;

use std::sync::LazyLock;

use leptos::prelude::*;

pub(super) use self::{account::*, bot::*, general::*};
use crate::settings::Language;

/// The language on screen.
pub(super) static LANGUAGE: LazyLock<ArcRwSignal<Language>> =
    LazyLock::new(|| ArcRwSignal::new(Language::English));

/// One message in English and Russian. `{}` stands for a value.
#[derive(PartialEq)]
pub(super) struct Text {
    english: &'static str,
    russian: &'static str,
}

/// Fails to compile if a language is empty, or lacks the other's `{}`.
const fn text(english: &'static str, russian: &'static str) -> Text {
    assert!(!english.is_empty() && !russian.is_empty());
    assert!(slots(english) == slots(russian));
    Text { english, russian }
}

const fn slots(text: &str) -> usize {
    let (mut rest, mut count) = (text.as_bytes(), 0);
    while let [first, others @ ..] = rest {
        count += (*first == b'{') as usize;
        rest = others;
    }
    count
}

impl Text {
    /// The text in the language on screen. Whatever calls this follows changes of language.
    pub(super) fn get(&self) -> &'static str {
        match LANGUAGE.get() {
            Language::English => self.english,
            Language::Russian => self.russian,
        }
    }

    /// For a view.
    pub(super) fn show(&'static self) -> Signal<String> {
        self.with("")
    }

    /// For a view, with `value` in place of `{}`.
    pub(super) fn with(&'static self, value: &str) -> Signal<String> {
        let value = value.to_owned();
        Signal::derive(move || self.get().replace("{}", &value))
    }
}
