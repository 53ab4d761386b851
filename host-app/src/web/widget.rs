//! The widget's frame, what to do when it does not start, and the OpenID question.

use host_driver::{Options, Status, View, mount};
use js_sys::{Function, Promise};
use leptos::{html, prelude::*};
use wasm_bindgen::JsValue;

use super::{
    bot::{BotPage, Pane},
    browser::host_of,
    controls::{Tone, button, dialog, notice, paragraph},
    matrix::Room,
    reactive::{dynamic, effect, flag, on_change},
    texts::{self, LANGUAGE},
};

/// Runs the bot's widget on `room` for as long as the view is on the page.
pub(super) fn widget(page: BotPage, room: Room) -> AnyView {
    let Some(experience) = page.bot.get_value().widget else {
        return Vec::<AnyView>::new().into_any();
    };
    let site = host_of(&experience.origin);
    let frame = NodeRef::<html::Div>::new();
    let mounted = StoredValue::new_local(None::<View>);
    let status = RwSignal::new(Status::Loading);
    // Resolves the promise that host-driver waits on.
    let question = RwSignal::new(None::<Function>);
    let again = Trigger::new();
    let consent = consent(page, question, site.clone(), room.user_id());

    effect(move || {
        again.track();
        let Some(element) = frame.get() else { return };
        mounted.set_value(None);
        question.set(None);
        let options = Options {
            bot: page.bot.get_value(),
            room: room.clone().into(),
            theme: untrack(|| page.app.settings.theme()).as_str().to_owned(),
            language: LANGUAGE.get_untracked().tag().to_owned(),
            on_status: Box::new(move |now| drop(status.try_set(now.clone()))),
            ask_consent: Box::new(move || {
                Promise::new(&mut |answer, _| drop(question.try_set(Some(answer))))
            }),
        };
        match mount(&element, options) {
            Ok(view) => mounted.set_value(Some(view)),
            Err(_) => status.set(Status::TimedOut),
        }
    });
    let tell = move |what: fn(&View, &str), value: &str| {
        mounted.with_value(|view| view.iter().for_each(|view| what(view, value)));
    };
    on_change(move || page.app.settings.theme(), move |now| tell(View::set_theme, now.as_str()));
    on_change(|| LANGUAGE.get(), move |now| tell(View::set_language, now.tag()));

    let trouble = dynamic(move || {
        let (kind, title, why) = match status.get() {
            Status::Loading | Status::Ready => return None,
            Status::TimedOut => {
                ("widget-failed", texts::WIDGET_FAILED, texts::WIDGET_FAILED_WHY.with(&site))
            }
            Status::RoomFailed => {
                ("room-failed", texts::DM_FAILED, texts::ERROR_UNREACHABLE.show())
            }
            Status::ThirdMember(who) => {
                ("third-member", texts::CROWDED, texts::CROWDED_WHY.with(&who))
            }
        };
        let actions = vec![
            button("button compact", "widget:retry", texts::TRY_AGAIN, move || again.notify()),
            button("button compact", "widget:chat", texts::OPEN_CHAT, move || {
                page.pane.set(Pane::Chat)
            }),
        ];
        Some(notice(kind, Tone::Bad, title, vec![paragraph("", why)], actions))
    });
    // A late widget goes on loading out of sight, and shows if it does start.
    let failed = flag(move || !matches!(status.get(), Status::Loading | Status::Ready));
    view! {
        <div class="notices column">{trouble}</div>
        <div class="frame" hidden=failed node_ref=frame></div>
        {consent}
    }
    .into_any()
}

fn consent(
    page: BotPage,
    question: RwSignal<Option<Function>>,
    site: String,
    user_id: String,
) -> AnyView {
    let answer = move |yes: bool| {
        if let Some(resolve) = question.write().take() {
            drop(resolve.call1(&JsValue::NULL, &yes.into()));
        }
    };
    dynamic(move || {
        // Opened from the hidden pane, a modal dialog would block the page unseen.
        if question.read().is_none() || page.pane.get() != Pane::Widget {
            return None;
        }
        let title = texts::OPENID_TITLE.with(&page.bot.read_value().name);
        let body = vec![
            paragraph("", texts::OPENID_WHY.with(&user_id)),
            paragraph("small", texts::OPENID_LIMIT.with(&site)),
        ];
        let actions = vec![
            button("button", "openid:deny", texts::DENY, move || answer(false)),
            button("button primary", "openid:allow", texts::ALLOW, move || answer(true)),
        ];
        Some(dialog(title, body, actions, Box::new(move || answer(false))))
    })
}
