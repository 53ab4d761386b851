use host_app::chat::links::{Embed, Span, embeds, spans};
use proptest::prelude::*;

fn links(text: &str) -> Vec<&str> {
    let link = |span| match span {
        Span::Link(url) => Some(url),
        Span::Text(_) => None,
    };
    spans(text).into_iter().filter_map(link).collect()
}

fn youtube(start: u32) -> Option<Embed> {
    let id = "aB3_-x9Zq0w".into();
    Some(Embed::YouTube { id, start })
}

#[test]
fn a_link_ends_before_the_sentence_does() {
    for (text, link) in [
        ("See https://a.example/x.", "https://a.example/x"),
        ("(at https://a.example/x)", "https://a.example/x"),
        ("https://a.example/Rust_(film)!", "https://a.example/Rust_(film)"),
        ("[docs](https://a.example/x) now", "https://a.example/x"),
        ("Login URL: <HTTP://a.example>", "HTTP://a.example"),
        ("«https://пример.рф/путь»", "https://пример.рф/путь"),
        ("https://a.example/\u{202e}gpj.exe", "https://a.example/"),
        ("https://a.example/?u=https://b.example", "https://a.example/?u=https://b.example"),
    ] {
        assert_eq!(links(text), [link]);
    }
}

#[test]
fn only_web_addresses_are_links() {
    let text = "javascript:alert(1) xhttps://a.example https:// http https:///x";
    assert_eq!(spans(text), [Span::Text(text)]);
}

#[test]
fn every_form_of_youtube_link_is_recognised() {
    for (url, start) in [
        ("https://www.youtube.com/watch?v=aB3_-x9Zq0w", 0),
        ("http://m.YouTube.com/watch?list=x&v=aB3_-x9Zq0w&t=90s", 90),
        ("https://youtube.com/watch?v=aB3_-x9Zq0w#t=1h2m3s", 3723),
        ("https://youtu.be/aB3_-x9Zq0w?si=x&t=42", 42),
        ("https://www.youtube.com/shorts/aB3_-x9Zq0w/", 0),
        ("https://www.youtube.com/embed/aB3_-x9Zq0w?start=7", 7),
        ("https://www.youtube-nocookie.com/embed/aB3_-x9Zq0w", 0),
        ("https://youtu.be/aB3_-x9Zq0w?t=99999999h", 0),
        ("https://youtu.be/aB3_-x9Zq0w?t=soon", 0),
    ] {
        assert_eq!(Embed::recognise(url), youtube(start), "{url}");
    }
    assert_eq!(
        youtube(42).unwrap().source(),
        "https://www.youtube-nocookie.com/embed/aB3_-x9Zq0w?autoplay=1&start=42"
    );
}

#[test]
fn lookalikes_are_not_embedded() {
    for url in [
        "https://youtube.com.example.org/watch?v=aB3_-x9Zq0w",
        "https://youtube.com@example.org/watch?v=aB3_-x9Zq0w",
        "https://youtube.com/watch?v=aB3_-x9Zq0\"",
        "https://youtube.com/watch?vv=aB3_-x9Zq0w",
        "https://youtube.com/embed/videoseries?list=x",
        "https://example.mov",
        "https://example.org/page?file=a.png",
        "https://example.org/drawing.svg",
        "https://ann:secret@example.org/a.png",
        "http://example.org/a.png",
    ] {
        assert_eq!(Embed::recognise(url), None, "{url}");
    }
}

#[test]
fn files_are_embedded_once_and_four_at_most() {
    let (video, image) = ("https://a.example/v.MP4?x=1#t=3", "https://a.example/i.webp");
    assert_eq!(
        embeds([video, "https://a.example/", image, video]),
        [Embed::Video(video.into()), Embed::Image(image.into())]
    );
    let many: Vec<_> = (0..9).map(|n| format!("https://a.example/{n}.png")).collect();
    assert_eq!(embeds(many.iter().map(String::as_str)).len(), 4);
}

proptest! {
    #[test]
    fn spans_are_the_whole_text(text in r"(https?://|HTTP|[a-c ().<\[\]İ/]|\PC){0,40}") {
        let joined: String = spans(&text)
            .into_iter()
            .map(|(Span::Text(part) | Span::Link(part))| part)
            .collect();
        prop_assert_eq!(joined, text);
    }
}
