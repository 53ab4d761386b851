//! The demo's buttons and hints.

use std::rc::Rc;

use bot_sim::{Control, DISCORD_TOKEN, Kind};
use leptos::prelude::*;

use super::{
    controls::{button, dynamic},
    demo_room::DemoRoom,
    texts::{self, Text},
};
use crate::demo::Demo;

/// Each is offered if it means something to the bot.
const BUTTONS: [(Control, &str, &Text); 6] = [
    (Control::Scan, "demo:scan", texts::DEMO_SCAN),
    (Control::Expire, "demo:expire", texts::DEMO_EXPIRE),
    (Control::Captcha, "demo:captcha", texts::DEMO_CAPTCHA),
    (Control::Drop, "demo:drop", texts::DEMO_DROP),
    (Control::Recover, "demo:recover", texts::DEMO_RECOVER),
    (Control::Revoke, "demo:revoke", texts::DEMO_REVOKE),
];

pub(super) fn bar(room: Rc<DemoRoom>, kind: Kind, restart: impl Fn() + 'static) -> AnyView {
    let room = StoredValue::new_local(room);
    let buttons = BUTTONS
        .into_iter()
        .filter(|(control, ..)| kind.controls().contains(control))
        .map(|(control, action, label)| {
            let press = move || room.get_value().control(control.clone());
            button("button compact", action, label, press)
        });
    let reset = move || {
        room.get_value().forget();
        restart();
    };
    let silent = move || room.get_value().read(Demo::silent);
    let answer = Memo::new(move |_| {
        let prompt = room.get_value().read(|demo| demo.room().truth().prompt);
        prompt.map(|prompt| prompt.answer)
    });
    let hint = dynamic(move || {
        let answer = answer.get()?;
        let hint = view! {
            <p class="small" data-demo-hint>{texts::DEMO_ANSWER.show()}<code>{answer}</code></p>
        };
        Some(hint.into_any())
    });

    view! {
        <section class="demo column" aria-label=texts::DEMO_CONTROLS.show() data-notice="demo">
            <p class="small">
                <span class="badge">{texts::DEMO.show()}</span>
                {texts::DEMO_BAR.show()}
            </p>
            <div class="actions">
                {buttons.collect_view()}
                <button
                    type="button"
                    class="button compact"
                    data-action="demo:silent"
                    aria-pressed=move || silent().to_string()
                    on:click=move |_| room.get_value().control(Control::Silent(!untrack(silent)))
                >
                    {texts::DEMO_SILENT.show()}
                </button>
                {(kind == Kind::Discord).then(token)}
                {button("button compact quiet", "demo:reset", texts::DEMO_RESET, reset)}
            </div>
            {hint}
        </section>
    }
    .into_any()
}

/// Discord's bot takes a token without asking for one, so there is no prompt to hang a hint on.
fn token() -> AnyView {
    let shown = RwSignal::new(false);
    view! {
        <button
            type="button"
            class="button compact"
            data-action="demo:token"
            aria-pressed=move || shown.get().to_string()
            on:click=move |_| shown.update(|shown| *shown = !*shown)
        >
            {texts::DEMO_TOKEN.show()}
        </button>
        {dynamic(move || {
            shown.get().then(|| view! { <code data-demo-hint>{DISCORD_TOKEN}</code> }.into_any())
        })}
    }
    .into_any()
}
