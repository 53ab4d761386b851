use host_app::chat::markup::{Node, Source, addresses, sanitise};
use serde_json::{Value, json};

/// A text, or `[tag, attributes, children…]`.
struct Html(Value);

impl Source for Html {
    fn tag(&self) -> Option<String> {
        self.0[0].as_str().map(str::to_owned)
    }

    fn attribute(&self, name: &str) -> Option<String> {
        self.0[1][name].as_str().map(str::to_owned)
    }

    fn children(&self) -> Vec<Self> {
        let all = self.0.as_array().into_iter().flatten();
        all.skip(2).cloned().map(Html).collect()
    }

    fn text(&self) -> String {
        let inner = || self.children().iter().map(Self::text).collect();
        self.0.as_str().map_or_else(inner, str::to_owned)
    }
}

fn clean(html: Value) -> Vec<Node> {
    sanitise(&Html(json!(["body", {}, html])))
}

fn text(text: &str) -> Vec<Node> {
    vec![Node::Text(text.into())]
}

#[test]
fn formatting_stays_and_attributes_go() {
    let html = json!(["b", { "onclick": "x()", "style": "color: red" }, "bold"]);
    assert_eq!(clean(html), [Node::Element("b", text("bold"))]);
    assert_eq!(clean(json!(["h1", {}, "big"])), [Node::Heading(text("big"))]);
    assert_eq!(clean(json!(["ol", { "start": "3" }])), [Node::List(Some(3), vec![])]);
}

#[test]
fn unknown_tags_leave_their_text_and_active_ones_nothing() {
    assert_eq!(clean(json!(["marquee", {}, "hello"])), text("hello"));
    let image = json!(["img", { "src": "https://a.example/x.png", "alt": ":cat:" }]);
    assert_eq!(clean(image), text(":cat:"));
    for tag in ["script", "style", "svg", "iframe", "mx-reply"] {
        assert_eq!(clean(json!([tag, {}, "hidden"])), [], "{tag}");
    }
}

#[test]
fn only_web_and_mail_links_stay_links() {
    let link = |href| clean(json!(["a", { "href": href }, "here"]));
    for href in ["https://a.example/", "mailto:ann@example.org"] {
        assert_eq!(link(href), [Node::Link(href.into(), text("here"))]);
    }
    for href in ["javascript:x()", " JaVaScRiPt:x()", "data:text/html,x", "/bots", "//a.example"] {
        assert_eq!(link(href), text("here"), "{href}");
    }
}

#[test]
fn links_in_code_and_spoilers_are_not_offered_for_embedding() {
    let nodes = clean(json!(["p", {},
        "see https://a.example/1",
        ["code", {}, "https://a.example/2"],
        ["span", { "data-mx-spoiler": "" }, "https://a.example/3"],
        ["a", { "href": "https://a.example/4" }, "https://a.example/5"],
    ]));
    assert_eq!(addresses(&nodes), ["https://a.example/1", "https://a.example/4"]);
}

#[test]
fn deep_nesting_is_flattened_without_losing_text() {
    let html = (0..100).fold(json!("core"), |inner, _| json!(["i", {}, inner]));
    let (mut nodes, mut depth) = (clean(html), 0);
    while let [Node::Element(_, inner)] = &nodes[..] {
        (nodes, depth) = (inner.clone(), depth + 1);
    }
    assert_eq!((nodes, depth), (text("core"), 24));
}
