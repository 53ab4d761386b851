//! The links, code, bold text and lists in a bot's message. Everything else stays as it was written.

/// A stretch of a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Span<'a> {
    Plain(&'a str),
    Code(&'a str),
    Bold(&'a str),
    /// A label, and the `http` or `https` address that it leads to.
    Link(&'a str, &'a str),
}

/// Splits `text` in time linear in its length.
pub(crate) fn spans(text: &str) -> Vec<Span<'_>> {
    let mut spans = Vec::new();
    let (mut plain_from, mut at) = (0, 0);
    while at < text.len() {
        let starts_line = at == 0 || text.as_bytes()[at - 1] == b'\n';
        let found =
            text.get(at..).and_then(|rest| line_mark(rest, starts_line).or_else(|| span_at(rest)));
        let Some((span, length)) = found else {
            at += 1;
            continue;
        };
        if plain_from < at {
            spans.push(Span::Plain(&text[plain_from..at]));
        }
        spans.push(span);
        at += length;
        plain_from = at;
    }
    if plain_from < text.len() {
        spans.push(Span::Plain(&text[plain_from..]));
    }
    spans
}

/// Whether `url` is safe to put in an `href`.
pub(crate) fn is_web_address(url: &str) -> bool {
    let rest = url.strip_prefix("https://").or(url.strip_prefix("http://"));
    rest.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '['))
}

/// A bullet or a heading.
fn line_mark(rest: &str, starts_line: bool) -> Option<(Span<'_>, usize)> {
    if starts_line && rest.starts_with("* ") {
        return Some((Span::Plain("• "), 2));
    }
    let rest = rest.strip_prefix("#### ").filter(|_| starts_line)?;
    let heading = rest.split_once('\n').map_or(rest, |(heading, _)| heading);
    Some((Span::Bold(heading), heading.len() + 5))
}

fn span_at(rest: &str) -> Option<(Span<'_>, usize)> {
    match rest.as_bytes().first()? {
        b'`' => enclosed(rest, "`").map(|inner| (Span::Code(inner), inner.len() + 2)),
        b'*' => enclosed(rest, "**").map(|inner| (Span::Bold(inner), inner.len() + 4)),
        b'h' if is_web_address(rest) => {
            let url = address(rest);
            Some((Span::Link(url, url), url.len()))
        }
        b'<' if is_web_address(&rest[1..]) => {
            let url = address(&rest[1..]);
            rest[1 + url.len()..].starts_with('>').then_some((Span::Link(url, url), url.len() + 2))
        }
        b'[' => labelled_link(&rest[1..]),
        _ => None,
    }
}

/// `label](url)`. A label may hold no slash, so that it cannot pose as another full address.
fn labelled_link(rest: &str) -> Option<(Span<'_>, usize)> {
    let end = rest.bytes().position(|b| b"[]/\n".contains(&b)).filter(|end| *end > 0)?;
    let target = rest[end..].strip_prefix("](").filter(|target| is_web_address(target))?;
    let url = address(target);
    let link = Span::Link(&rest[..end], url);
    target[url.len()..].starts_with(')').then_some((link, end + url.len() + 4))
}

/// What stands between two marks on one line.
fn enclosed<'a>(rest: &'a str, mark: &str) -> Option<&'a str> {
    let rest = rest.strip_prefix(mark)?;
    let end = rest.bytes().position(|b| b == b'\n' || mark.as_bytes().contains(&b))?;
    (end > 0 && rest[end..].starts_with(mark)).then(|| &rest[..end])
}

/// The address that `rest` starts with, without the sentence's own brackets and punctuation.
fn address(rest: &str) -> &str {
    let (mut depth, mut end) = (0_u32, 0);
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            ..=b' ' | b'<' | b'>' | b'"' | b'`' => break,
            b')' | b']' if depth == 0 => break,
            b')' | b']' => depth -= 1,
            b'(' | b'[' => depth += 1,
            b'.' | b',' | b':' | b';' | b'!' | b'?' | b'\'' | b'*' => continue,
            _ => {}
        }
        end = at + 1;
    }
    &rest[..end]
}

#[cfg(test)]
mod tests {
    use super::{Span::*, spans};

    #[test]
    fn an_address_ends_before_the_sentence_does() {
        for (text, url) in [
            ("See https://a.example/x.", "https://a.example/x"),
            ("Login URL: <https://a.example/>", "https://a.example/"),
            ("[https://b.example](https://a.example)", "https://b.example"),
            ("(https://a.example/A_(b))", "https://a.example/A_(b)"),
            ("это http://a.example/путь, да", "http://a.example/путь"),
            ("link (https://matrix.to/#/!id:a.example)", "https://matrix.to/#/!id:a.example"),
        ] {
            assert_eq!(spans(text)[1], Link(url, url), "{text}");
        }
    }

    #[test]
    fn a_link_may_have_a_label() {
        assert_eq!(
            spans("[v1](https://a.example/v1) <https://b.example>"),
            [
                Link("v1", "https://a.example/v1"),
                Plain(" "),
                Link("https://b.example", "https://b.example")
            ]
        );
    }

    #[test]
    fn other_schemes_and_html_stay_text() {
        for text in [
            "[x](javascript:alert(1))",
            "<a href=//a.example>x</a>",
            "https:// nothing",
            "a ` b\nc ` d",
            "one * two #### ** three",
        ] {
            assert_eq!(spans(text), [Plain(text)]);
        }
    }

    #[test]
    fn headings_and_bullets_begin_a_line() {
        let expected = [Bold("General"), Plain("\n"), Plain("• "), Plain("a * b")];
        assert_eq!(spans("#### General\n* a * b"), expected);
    }

    #[test]
    fn code_and_bold_lose_their_marks() {
        assert_eq!(
            spans("**Usage**: `a **b**` é"),
            [Bold("Usage"), Plain(": "), Code("a **b**"), Plain(" é")]
        );
    }
}
