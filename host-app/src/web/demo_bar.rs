//! The demo's buttons and hints.

use std::rc::Rc;

use bot_sim::{Control, DISCORD_TOKEN, Kind};
use leptos::prelude::*;

use super::{
    controls::{block, button, button_with, words},
    demo_room::DemoRoom,
    reactive::{dynamic, flag, spelled},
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
    let truth = move || room.get_value().read(|demo| demo.room().truth());
    let offered = BUTTONS.into_iter().filter(|(control, ..)| kind.controls().contains(control));
    let buttons = offered.map(|(control, action, label)| {
        // While a code waits, the button that moves on stands out.
        let scans = control == Control::Scan;
        let next = spelled(move || scans && !truth().shown.is_empty());
        let press = Box::new(move || room.get_value().control(control.clone()));
        button_with("button compact", action, &[("data-next", next)], words(label.show()), press)
    });
    let silent = flag(move || room.get_value().read(Demo::silent));
    let hush = Box::new(move |on| room.get_value().control(Control::Silent(on)));
    let reset = move || {
        room.get_value().forget();
        restart();
    };

    // These bots take a token without asking for one, so there is no prompt to hang a hint on.
    let token_hint = match kind {
        Kind::Discord => Some(DISCORD_TOKEN),
        Kind::Puppet => Some("any-long-token"),
        _ => None,
    };
    let token_shown = RwSignal::new(false);
    let token = token_hint.map(|_| {
        let show = Box::new(move |on| token_shown.set(on));
        toggle("demo:token", texts::DEMO_TOKEN, flag(move || token_shown.get()), show)
    });
    let hint = dynamic(move || {
        let token = token_hint.filter(|_| token_shown.get()).map(str::to_owned);
        let answer = truth().prompt.map(|prompt| prompt.answer).or(token)?;
        let content = vec![
            texts::DEMO_ANSWER.show().into_any(),
            block("code", "", &[], words(answer.into())),
        ];
        Some(block("p", "small", &[("data-demo-hint", "".into())], content))
    });

    view! {
        <section class="demo column" aria-label=texts::DEMO_CONTROLS.show() data-notice="demo">
            <p class="small">
                <span class="badge">{texts::DEMO.show()}</span>
                {texts::DEMO_BAR.show()}
            </p>
            <div class="actions">
                {buttons.collect_view()}
                {toggle("demo:silent", texts::DEMO_SILENT, silent, hush)}
                {token}
                {button("button compact quiet", "demo:reset", texts::DEMO_RESET, reset)}
            </div>
            {hint}
        </section>
    }
    .into_any()
}

fn toggle(
    action: &'static str,
    label: &'static Text,
    pressed: Memo<bool>,
    set: Box<dyn Fn(bool)>,
) -> AnyView {
    let state = ("aria-pressed", spelled(move || pressed.get()));
    let press = Box::new(move || set(!pressed.get_untracked()));
    button_with("button compact", action, &[state], words(label.show()), press)
}
