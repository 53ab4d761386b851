//! Pictures, videos and YouTube in the chat.

use js_sys::JSON;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Blob, Url};

use super::{
    controls::{block, button, button_with, icon, icons, paragraph, words},
    matrix::Dm,
    reactive::{dynamic, spawn, spelled},
    texts,
};
use crate::chat::links::Embed;

const PLAYER_SANDBOX: &str = "allow-scripts allow-same-origin allow-presentation allow-popups allow-popups-to-escape-sandbox";

/// A link to a third party, shown in place.
pub(super) fn embed(embed: &Embed) -> AnyView {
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
        Embed::Image(_) => {
            (image("", source, Box::new(move || failed.set(true))), texts::PICTURE_FAILED)
        }
    };
    let problem = dynamic(move || failed.get().then(|| paragraph("gone", problem.show())));
    let broken = ("data-broken", spelled(move || failed.get()));
    vec![block("div", "", &[broken], vec![shown]), problem].into_any()
}

fn image(class: &'static str, source: String, on_error: Box<dyn Fn()>) -> AnyView {
    view! {
        <img
            class=class
            referrerpolicy="no-referrer"
            alt=texts::PICTURE.show()
            src=source
            on:error=move |_| on_error()
        />
    }
    .into_any()
}

/// Nothing is fetched before the click, not even a thumbnail.
fn youtube(source: String) -> AnyView {
    let playing = RwSignal::new(false);
    dynamic(move || {
        if !playing.get() {
            let title = block("strong", "", &[], words(texts::PLAY_YOUTUBE.show()));
            let note = block("span", "small", &[], words(texts::YOUTUBE_NOTE.show()));
            let play = Box::new(move || playing.set(true));
            return Some(button_with(
                "player",
                "media:play",
                &[],
                vec![icon(icons::PLAY), title, note],
                play,
            ));
        }
        let attributes = [
            ("title", texts::YOUTUBE_PLAYER.show()),
            ("sandbox", PLAYER_SANDBOX.into()),
            ("allow", "autoplay; encrypted-media; fullscreen; picture-in-picture".into()),
            // YouTube refuses to play for a page that does not name its origin.
            ("referrerpolicy", "strict-origin".into()),
            ("src", source.clone().into()),
        ];
        Some(block("iframe", "player", &attributes, vec![]))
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
pub(super) fn picture(content: String, dm: Option<Dm>) -> AnyView {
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
                image("picture", url, Box::new(move || state.set(Download::Failed)))
            }
            Download::Failed => {
                let retry =
                    button("button compact", "media:retry", texts::TRY_AGAIN, download.clone());
                block(
                    "div",
                    "actions",
                    &[],
                    vec![paragraph("gone", texts::PICTURE_FAILED.show()), retry],
                )
            }
        })
    })
}
