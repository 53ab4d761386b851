//! Times and durations in words.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use crate::{Language, texts};

texts! {
    SECONDS: "{} s", "{} с";
    MINUTES: "{} min", "{} мин";
    HOURS: "{} h", "{} ч";
    DAYS: "{} d", "{} дн.";
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Intl, js_name = DateTimeFormat)]
    type Format;
    #[wasm_bindgen(constructor, js_namespace = Intl, js_class = DateTimeFormat)]
    fn new(language: &str, options: JsValue) -> Format;
    #[wasm_bindgen(method, js_class = DateTimeFormat)]
    fn format(this: &Format, time: f64) -> String;
    #[wasm_bindgen(js_namespace = JSON)]
    fn parse(text: &str) -> JsValue;
}

thread_local! {
    /// The formats of a time and of a day, which are slow to make.
    static FORMATS: RefCell<Option<(Language, Format, Format)>> = const { RefCell::new(None) };
}

/// A duration in its largest unit, and the next one where that adds something: `2 h 5 min`.
pub(crate) fn duration(seconds: u64) -> String {
    let units = [(86_400, DAYS), (3600, HOURS), (60, MINUTES), (1, SECONDS)];
    let first = units.iter().position(|unit| seconds >= unit.0).unwrap_or(3);
    let (size, name) = units[first];
    let mut words = name.with(&(seconds / size).to_string());
    if let Some((smaller, name)) = units.get(first + 1)
        && seconds % size >= *smaller
    {
        words.push(' ');
        words.push_str(&name.with(&(seconds % size / smaller).to_string()));
    }
    words
}

/// The time from `now` to `end` as `1:05`, rounded up.
pub(crate) fn countdown(now: u64, end: u64) -> String {
    let seconds = end.saturating_sub(now).div_ceil(1000);
    let colon = if seconds % 60 < 10 { ":0" } else { ":" };
    [&(seconds / 60).to_string(), colon, &(seconds % 60).to_string()].concat()
}

/// The local time of day, after the date if that is not today's.
pub(crate) fn clock(now: u64, at: u64) -> String {
    FORMATS.with_borrow_mut(|formats| {
        let language = Language::current();
        formats.take_if(|formats| formats.0 != language);
        let (_, time, day) = formats.get_or_insert_with(|| {
            let format = |options| Format::new(language.tag(), parse(options));
            (
                language,
                format(r#"{"timeStyle":"short"}"#),
                format(r#"{"day":"numeric","month":"short"}"#),
            )
        });
        let (time, date) = (time.format(at as f64), day.format(at as f64));
        if date == day.format(now as f64) { time } else { [&date, ", ", &time].concat() }
    })
}

#[cfg(test)]
mod tests {
    use super::{countdown, duration};

    #[test]
    fn a_duration_has_at_most_two_units() {
        for (seconds, words) in [
            (0, "0 s"),
            (59, "59 s"),
            (60, "1 min"),
            (95, "1 min 35 s"),
            (7_559, "2 h 5 min"),
            (86_460, "1 d"),
        ] {
            assert_eq!(duration(seconds), words);
        }
    }

    #[test]
    fn a_countdown_reaches_zero_only_at_its_end() {
        assert_eq!(countdown(0, 65_000), "1:05");
        assert_eq!(countdown(64_999, 65_000), "0:01");
        assert_eq!(countdown(70_000, 65_000), "0:00");
    }
}
