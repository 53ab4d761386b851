//! One message of the chat.

use js_sys::{Date, JSON};
use leptos::{html, prelude::*};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DomParser, SupportedType, Url};

use super::{
    controls::{button, icon, icons, paragraph},
    matrix::{Dm, Failure, Room},
    reactive::{dynamic, flag, spawn},
    texts::{self, LANGUAGE},
};
use crate::chat::{
    links::{self, Embed},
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
        Body::Secret(_) => Some(texts::SECRET_HIDDEN.show()),
        _ => row.edited.then(|| texts::EDITED.show()),
    };
    let body = match row.body {
        Body::Text(plain, html) => text(&plain, html.as_deref(), embeds),
        Body::Literal(text) | Body::Secret(text) => paragraph("plain", text.into()),
        Body::Picture(content, caption) => {
            let caption = caption.map(|caption| paragraph("plain", caption.into()));
            (picture(content, dm), caption).into_any()
        }
        Body::File(name) => paragraph("gone", texts::ATTACHMENT.with(&name)),
        Body::Removed => paragraph("gone", texts::REMOVED.show()),
    };
    view! {
        <div class=class data-event=row.id>
            {sender}
            {body}
            {removal}
            <p class="meta">{note}{Signal::derive(move || clock_time(row.time))}</p>
        </div>
    }
    .into_any()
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
    let problem = dynamic(move || {
        Some(view! { <p class="problem" role="alert">{failed.get()?.show()}</p> }.into_any())
    });
    (button("remove", "chat:remove", texts::REMOVE_SECRET, remove), problem).into_any()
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
    let embeds = (!found.is_empty()).then(|| {
        dynamic(move || allowed.get().then(|| found.iter().map(embed).collect_view().into_any()))
    });
    view! { <div class=class>{draw(nodes)}</div> {embeds} }.into_any()
}

fn draw(nodes: Vec<Node>) -> Vec<AnyView> {
    let one = |node| match node {
        Node::Text(text) => text.into_any(),
        Node::Element(tag, inner) => html::custom(tag).child(draw(inner)).into_any(),
        Node::List(start, inner) => html::custom(if start.is_some() { "ol" } else { "ul" })
            .attr("start", start.map(|start| start.to_string()))
            .child(draw(inner))
            .into_any(),
        Node::Heading(inner) => view! { <p class="heading">{draw(inner)}</p> }.into_any(),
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
            let title = url.clone();
            view! {
                <a href=url title=title target="_blank" rel="noopener noreferrer">{draw(inner)}</a>
            }
            .into_any()
        }
    };
    nodes.into_iter().map(one).collect()
}

fn embed(embed: &Embed) -> AnyView {
    let source = embed.source();
    let failed = RwSignal::new(false);
    let fail = move |_| failed.set(true);
    let (shown, problem) = match embed {
        Embed::YouTube { .. } => return youtube(source),
        Embed::Video(_) => (
            view! { <video controls playsinline preload="metadata" src=source on:error=fail /> }
                .into_any(),
            texts::VIDEO_FAILED,
        ),
        Embed::Image(_) => (
            view! {
                <img
                    referrerpolicy="no-referrer"
                    alt=texts::PICTURE.show()
                    src=source
                    on:error=fail
                />
            }
            .into_any(),
            texts::PICTURE_FAILED,
        ),
    };
    view! {
        <div hidden=flag(move || failed.get())>{shown}</div>
        {dynamic(move || failed.get().then(|| paragraph("gone", problem.show())))}
    }
    .into_any()
}

/// Nothing is fetched before the click, not even a thumbnail.
fn youtube(source: String) -> AnyView {
    let playing = RwSignal::new(false);
    dynamic(move || {
        Some(if playing.get() {
            view! {
                <iframe
                    class="player"
                    title=texts::YOUTUBE_PLAYER.show()
                    sandbox="allow-scripts allow-same-origin allow-presentation allow-popups allow-popups-to-escape-sandbox"
                    allow="autoplay; encrypted-media; fullscreen; picture-in-picture"
                    // YouTube refuses to play for a page that does not name its origin.
                    referrerpolicy="strict-origin"
                    src=source.clone()
                />
            }
            .into_any()
        } else {
            view! {
                <button
                    type="button"
                    class="player"
                    data-action="media:play"
                    on:click=move |_| playing.set(true)
                >
                    {icon(icons::PLAY)}
                    <strong>{texts::PLAY_YOUTUBE.show()}</strong>
                    <span class="small">{texts::YOUTUBE_NOTE.show()}</span>
                </button>
            }
            .into_any()
        })
    })
}

#[derive(Clone)]
enum Download {
    Running,
    /// The picture's `blob:` address.
    Done(String),
    Failed,
}

/// A picture from the user's own homeserver, which is no third party.
fn picture(content: String, dm: Option<Dm>) -> AnyView {
    let Some(dm) = dm else {
        return paragraph("gone", texts::DEMO_PICTURE.show());
    };
    let state = RwSignal::new(Download::Running);
    let download = move || {
        let (dm, content) = (dm.clone(), JSON::parse(&content).unwrap_or_default());
        state.set(Download::Running);
        spawn(async move {
            let blob = dm.media(&content).await;
            if !state.is_disposed() {
                let url = blob.and_then(|blob| {
                    Url::create_object_url_with_blob(blob.unchecked_ref::<Blob>())
                });
                state.set(url.map_or(Download::Failed, Download::Done));
            }
        });
    };
    download();
    dynamic(move || {
        Some(match state.get() {
            Download::Running => paragraph("gone", texts::LOADING.show()),
            Download::Done(url) => {
                let revoked = url.clone();
                on_cleanup(move || drop(Url::revoke_object_url(&revoked)));
                let fail = move |_| state.set(Download::Failed);
                view! { <img class="picture" alt=texts::PICTURE.show() src=url on:error=fail /> }
                    .into_any()
            }
            Download::Failed => view! {
                <div class="actions">
                    {paragraph("gone", texts::PICTURE_FAILED.show())}
                    {button("button compact", "media:retry", texts::TRY_AGAIN, download.clone())}
                </div>
            }
            .into_any(),
        })
    })
}
