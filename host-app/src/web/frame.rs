//! What surrounds every page: the top bar and the banners.

use leptos::prelude::*;

use super::{
    App,
    account::{Link, Stage},
    browser,
    controls::{
        Tone, block, button, dialog, icon, icon_button, icons, link, named, notice, paragraph,
        words,
    },
    matrix::Session,
    reactive::dynamic,
    router::href,
    texts,
};
use crate::route::Route;

pub(super) fn frame(app: App, page: AnyView) -> AnyView {
    let demo = dynamic(move || {
        app.is_demo().then(|| block("span", "badge", &[], words(texts::DEMO.show())))
    });
    let [label, tooltip] = named(texts::SETTINGS);
    let attributes = [("data-action", "settings".into()), label, tooltip];
    let settings =
        link("button quiet square", &Route::Settings, &attributes, vec![icon(icons::SETTINGS)]);
    view! {
        <div class="app">
            <header class="top">
                <a class="brand" href=href(&Route::Bots)><span class="logo"></span>"Vojo"</a>
                {demo}
                <span class="grow"></span>
                {dynamic(move || account(app))}
                {settings}
            </header>
            <main>
                <div class="banners">{dynamic(move || banner(app))}</div>
                {page}
            </main>
        </div>
    }
    .into_any()
}

fn account(app: App) -> Option<AnyView> {
    match app.account.stage.get() {
        Stage::Active(session) | Stage::Expired(session) => Some(user(app, session)),
        _ if app.is_demo() && app.router.route() != Route::SignIn => {
            let action = ("data-action", "sign-in".into());
            Some(link(
                "button compact primary",
                &Route::SignIn,
                &[action],
                words(texts::SIGN_IN.show()),
            ))
        }
        _ => None,
    }
}

fn user(app: App, session: Session) -> AnyView {
    let user_id = Signal::from(session.user_id());
    let asking = RwSignal::new(false);
    let confirmation = dynamic(move || {
        let session = asking.get().then(|| session.clone())?;
        let why = paragraph("", texts::SIGN_OUT_WHY.with(&session.user_id()));
        let stay = move || asking.set(false);
        let leave = move || app.account.sign_out(session.clone());
        let actions = vec![
            button("button", "sign-out:cancel", texts::CANCEL, stay),
            button("button primary", "sign-out:confirm", texts::SIGN_OUT, leave),
        ];
        Some(dialog(texts::SIGN_OUT_TITLE.show(), vec![why], actions, Box::new(stay)))
    });
    let ask = Box::new(move || asking.set(true));
    let name = block("span", "user small", &[("data-user", user_id)], words(user_id));
    vec![name, icon_button("sign-out", icons::SIGN_OUT, texts::SIGN_OUT, ask), confirmation]
        .into_any()
}

fn banner(app: App) -> Option<AnyView> {
    let (kind, title, why, actions) = match (app.account.stage.get(), app.account.link.get()) {
        (Stage::Active(session), Link::Offline) => {
            let retry = move || session.retry_now();
            let retry = button("button compact", "session:retry", texts::RETRY_NOW, retry);
            ("offline", texts::OFFLINE, texts::OFFLINE_WHY, vec![retry])
        }
        (Stage::Active(_), Link::Slowed) => {
            ("rate-limited", texts::SLOWED, texts::SLOWED_WHY, vec![])
        }
        (Stage::Guest, _) if app.account.signed_out_here_only.get() => {
            let dismiss = move || app.account.signed_out_here_only.set(false);
            let dismiss = button("button compact", "dismiss", texts::CLOSE, dismiss);
            let (title, why) = (texts::SIGNED_OUT_HERE, texts::SIGNED_OUT_HERE_WHY);
            ("signed-out-here", title, why, vec![dismiss])
        }
        _ => return None,
    };
    Some(notice(kind, Tone::Waiting, title, vec![paragraph("", why.show())], actions))
}

/// For when a part that is fetched on demand is gone or does not arrive.
pub(super) fn update_notice() -> AnyView {
    let why = vec![paragraph("", texts::ERROR_MODULE.show())];
    notice("update", Tone::Bad, texts::UPDATE, why, vec![reload_button()])
}

pub(super) fn reload_button() -> AnyView {
    button("button compact", "reload", texts::RELOAD, browser::reload)
}
