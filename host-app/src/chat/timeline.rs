//! A room's events, folded into the rows of a chat.

use serde_json::{Value, json};

use super::secrets::{Masker, Syntax};

/// The most events kept. Older ones go, so that a long session stays flat in memory.
pub const MAX_EVENTS: usize = 1000;
/// Matrix's own limit on an event. A longer body is cut short and not parsed.
const MAX_BODY: usize = 64 * 1024;
/// How much of an oversize body is shown, in characters.
const CUT_BODY: usize = 2000;

/// One message as it is shown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// The event's id.
    pub id: String,
    /// Who sent it.
    pub sender: String,
    /// When the server received it, in milliseconds since 1970.
    pub time: u64,
    /// Whether an edit replaced the content.
    pub edited: bool,
    /// The content.
    pub body: Body,
}

/// What a row shows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Body {
    /// Text, and its untrusted HTML if it has any.
    Text(String, Option<String>),
    /// Text to show as it is, without links: cut short, or with a secret masked.
    Literal(String),
    /// The user's own message, with a secret masked.
    Secret(String),
    /// A picture: the event's content as JSON, and a caption.
    Picture(String, Option<String>),
    /// Any other attachment, by name.
    File(String),
    /// A redacted message.
    Removed,
}

/// The events seen so far, oldest first.
#[derive(Debug, Default)]
pub struct Timeline {
    events: Vec<Value>,
}

impl Timeline {
    /// Adds a live event. One that is already known changes nothing.
    pub fn push(&mut self, event: Value) {
        let Some(id) = event_id(&event) else { return };
        if !self.events.iter().any(|old| event_id(old) == Some(id)) {
            self.events.push(event);
            self.trim();
        }
    }

    /// Merges a read of the room's history, newest first, with what came live meanwhile.
    pub fn merge(&mut self, mut history: Vec<Value>) {
        history.retain(|event| event_id(event).is_some());
        history.dedup_by(|a, b| event_id(a) == event_id(b));
        history.reverse();
        let is_read = |event: &Value| history.iter().any(|read| event_id(read) == event_id(event));
        let older = self.events.iter().position(is_read).unwrap_or(0);
        let known = self.events.split_off(older);
        let first_read = self.events.len();
        self.events.append(&mut history);
        for event in known {
            let copy = self.events[first_read..]
                .iter_mut()
                .find(|copy| event_id(copy) == event_id(&event));
            match copy {
                // A removed secret is still needed to recognise its echoes.
                Some(copy) if event["content"]["body"].is_string() => {
                    if !copy["content"]["body"].is_string() {
                        copy["unsigned"] = json!({ "redacted_because": {} });
                    }
                    copy["content"] = event["content"].clone();
                }
                Some(_) => {}
                None => self.events.push(event),
            }
        }
        self.trim();
    }

    fn trim(&mut self) {
        let excess = self.events.len().saturating_sub(MAX_EVENTS);
        self.events.drain(..excess);
    }

    /// The messages, oldest first, with edits and redactions applied and secrets masked.
    pub fn rows(&self, user_id: &str, syntax: &Syntax) -> Vec<Row> {
        let redacted = self.redacted();
        let mut edits = Vec::new();
        for event in &self.events {
            let kept = event_id(event).is_some_and(|id| !redacted.contains(&id));
            let content = &event["content"]["m.new_content"];
            if let Some(target) = edit_target(event).filter(|_| kept && content.is_object()) {
                edits.push(((target, text(&event["sender"])), content));
            }
        }

        let mut masker = Masker::new(syntax);
        // The oldest event that was read may answer a secret that was not.
        let answers =
            |event: &Value| event["type"] == "m.room.message" && event["sender"] != user_id;
        if *syntax != Syntax::Conversation && self.events.first().is_some_and(answers) {
            masker.sent_unread();
        }
        let mut rows = Vec::new();
        for event in &self.events {
            let (id, sender) = (text(&event["event_id"]), text(&event["sender"]));
            if event["type"] != "m.room.message" || edit_target(event).is_some() {
                continue;
            }
            let edit = edits.iter().rfind(|(of, _)| *of == (id, sender)).map(|(_, new)| *new);
            let content = edit.unwrap_or(&event["content"]);
            let shown = body(content, sender == user_id, &mut masker);
            let removed = redacted.contains(&id);
            rows.push(Row {
                id: id.to_owned(),
                sender: sender.to_owned(),
                time: event["origin_server_ts"].as_f64().unwrap_or(0.0) as u64,
                edited: edit.is_some() && !removed,
                body: shown.filter(|_| !removed).unwrap_or(Body::Removed),
            });
        }
        rows
    }

    fn redacted(&self) -> Vec<&str> {
        let mut ids = Vec::new();
        for event in &self.events {
            if event["unsigned"]["redacted_because"].is_object() {
                ids.extend(event_id(event));
            }
            if event["type"] == "m.room.redaction" {
                // The target moved into the content in room version 11.
                let target = event["redacts"].as_str();
                ids.extend(target.or(event["content"]["redacts"].as_str()));
            }
        }
        ids
    }
}

fn body(content: &Value, own: bool, masker: &mut Masker) -> Option<Body> {
    let Some(plain) = content["body"].as_str() else {
        if own {
            masker.sent_unread();
        }
        return None;
    };
    match text(&content["msgtype"]) {
        // A login QR's body is its payload. Unlike a caption, that has no spaces.
        "m.image" => {
            let caption = plain.contains(' ').then(|| cut(&masker.without_echoes(plain)));
            return Some(Body::Picture(content.to_string(), caption));
        }
        "m.file" | "m.audio" | "m.video" => return Some(Body::File(cut(plain))),
        _ => {}
    }
    let plain = without_reply_quote(plain, content);
    if own && let Some(masked) = masker.sent(plain) {
        return Some(Body::Secret(cut(&masked)));
    }
    if !own && let Some(masked) = masker.received(plain) {
        return Some(Body::Literal(cut(&masked)));
    }
    if plain.len() > MAX_BODY {
        return Some(Body::Literal(cut(plain)));
    }
    let html = content["formatted_body"].as_str().filter(|html| {
        content["format"] == "org.matrix.custom.html"
            && html.len() <= MAX_BODY
            && masker.without_echoes(html) == *html
    });
    Some(Body::Text(plain.to_owned(), html.map(str::to_owned)))
}

/// Drops the quoted lines that older clients put before a reply.
fn without_reply_quote<'a>(mut plain: &'a str, content: &Value) -> &'a str {
    if content["m.relates_to"]["m.in_reply_to"].is_object() {
        while plain.starts_with("> ") {
            plain = plain.split_once('\n').map_or("", |(_, rest)| rest);
        }
        plain = plain.trim_start_matches('\n');
    }
    plain
}

fn cut(text: &str) -> String {
    if text.len() <= MAX_BODY {
        return text.to_owned();
    }
    text.chars().take(CUT_BODY).chain(['…']).collect()
}

fn event_id(event: &Value) -> Option<&str> {
    event["event_id"].as_str()
}

fn edit_target(event: &Value) -> Option<&str> {
    let relation = &event["content"]["m.relates_to"];
    relation["event_id"].as_str().filter(|_| relation["rel_type"] == "m.replace")
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}
