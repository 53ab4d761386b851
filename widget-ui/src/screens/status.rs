//! The status pill, with its refresh button and the time of the last check.

use bridge_protocol::{Account, Health, Intent, Status, Task, View};

use crate::{
    El, Page, Text,
    components::{Tone, icon_button},
    el, texts, time,
};

texts! {
    CHECKING: "Checking…", "Проверяем…";
    NOT_LINKED: "Not linked", "Не подключено";
    SIGNING_IN: "Signing in…", "Выполняется вход…";
    UNREACHABLE: "Bridge unavailable", "Мост недоступен";
    CONNECTED_AS: "Connected as {}", "Подключено: {}";
    LINKED_AS: "Linked as {}", "Привязано: {}";
    ACCOUNTS: "{} accounts linked", "Привязано аккаунтов: {}";
    ATTENTION: "Needs attention", "Требует внимания";

    CONNECTED: "Connected", "Подключено";
    CONNECTING: "Connecting…", "Подключается…";
    LINKED: "Linked", "Привязано";
    DROPPED: "Connection lost", "Соединение потеряно";
    OFFLINE: "Linked, but not connected", "Привязано, но не подключено";
    SIGNED_OUT: "Session ended", "Сеанс завершён";
    FAILING: "Not working", "Не работает";

    REFRESH: "Refresh the status", "Обновить статус";
    LAST_CHECKED: "Last checked {}", "Последняя проверка: {}";
    LAST_ANSWERED: "Last answered {}", "Последний ответ: {}";
    REMEMBERED: "As of {} ago, not confirmed yet", "{} назад, ещё не подтверждено";
}

pub(super) fn bar(page: &Page) -> El {
    let view = &page.view;
    let remedy = page.remedy().map(|panel| (Tone::Neutral, panel.title.into()));
    let (tone, words) = remedy.unwrap_or_else(|| summary(view));
    let pill = el("div", &tone.on("pill"))
        .attr("role", "status")
        .attr("tabindex", "-1")
        .attr("data-status", view.status.code())
        .attr_if(!view.confirmed, "data-unconfirmed", "")
        .text(&words);
    let age = match view.checked_at {
        Some(at) if view.status == Status::Unreachable => {
            LAST_ANSWERED.with(&time::clock(page.now, at))
        }
        Some(at) if view.confirmed => LAST_CHECKED.with(&time::clock(page.now, at)),
        Some(at) => REMEMBERED.with(&time::duration(page.now.saturating_sub(at) / 1000)),
        None => String::new(),
    };
    let refresh = Some(Intent::Refresh.into());
    el("div", "bar")
        .attr_if(view.busy == Some(Task::Refresh), "aria-busy", "true")
        .child(pill)
        .child(icon_button("refresh", "refresh", REFRESH, refresh))
        .child(el("p", "small").text(&age))
}

fn summary(view: &View) -> (Tone, String) {
    let (tone, text) = match (view.status, &view.accounts[..]) {
        (Status::Checking, _) => (Tone::Waiting, CHECKING),
        (Status::Disconnected, _) => (Tone::Neutral, NOT_LINKED),
        (Status::SigningIn, _) => (Tone::Waiting, SIGNING_IN),
        (Status::Unreachable, _) => (Tone::Bad, UNREACHABLE),
        (_, [account]) => return one_account(account),
        (Status::Degraded, _) => (Tone::Bad, ATTENTION),
        (Status::Connected, all) => return (Tone::Good, ACCOUNTS.with(&all.len().to_string())),
    };
    (tone, text.into())
}

fn one_account(account: &Account) -> (Tone, String) {
    let (tone, text) = health(account.health);
    let words = match account.health {
        _ if account.name.is_empty() => text.into(),
        Health::Connected => CONNECTED_AS.with(&account.name),
        Health::Linked => LINKED_AS.with(&account.name),
        _ => text.into(),
    };
    (tone, words)
}

pub(super) fn health(health: Health) -> (Tone, Text) {
    match health {
        Health::Connected => (Tone::Good, CONNECTED),
        Health::Connecting => (Tone::Waiting, CONNECTING),
        Health::Linked => (Tone::Good, LINKED),
        Health::Dropped => (Tone::Bad, DROPPED),
        Health::Offline => (Tone::Bad, OFFLINE),
        Health::SignedOut => (Tone::Bad, SIGNED_OUT),
        _ => (Tone::Bad, FAILING),
    }
}
