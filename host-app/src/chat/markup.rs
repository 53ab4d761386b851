//! Rebuilds a message's HTML from an allow-list.
//!
//! The browser parses the HTML into an inert document. What comes out here can hold nothing but
//! text, bare tags and checked links, and is drawn node by node, never as HTML.

use super::links::{self, Span};

/// Formatting nested deeper than this is flattened to its text.
const MAX_DEPTH: usize = 24;

/// Tags that are kept, without their attributes.
const KEPT: [&str; 26] = [
    "b",
    "blockquote",
    "br",
    "caption",
    "code",
    "del",
    "details",
    "div",
    "em",
    "hr",
    "i",
    "li",
    "p",
    "pre",
    "s",
    "strong",
    "sub",
    "summary",
    "sup",
    "table",
    "tbody",
    "td",
    "th",
    "thead",
    "tr",
    "u",
];

/// Tags that go with all they hold. Any other unknown tag leaves its content.
const DROPPED: [&str; 12] = [
    "iframe", "math", "mx-reply", "noscript", "object", "script", "select", "style", "svg",
    "template", "textarea", "title",
];

/// A node of parsed, untrusted HTML.
pub trait Source: Sized {
    /// An element's tag in lower case; `None` for anything else.
    fn tag(&self) -> Option<String>;
    /// An element's attribute.
    fn attribute(&self, name: &str) -> Option<String>;
    /// The nodes directly inside.
    fn children(&self) -> Vec<Self>;
    /// All the text inside; empty for a comment.
    fn text(&self) -> String;
}

/// Safe content.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// Plain text.
    Text(String),
    /// An allowed tag and its content.
    Element(&'static str, Vec<Node>),
    /// A bulleted list, or a numbered one with its first number.
    List(Option<u32>, Vec<Node>),
    /// A heading. A message has no place in the page's outline, so the level is not kept.
    Heading(Vec<Node>),
    /// Content that is hidden until asked for.
    Spoiler(Vec<Node>),
    /// A web or mail address and its label.
    Link(String, Vec<Node>),
}

/// The safe content of `root`.
pub fn sanitise(root: &impl Source) -> Vec<Node> {
    content(root, 0, false)
}

/// Plain text with its links made clickable.
pub fn linkify(text: &str) -> Vec<Node> {
    let node = |span| match span {
        Span::Text(text) => Node::Text(text.to_owned()),
        Span::Link(url) => Node::Link(url.to_owned(), vec![Node::Text(url.to_owned())]),
    };
    links::spans(text).into_iter().map(node).collect()
}

/// The addresses that `nodes` link to in plain sight, in order.
pub fn addresses(nodes: &[Node]) -> Vec<&str> {
    let mut found = Vec::new();
    for node in nodes {
        match node {
            Node::Link(url, _) => found.push(url.as_str()),
            Node::Element(_, inner) | Node::List(_, inner) | Node::Heading(inner) => {
                found.extend(addresses(inner));
            }
            Node::Text(_) | Node::Spoiler(_) => {}
        }
    }
    found
}

/// `literal` is set inside code and links, where no further link is made.
fn content(parent: &impl Source, depth: usize, literal: bool) -> Vec<Node> {
    let mut nodes = Vec::new();
    for child in parent.children() {
        let tag = child.tag();
        let inner = |literal| content(&child, depth + 1, literal);
        match tag.as_deref() {
            None if literal => nodes.push(Node::Text(child.text())),
            None => nodes.extend(linkify(&child.text())),
            Some(tag) if DROPPED.contains(&tag) => {}
            Some(_) if depth >= MAX_DEPTH => nodes.push(Node::Text(child.text())),
            Some("img") => nodes.extend(child.attribute("alt").map(Node::Text)),
            Some("a") => match child.attribute("href").and_then(checked_address) {
                Some(url) if !literal => nodes.push(Node::Link(url, inner(true))),
                _ => nodes.extend(inner(literal)),
            },
            Some("ul") => nodes.push(Node::List(None, inner(literal))),
            Some("ol") => {
                let start = child.attribute("start").and_then(|n| n.parse().ok());
                nodes.push(Node::List(start.or(Some(1)), inner(literal)));
            }
            Some("h1" | "h2" | "h3" | "h4" | "h5" | "h6") => {
                nodes.push(Node::Heading(inner(literal)));
            }
            Some("span") if child.attribute("data-mx-spoiler").is_some() => {
                nodes.push(Node::Spoiler(inner(literal)));
            }
            Some(tag) => match KEPT.iter().find(|kept| **kept == tag) {
                Some(&kept) => {
                    let code = kept == "code" || kept == "pre";
                    nodes.push(Node::Element(kept, inner(literal || code)));
                }
                None => nodes.extend(inner(literal)),
            },
        }
    }
    nodes
}

fn checked_address(href: String) -> Option<String> {
    let href = href.trim();
    let allowed = links::after_scheme(href).is_some() || href.starts_with("mailto:");
    (allowed && !href.contains(char::is_control)).then(|| href.to_owned())
}
