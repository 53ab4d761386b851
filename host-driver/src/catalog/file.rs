//! From the bytes of a file, as an editor saved it, to JSON.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::Problem;

const MAX_BYTES: usize = 1 << 20;
/// The keys that the host reads. JSON parsers let a repeated key replace the first without a word.
const KEYS: [&str; 18] = [
    "homeserver",
    "widgetOrigins",
    "defaults",
    "theme",
    "media",
    "bots",
    "id",
    "mxid",
    "name",
    "description",
    "encrypted",
    "experience",
    "type",
    "url",
    "commandPrefix",
    "dialect",
    "provisioningUrl",
    "openId",
];

pub(super) fn read(bytes: &[u8], name: &str) -> Result<Value, Problem> {
    if bytes.len() > MAX_BYTES {
        return Err(Problem::new(name, "it is larger than the limit of 1 MiB"));
    }
    let at_line = |line: usize, cause: &str| Problem::new(&format!("{name}, line {line}"), cause);
    let text = decode(bytes).map_err(|line| {
        at_line(line, "this is neither UTF-8 nor UTF-16: save the file as UTF-8")
    })?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    match text.trim_start().chars().next() {
        None => return Err(Problem::new(name, "it is empty")),
        Some('<') => {
            return Err(at_line(
                1,
                "this is an HTML page, not JSON: does the server have the file?",
            ));
        }
        Some(_) => {}
    }
    match serde_json::from_str(&text) {
        Ok(Unrepeated(value)) => Ok(value),
        Err(error) => Err(at_line(error.line(), &explain(&error, &text))),
    }
}

/// Decodes UTF-8 or UTF-16, or gives the line of the first byte that is neither.
fn decode(bytes: &[u8]) -> Result<String, usize> {
    // JSON starts with an ASCII character, so a zero byte marks UTF-16 that has no byte-order mark.
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => return Err(1),
        [0xff, 0xfe, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, ..] => u16::from_be_bytes,
        _ => {
            let line = |valid: usize| bytes[..valid].split(|b| *b == b'\n').count();
            return str::from_utf8(bytes)
                .map(str::to_owned)
                .map_err(|error| line(error.valid_up_to()));
        }
    };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    let line = |text: &str| text.split('\n').count();
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(c.map_err(|_| line(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(line(&text)) }
}

fn explain(error: &serde_json::Error, text: &str) -> String {
    let message = error.to_string();
    let message = message.split(" at line ").next().unwrap_or_default();
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
    let start = line.floor_char_boundary(error.column().saturating_sub(1));
    let hint = match line[start..].chars().next() {
        _ if error.is_data() => return message.to_owned(),
        _ if error.is_eof() => "the file ends too early: a bracket or quote is not closed",
        Some('/' | '#') => "JSON has no comments",
        Some('\'' | '“' | '”' | '„' | '‘' | '’' | '«' | '»') => {
            "JSON needs straight double quotes"
        }
        Some(c) if !c.is_ascii() && super::fields::trim(c.encode_utf8(&mut [0; 4])).is_empty() => {
            "there is an invisible character, such as a no-break space"
        }
        _ => message,
    };
    format!("not valid JSON at column {}: {hint}", line[..start].chars().count() + 1)
}

/// A JSON value in which no object has one of [`KEYS`] twice.
struct Unrepeated(Value);

impl<'de> Deserialize<'de> for Unrepeated {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(UnrepeatedVisitor).map(Self)
    }
}

struct UnrepeatedVisitor;

macro_rules! visit_scalars {
    ($($method:ident: $kind:ty),*) => {
        $(fn $method<E>(self, value: $kind) -> Result<Value, E> {
            Ok(value.into())
        })*
    };
}

impl<'de> Visitor<'de> for UnrepeatedVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(Unrepeated(item)) = access.next_element()? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut map = Map::new();
        while let Some(key) = access.next_key::<String>()? {
            if map.contains_key(&key) && KEYS.contains(&key.as_str()) {
                return Err(de::Error::custom(format!("\"{key}\" is given twice")));
            }
            map.insert(key, access.next_value::<Unrepeated>()?.0);
        }
        Ok(Value::Object(map))
    }
}
