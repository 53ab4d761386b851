//! One message of the chat.

use js_sys::{Date, JSON};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{DomParser, SupportedType};

use super::{
    controls::{alert, block, button, paragraph},
    matrix::{Dm, Failure, Room},
    media::{embed, picture},
    reactive::{dynamic, spawn},
    texts::{self, LANGUAGE, Text},
};
use crate::chat::{
    links,
    markup::{self, Node, Source},
    timeline::{Body, Row},
};

/// Who sent a message, as the chat shows it.
pub(super) enum Author {
    /// The user, and the room in which they may remove the message.
    User(Room),
    /// The bot, by name.
    Bot(String),
    Other,
}

/// `embeds` says whether this sender's links may be shown in place. `dm` is absent in the demo.
pub(super) fn message(row: Row, author: Author, embeds: Memo<bool>, dm: Option<Dm>) -> AnyView {
    let class = if matches!(author, Author::User(_)) { "message own" } else { "message" };
    let removal = match (&author, &row.body) {
        (Author::User(room), Body::Secret(_)) => Some(removal(room.clone(), row.id.clone())),
        _ => None,
    };
    let sender = match author {
        Author::User(_) => paragraph("unseen", texts::YOU.show()),
        Author::Bot(name) => paragraph("unseen", name.into()),
        Author::Other => paragraph("sender", row.sender.into()),
    };
    let note = match row.body {
        Body::Secret(_) => Some(texts::SECRET_HIDDEN),
        _ => row.edited.then_some(texts::EDITED),
    };
    let meta =
        Signal::derive(move || note.map_or("", Text::get).to_owned() + &clock_time(row.time));
    let body = match row.body {
        Body::Text(plain, html) => text(&plain, html.as_deref(), embeds),
        Body::Literal(text) | Body::Secret(text) => paragraph("plain", text.into()),
        Body::Picture(content, caption) => {
            let mut parts = vec![picture(content, dm)];
            parts.extend(caption.map(|caption| paragraph("plain", caption.into())));
            parts.into_any()
        }
        Body::File(name) => paragraph("gone", texts::ATTACHMENT.with(&name)),
        Body::Removed => paragraph("gone", texts::REMOVED.show()),
    };
    let parts = [Some(sender), Some(body), removal, Some(paragraph("meta", meta))];
    block("div", class, &[("data-event", row.id.into())], parts.into_iter().flatten().collect())
}

/// Masking hides a secret from this page only. This takes it out of the room.
fn removal(room: Room, event_id: String) -> AnyView {
    let failed = RwSignal::new(None::<Failure>);
    let remove = move || {
        let (room, event_id) = (room.clone(), event_id.clone());
        spawn(async move {
            failed.try_set(room.redact(&event_id).await.err().map(Failure::from));
        });
    };
    let problem = dynamic(move || Some(alert(failed.get()?.show())));
    vec![button("remove", "chat:remove", texts::REMOVE_SECRET, remove), problem].into_any()
}

/// The time, with the date too unless it is today's.
fn clock_time(milliseconds: u64) -> String {
    let date = Date::new(&(milliseconds as f64).into());
    let options = if date.to_date_string() == Date::new_0().to_date_string() {
        r#"{"timeStyle":"short"}"#
    } else {
        r#"{"timeStyle":"short","dateStyle":"medium"}"#
    };
    let options = JSON::parse(options).unwrap_or_default();
    date.to_locale_string(LANGUAGE.get().tag(), &options).into()
}

impl Source for web_sys::Node {
    fn tag(&self) -> Option<String> {
        (self.node_type() == Self::ELEMENT_NODE).then(|| self.node_name().to_ascii_lowercase())
    }

    fn attribute(&self, name: &str) -> Option<String> {
        self.dyn_ref::<web_sys::Element>()?.get_attribute(name)
    }

    fn children(&self) -> Vec<Self> {
        std::iter::successors(self.first_child(), Self::next_sibling).collect()
    }

    fn text(&self) -> String {
        let text = self.text_content();
        text.filter(|_| self.node_type() != Self::COMMENT_NODE).unwrap_or_default()
    }
}

/// The browser parses into a document of its own, which runs nothing and loads nothing.
fn parse(html: &str) -> Option<Vec<Node>> {
    // A form's fields shadow its DOM properties by name, and could make the tree a loop.
    if html.to_ascii_lowercase().contains("<form") {
        return None;
    }
    let parsed = DomParser::new().ok()?.parse_from_string(html, SupportedType::TextHtml).ok()?;
    Some(markup::sanitise(&web_sys::Node::from(parsed.body()?)))
}

fn text(plain: &str, html: Option<&str>, allowed: Memo<bool>) -> AnyView {
    let (class, nodes) = match html.and_then(parse) {
        Some(nodes) => ("rich", nodes),
        None => ("plain", markup::linkify(plain)),
    };
    let found = links::embeds(markup::addresses(&nodes));
    let mut parts = vec![block("div", class, &[], draw(nodes))];
    if !found.is_empty() {
        let embeds = move || found.iter().map(embed).collect::<Vec<_>>().into_any();
        parts.push(dynamic(move || allowed.get().then(&embeds)));
    }
    parts.into_any()
}

fn draw(nodes: Vec<Node>) -> Vec<AnyView> {
    let one = |node| match node {
        Node::Text(text) => text.into_any(),
        Node::Element(tag, inner) => block(tag, "", &[], draw(inner)),
        Node::List(None, inner) => block("ul", "", &[], draw(inner)),
        Node::List(Some(start), inner) => {
            block("ol", "", &[("start", start.to_string().into())], draw(inner))
        }
        Node::Heading(inner) => block("p", "heading", &[], draw(inner)),
        Node::Spoiler(inner) => {
            let shown = RwSignal::new(false);
            dynamic(move || {
                Some(match shown.get() {
                    true => draw(inner.clone()).into_any(),
                    false => button("spoiler", "spoiler", texts::SPOILER, move || shown.set(true)),
                })
            })
        }
        Node::Link(url, inner) => {
            // The label is the sender's to choose, so the tooltip shows where the link leads.
            let url = Signal::from(url);
            let attributes = [
                ("href", url),
                ("title", url),
                ("target", "_blank".into()),
                ("rel", "noopener noreferrer".into()),
            ];
            block("a", "", &attributes, draw(inner))
        }
    };
    nodes.into_iter().map(one).collect()
}
