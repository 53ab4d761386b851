//! The framework's reading of pasted cookies.

use serde_json::{Map, Value};

use crate::bot::RIGHT;

type Keys = [(&'static str, &'static str)];

/// Checks a JSON object of strings or a cURL command. The error is the bot's reply.
pub(super) fn check(text: &str, keys: &Keys) -> Result<(), String> {
    if text == RIGHT {
        return Ok(());
    }
    let cookies =
        if text.trim_start().starts_with("curl") { from_curl(text)? } else { from_json(text)? };
    let mut missing = Vec::new();
    for (key, start) in keys {
        match cookies.get(*key).and_then(Value::as_str).unwrap_or_default() {
            // The pattern is checked first, also against a key that is missing.
            value if !value.starts_with(start) => {
                return Err(format!(
                    "Invalid value for {key}: `{value}` doesn't match regex `^{start}.+$`"
                ));
            }
            "" => missing.push(*key),
            _ => {}
        }
    }
    if missing.is_empty() {
        Ok(())
    } else {
        Err(format!("Missing some keys: [{}]", missing.join(" ")))
    }
}

/// Cookies that pass.
pub(super) fn example(keys: &Keys) -> String {
    let pairs: Vec<String> =
        keys.iter().map(|(key, start)| format!(r#""{key}":"{start}demo-{key}""#)).collect();
    format!("{{{}}}", pairs.join(","))
}

fn from_json(text: &str) -> Result<Map<String, Value>, String> {
    let why = match serde_json::from_str(text) {
        Ok(Value::Object(cookies)) if cookies.values().all(Value::is_string) => return Ok(cookies),
        Ok(Value::Array(_)) => {
            "json: cannot unmarshal array into Go value of type map[string]string".into()
        }
        Ok(_) => "json: cannot unmarshal number into Go value of type string".into(),
        Err(_) => match text.trim_start().chars().next() {
            Some('{' | '[') | None => "unexpected end of JSON input".into(),
            Some(c) => format!("invalid character '{c}' looking for beginning of value"),
        },
    };
    Err(format!("Failed to parse input as JSON: {why}"))
}

fn from_curl(text: &str) -> Result<Map<String, Value>, String> {
    let parts: Vec<&str> = text.split('\'').collect();
    if parts.len().is_multiple_of(2) {
        return Err(
            "Failed to parse curl: failed to split command: EOF found when expecting closing quote"
                .into(),
        );
    }
    let mut cookies = Map::new();
    for [flag, value] in parts.as_chunks().0 {
        let list = match value.split_once(':') {
            _ if flag.trim_end().ends_with("-b") => value,
            Some((header, list)) if header.eq_ignore_ascii_case("cookie") => list,
            _ => continue,
        };
        for (key, value) in list.split(';').filter_map(|pair| pair.trim().split_once('=')) {
            cookies.insert(key.into(), value.into());
        }
    }
    Ok(cookies)
}
