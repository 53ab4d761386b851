//! Cleans what a person typed or pasted into a field.

use crate::{Field, FieldKind, Problem, Secret};

/// Leaves room for the rest of the event within Matrix's 64 KiB, also once encrypted.
const MAX_BYTES: usize = 40 * 1024;

/// What pasting adds unseen: zero-width characters and direction marks.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(c, '\u{feff}' | '\u{ad}')
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || is_invisible(c))
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Maps the digits that phone keyboards in other scripts give to ASCII.
fn ascii_digit(c: char) -> char {
    let zero = ['\u{ff10}', '\u{660}', '\u{6f0}'].into_iter().find_map(|zero| {
        char::from_digit(u32::from(c).checked_sub(zero.into()).filter(|&digit| digit < 10)?, 10)
    });
    zero.unwrap_or(c)
}

pub(crate) fn check_size(text: &str) -> Result<(), Problem> {
    let as_json = |byte: u8| match byte {
        b'"' | b'\\' => 2,
        ..0x20 => 6,
        _ => 1,
    };
    if text.bytes().map(as_json).sum::<usize>() > MAX_BYTES {
        Err(Problem::BadValue)
    } else {
        Ok(())
    }
}

/// The value to send for `field`. A password is never altered.
pub(crate) fn clean(field: &Field, text: &str) -> Result<Secret, Problem> {
    check_size(text)?;
    if trim(text).is_empty() {
        return if field.optional { Ok(Secret::default()) } else { Err(Problem::Empty) };
    }
    let cleaned = match field.kind {
        FieldKind::Password => text.to_owned(),
        FieldKind::Phone => phone(text)?,
        FieldKind::Code => code(text),
        FieldKind::Token => trim(trim(text).trim_matches(['"', '\'', '`', '“', '”'])).to_owned(),
        FieldKind::Choice if field.options.iter().any(|option| option == text) => text.to_owned(),
        FieldKind::Choice => String::new(),
        _ => trim(text).to_owned(),
    };
    if cleaned.is_empty() { Err(Problem::Empty) } else { Ok(Secret::new(cleaned)) }
}

pub(crate) fn phone(text: &str) -> Result<String, Problem> {
    let text = trim(text);
    // "+44 (0)20 …" marks a trunk prefix that is not dialled from abroad.
    let text = text.strip_prefix("tel:").unwrap_or(text).replace("(0)", "");
    let is_filler = |c: char| {
        c.is_whitespace() || is_invisible(c) || is_dash(c) || matches!(c, '(' | ')' | '.' | '/')
    };
    let number: String = text.chars().filter(|&c| !is_filler(c)).map(ascii_digit).collect();
    let international = number.strip_prefix(['+', '＋']);
    let digits = international.unwrap_or(&number);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(Problem::BadPhone);
    }
    match international {
        None => Err(Problem::NeedsCountryCode),
        Some(_) if digits.len() > 15 => Err(Problem::BadPhone),
        Some(_) => Ok(["+", digits].concat()),
    }
}

/// Drops spaces, and dashes too where the code is all digits: in `ABC-123` the dash may count.
fn code(text: &str) -> String {
    let kept = text.chars().filter(|&c| !c.is_whitespace() && !is_invisible(c)).map(ascii_digit);
    let numeric = kept.clone().all(|c| c.is_ascii_digit() || is_dash(c) || c == '.');
    kept.filter(|c| !numeric || c.is_ascii_digit()).collect()
}

/// Cleans one value per field.
pub(crate) fn clean_all(
    fields: &[Field],
    values: &[Secret],
    clean: impl Fn(&Field, &str) -> Result<Secret, Problem>,
) -> Result<Vec<Secret>, Problem> {
    let value = |index: usize| values.get(index).map_or("", Secret::expose);
    fields.iter().enumerate().map(|(index, field)| clean(field, value(index))).collect()
}

/// A search query or identifier as one line, or a phone number in its clean form.
pub(crate) fn identifier(text: &str) -> Result<String, Problem> {
    check_size(text)?;
    let words: Vec<_> = trim(text).split_whitespace().collect();
    Ok(phone(text).unwrap_or_else(|_| words.join(" ")))
}

/// Whether a query names one person exactly, and so is resolved and not searched for.
pub(crate) fn is_exact(query: &str) -> bool {
    query.starts_with(['+', '@'])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cleaned(kind: FieldKind, text: &str) -> Result<String, Problem> {
        clean(&Field::new("", kind), text).map(|value| value.expose().to_owned())
    }

    #[test]
    fn phone_numbers_lose_what_typing_adds() {
        for (typed, sent) in [
            (" +1 (202) 555-01-43 ", "+12025550143"),
            ("\u{202a}+1\u{a0}202\u{2011}555.0143\u{202c}", "+12025550143"),
            ("tel:+44 (0)20 7946 0958", "+442079460958"),
            ("＋１２０２５５５０１４３", "+12025550143"),
        ] {
            assert_eq!(cleaned(FieldKind::Phone, typed).as_deref(), Ok(sent));
        }
    }

    #[test]
    fn bad_phone_numbers_say_what_is_wrong() {
        assert_eq!(cleaned(FieldKind::Phone, "020 7946 0958"), Err(Problem::NeedsCountryCode));
        assert_eq!(cleaned(FieldKind::Phone, "+1 call me"), Err(Problem::BadPhone));
        assert_eq!(cleaned(FieldKind::Phone, "+"), Err(Problem::BadPhone));
        assert_eq!(cleaned(FieldKind::Phone, " \u{200b}"), Err(Problem::Empty));
    }

    #[test]
    fn codes_keep_a_dash_only_beside_letters() {
        assert_eq!(cleaned(FieldKind::Code, " 24-6 80.\n").as_deref(), Ok("24680"));
        assert_eq!(cleaned(FieldKind::Code, " ABC-123 ").as_deref(), Ok("ABC-123"));
    }

    #[test]
    fn passwords_are_untouched_and_tokens_unquoted() {
        assert_eq!(cleaned(FieldKind::Password, " a*b*_c  d!").as_deref(), Ok(" a*b*_c  d!"));
        assert_eq!(cleaned(FieldKind::Token, " \"a.b.c\"\n").as_deref(), Ok("a.b.c"));
        assert_eq!(cleaned(FieldKind::Token, &"a".repeat(50_000)), Err(Problem::BadValue));
    }

    #[test]
    fn field_kinds_are_guessed_from_whole_words() {
        for (name, kind) in [
            ("Phone number", FieldKind::Phone),
            ("Two-factor code", FieldKind::Code),
            ("Code sent to your phone", FieldKind::Code),
            ("Country code", FieldKind::Text),
            ("Twilio auth token", FieldKind::Token),
            ("Session data JSON", FieldKind::Token),
            ("Email or phone number", FieldKind::Username),
            ("Email password", FieldKind::Password),
            ("Shipping address", FieldKind::Text),
        ] {
            assert_eq!(FieldKind::guess(name), kind, "{name}");
        }
    }
}
