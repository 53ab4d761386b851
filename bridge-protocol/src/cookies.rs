//! Reads cookies in the forms that people have them in.

use serde_json::Value;

use crate::{Problem, answer, percent};

/// Names and values, with the values still percent-encoded as a browser stores them.
pub(crate) type Jar = Vec<(String, String)>;

/// Reads a JSON object, a browser extension's export, a `Cookie:` header, a cURL command, rows
/// copied from developer tools or a `cookies.txt` file. Any of them may be percent-encoded whole.
///
/// An export may hold the whole browser's cookies. Only those of `url`'s site are taken.
pub(crate) fn read(pasted: &str, url: &str) -> Result<Jar, Problem> {
    answer::check_size(pasted)?;
    let mut text = answer::trim(pasted).to_owned();
    if text.is_empty() {
        return Err(Problem::Empty);
    }
    if !text.contains(['=', '{', '\t']) {
        text = percent::decode(&text);
    }
    let jar = if text.starts_with(['{', '[']) {
        json(&text, url)
    } else if is_curl(&text) {
        curl(&text)
    } else if text.contains('\t') {
        table(&text, url)
    } else {
        header(text.lines().find_map(header_value).unwrap_or(&text))
    };
    if jar.is_empty() { Err(Problem::CookiesUnreadable) } else { Ok(jar) }
}

pub(crate) fn is_curl(text: &str) -> bool {
    text.starts_with("curl ") || text.starts_with("curl.exe ")
}

/// Only strings go through serde_json, whose printer for a whole `Value` is several kilobytes.
pub(crate) fn to_json(jar: &Jar) -> String {
    let quoted = |text: &str| serde_json::to_string(text).unwrap_or_default();
    let pairs: Vec<_> =
        jar.iter().map(|(name, value)| [quoted(name), quoted(value)].join(":")).collect();
    ["{", &pairs.join(","), "}"].concat()
}

/// Whether a cookie's domain, where one is given, ends in the same two labels as `url`'s host.
fn is_for(url: &str, domain: &str) -> bool {
    let host = url.split('/').nth(2).and_then(|host| host.split(':').next()).unwrap_or_default();
    let mut labels = host.rsplit('.').zip(domain.trim().rsplit('.')).take(2);
    !domain.contains('.') || labels.all(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
}

fn json(text: &str, url: &str) -> Jar {
    let pair = |name: &str, value: &Value| match value {
        Value::String(value) => Some((name.to_owned(), value.clone())),
        Value::Number(value) => Some((name.to_owned(), value.as_u64()?.to_string())),
        _ => None,
    };
    let parsed: Value = serde_json::from_str(text).unwrap_or_default();
    // Firefox wraps its copy in "Request Cookies", and some exporters in "cookies".
    let wrapped = ["cookies", "Request Cookies"].iter().find_map(|key| parsed.get(key));
    match wrapped.filter(|inner| !inner.is_string()).unwrap_or(&parsed) {
        Value::Object(map) => map.iter().filter_map(|(name, value)| pair(name, value)).collect(),
        Value::Array(list) => list
            .iter()
            .filter(|item| is_for(url, item["domain"].as_str().unwrap_or_default()))
            .filter_map(|item| pair(item["name"].as_str()?, &item["value"]))
            .collect(),
        _ => Jar::new(),
    }
}

fn header_value(line: &str) -> Option<&str> {
    let (name, value) = line.split_once(':')?;
    name.trim().eq_ignore_ascii_case("cookie").then_some(value)
}

fn header(text: &str) -> Jar {
    let pairs = text.trim().trim_matches('\'').split([';', '\n']);
    pairs
        .filter_map(|pair| pair.split_once('='))
        .map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()))
        .filter(|(name, _)| !name.is_empty() && !name.contains(char::is_whitespace))
        .collect()
}

fn table(text: &str, url: &str) -> Jar {
    let row = |line: &str| {
        let (domain, name, value) = match line.split('\t').collect::<Vec<_>>()[..] {
            [domain, "TRUE" | "FALSE", _, _, _, name, value] | [name, value, domain, ..] => {
                (domain.trim_start_matches("#HttpOnly_"), name, value)
            }
            [name, value] => ("", name, value),
            _ => return None,
        };
        is_for(url, domain).then(|| (name.trim().to_owned(), value.trim().to_owned()))
    };
    text.lines().filter_map(row).collect()
}

fn curl(text: &str) -> Jar {
    let words = shell_words(text);
    let cookies = words.windows(2).filter_map(|pair| match pair[0].as_str() {
        "-b" | "--cookie" => Some(pair[1].as_str()),
        "-H" | "--header" => header_value(&pair[1]),
        _ => None,
    });
    cookies.flat_map(header).collect()
}

/// Splits a command as bash or, where it is written with `^"`, as cmd.exe would.
fn shell_words(text: &str) -> Vec<String> {
    let text = if text.contains("^\"") { text.replace('^', "") } else { text.replace(" $'", " '") };
    let (mut words, mut word, mut quote) = (Vec::new(), String::new(), None);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        match (quote, c) {
            (Some(open), _) if c == open => quote = None,
            (None | Some('"'), '\\') => word.extend(chars.next().filter(|c| !c.is_whitespace())),
            (None, '"' | '\'') => quote = Some(c),
            (None, _) if c.is_whitespace() => words.push(std::mem::take(&mut word)),
            _ => word.push(c),
        }
    }
    words.push(word);
    words.retain(|word| !word.is_empty());
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    const URL: &str = "https://www.x.org/login";

    #[test]
    fn every_form_gives_the_same_cookies() {
        for pasted in [
            r#" {"c_user": 100001, "xs": "4%3Aab="} "#,
            r#"[{"domain":".x.org","name":"c_user","value":"100001"},{"name":"xs","value":"4%3Aab="}]"#,
            r#"{"Request Cookies": {"c_user": "100001", "xs": "4%3Aab="}}"#,
            "c_user=100001; xs=4%3Aab=",
            "Cookie: c_user=100001;xs=4%3Aab=;",
            "GET /?a=b HTTP/2\r\nHost: x.org\r\ncookie: c_user=100001; xs=4%3Aab=\r\n",
            "c_user%3D100001%3B%20xs%3D4%253Aab%3D",
            "curl 'https://x.org/?q=1' \\\n  -H 'accept: */*' \\\n  -H 'cookie: c_user=100001; xs=4%3Aab='",
            "curl 'https://x.org/' \\\r\n  -b $'c_user=100001; xs=4%3Aab='",
            "curl ^\"https://x.org/^\" ^\n  -b ^\"c_user=100001; xs=4^%^3Aab=^\"",
            "c_user\t100001\t.x.org\t/\nxs\t4%3Aab=\t.x.org\t/",
            "# Netscape HTTP Cookie File\n.x.org\tTRUE\t/\tTRUE\t0\tc_user\t100001\n.x.org\tTRUE\t/\tTRUE\t0\txs\t4%3Aab=",
        ] {
            let json = read(pasted, URL).map(|jar| to_json(&jar));
            assert_eq!(json.as_deref(), Ok(r#"{"c_user":"100001","xs":"4%3Aab="}"#), "{pasted}");
        }
    }

    #[test]
    fn text_without_cookies_is_refused() {
        for pasted in ["hello there", "{\"xs\": ", "[]", "curl https://x.org/?a=b", "a b=c"] {
            assert_eq!(read(pasted, URL), Err(Problem::CookiesUnreadable), "{pasted}");
        }
        assert_eq!(read(" \n", URL), Err(Problem::Empty));
    }
}
