//! Times and durations in words.

use js_sys::Date;

use crate::texts;

texts! {
    SECONDS: "{} s", "{} с";
    MINUTES: "{} min", "{} мин";
    HOURS: "{} h", "{} ч";
    DAYS: "{} d", "{} дн.";
    MONTHS: "JanFebMarAprMayJunJulAugSepOctNovDec", "янвфевмарапрмаяиюниюлавгсеноктноядек";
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
    [&(seconds / 60).to_string(), ":", &two_digits(seconds % 60)].concat()
}

/// The local time of day, after the date if that is not today's.
pub(crate) fn clock(now: u64, at: u64) -> String {
    let [today, date] = [now, at].map(|time| Date::new(&(time as f64).into()));
    let [hours, minutes] = [date.get_hours(), date.get_minutes()].map(|n| two_digits(n.into()));
    let time = [&hours, ":", &minutes].concat();
    if now.abs_diff(at) < 86_400_000 && today.get_date() == date.get_date() {
        return time;
    }
    let month = MONTHS.get().chars().skip(date.get_month() as usize * 3);
    let month: String = month.take(3).collect();
    [&date.get_date().to_string(), " ", &month, " ", &time].concat()
}

fn two_digits(n: u64) -> String {
    [n / 10, n % 10].map(|digit| digit.to_string()).concat()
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
