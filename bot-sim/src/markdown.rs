//! What the Go bridges' trip through Markdown and HTML does to a text.

/// A value as it comes out in `body`, having been put into a reply unescaped.
pub(crate) fn mangle(value: &str) -> String {
    let text = squeeze(value).replace("&amp;", "&");
    let mut out = String::new();
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let mut taken = first.len_utf8();
        if first == '\\' && rest[1..].starts_with(|c: char| c.is_ascii_punctuation()) {
            out.push_str(&rest[1..2]);
            taken = 2;
        } else if matches!(first, '*' | '_' | '~') {
            taken = rest.len() - rest.trim_start_matches(first).len();
            let (run, after) = rest.split_at(taken);
            let opens = first != '_' || !out.ends_with(char::is_alphanumeric);
            match emphasised(run, after).filter(|_| opens) {
                Some(inner) => {
                    let (open, close) = match (first, taken) {
                        ('~', _) => ("~~", "~~"),
                        (_, 1) => ("_", "_"),
                        (_, 2) => ("**", "**"),
                        _ => ("_**", "**_"),
                    };
                    out.extend([open, inner, close]);
                    taken += inner.len() + run.len();
                }
                None => out.push_str(run),
            }
        } else {
            out.push(first);
        }
        rest = &rest[taken..];
    }
    out
}

/// The text up to the run of marks that closes `run`.
fn emphasised<'a>(run: &str, after: &'a str) -> Option<&'a str> {
    let (inner, tail) = after.split_once(run)?;
    let inside_word = run.starts_with('_') && tail.starts_with(char::is_alphanumeric);
    (run.len() <= 3 && !inner.is_empty() && inner.trim() == inner && !inside_word).then_some(inner)
}

/// Drops indentation and makes runs of spaces one, as HTML does.
pub(crate) fn squeeze(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if c != ' ' || !out.ends_with([' ', '\n']) {
            out.push(c);
        }
    }
    out
}

/// A `formatted_body` for a text with headings, code spans or emphasis; none for a plain one.
pub(crate) fn html(body: &str) -> Option<String> {
    let plain = body.replace('&', "&amp;").replace('<', "&lt;").replace('\n', "<br>");
    let marked = wrap(&plain, ("<br><br>#### ", "<br><br>"), ("<h4>", "</h4>"));
    let marked = wrap(&marked, ("`", "`"), ("<code>", "</code>"));
    let marked = wrap(&marked, ("**", "**"), ("<strong>", "</strong>"));
    let marked = wrap(&marked, ("[_", "_]"), ("[<em>", "</em>]"));
    let marked = wrap(&marked, ("&lt;_", "_>"), ("&lt;<em>", "</em>>"));
    (marked != plain).then_some(marked)
}

fn wrap(text: &str, marks: (&str, &str), tags: (&str, &str)) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(marks.0)
        && let Some((inner, tail)) = after.split_once(marks.1)
    {
        out.extend([before, tags.0, inner, tags.1]);
        rest = tail;
    }
    out + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_altered_as_the_real_renderer_does() {
        for (value, body) in [
            ("mira_k.92", "mira_k.92"),
            ("_mira_", "_mira_"),
            ("a__b__c", "a__b__c"),
            ("Мира <nil>", "Мира <nil>"),
            ("__mira__", "**mira**"),
            ("___a___", "_**a**_"),
            ("a.__b__.c", "a.**b**.c"),
            ("*stars* and __bars__", "_stars_ and **bars**"),
            ("~x~", "~~x~~"),
            (r"a\_b", "a_b"),
            ("a&amp;b", "a&b"),
            ("{\n  \"a\":   1\n}", "{\n\"a\": 1\n}"),
            ("2 * 3 * 4\\", "2 * 3 * 4\\"),
        ] {
            assert_eq!(mangle(value), body);
        }
    }

    #[test]
    fn html_keeps_text_as_text() {
        assert_eq!(html("a <b>"), None);
        assert_eq!(html("a\n\n#### B\n\n[_c_]").as_deref(), Some("a<h4>B</h4>[<em>c</em>]"));
        assert_eq!(
            html("`<i>`\n**b** `").as_deref(),
            Some("<code>&lt;i></code><br><strong>b</strong> `")
        );
    }
}
