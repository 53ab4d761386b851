//! The details panel: the bridge's version, double puppeting, and a report for a bug tracker.

use bridge_protocol::{Intent, Secret, Status, Task};

use super::problem_alert;
use crate::{
    El, Page, Panel, Text,
    components::{copy_button, para, stack},
    el, texts,
};

texts! {
    TITLE: "Details", "Подробности";
    SUMMARY: "Bridge version and diagnostics", "Версия моста и диагностика";
    BOT: "Bot", "Бот";
    API: "Web API", "Веб-API";
    VERSION: "Bridge version", "Версия моста";
    PUPPETING: "Double puppeting", "Отправка от вашего имени";
    ON: "On: what you write in the other app appears in Matrix as you",
        "Включена: написанное в другом приложении появляется в Matrix от вас";
    OFF: "Off: what you write in the other app appears in Matrix under a stand-in",
        "Выключена: написанное в другом приложении появляется в Matrix от двойника";
    ASKING: "Asking…", "Узнаём…";
    UNKNOWN: "Not known", "Неизвестно";
    COPY: "Copy diagnostics", "Скопировать диагностику";
    SAFE: "The diagnostics hold no names, messages or secrets.",
        "В диагностике нет имён, сообщений и секретов.";
}

pub(super) static DETAILS: Panel = Panel {
    id: "details",
    icon: "sliders",
    title: TITLE,
    summary: SUMMARY,
    offered: |_, _| true,
    opening: |_, view| (view.status != Status::Unreachable).then_some(Intent::Details),
    body,
};

fn body(_: &Panel, page: &Page) -> El {
    let view = &page.view;
    let absent = if view.busy == Some(Task::Details) { ASKING } else { UNKNOWN };
    let puppeting = view.details.double_puppeting.map(|on| if on { ON } else { OFF });
    let fact = |list: El, name: Text, value: &str| {
        list.child(el("dt", "").text(name.get())).child(el("dd", "").text(value))
    };
    let mut facts = fact(el("dl", "facts"), BOT, &page.settings.bot_id);
    if let Some(url) = page.settings.provisioning_url.as_ref().filter(|_| page.is_on_api()) {
        // The API reports neither of the others.
        facts = fact(facts, API, url);
    } else {
        facts = fact(facts, VERSION, view.details.version.as_deref().unwrap_or(absent.get()));
        facts = fact(facts, PUPPETING, puppeting.unwrap_or(absent).get());
    }
    let report = view.diagnostics();
    let shown = (page.copied == Some(false)).then(|| el("pre", "quote").text(&report));
    stack()
        .maybe(page.panel_problem().map(|problem| problem_alert(page, problem)))
        .child(facts)
        .child(copy_button(page, COPY, Secret::new(report)))
        .maybe(shown)
        .child(para("small", SAFE))
}
