//! The login card: one step at a time, always with a way on and a way out.

use bridge_protocol::{Field, Intent, Login, Problem, Step};

use super::{
    overview::{flow_tile, flow_title, whose},
    problem_alert, scan,
};
use crate::{
    El, FieldGuide, Page,
    components::{actions, button, fields_form, heading, para, progress, rich, stack},
    el, texts,
};

texts! {
    SIGN_IN: "Sign in", "Вход";
    STARTING: "Asking the bridge…", "Обращаемся к мосту…";
    WAITING: "Waiting for the bridge…", "Ждём ответа моста…";
    FINISHING: "The code is no longer active. Waiting for the outcome…",
        "Код больше не действует. Ждём результата…";
    CONTINUE: "Continue", "Продолжить";
    CANCEL: "Cancel", "Отмена";
    CLOSE: "Close", "Закрыть";
    START_OVER: "Start over", "Начать заново";
    NEW_CODE: "Get a new code", "Получить новый код";
    OTHER_WAYS: "Or sign in another way", "Или войдите другим способом";
    USE_CHAT: "The widget cannot do this step. Finish it in the chat with the bot, or cancel and sign in another way.",
        "Виджет не может выполнить этот шаг. Завершите его в чате с ботом или отмените и войдите другим способом.";
}

pub(super) fn card(page: &Page, login: &Login) -> El {
    let problem = login.problem.as_ref();
    let alert = || problem.map(|problem| problem_alert(page, problem));
    let instructions = || login.instructions.as_deref().map(words);
    let body = match &login.step {
        Step::Starting => progress(STARTING),
        Step::Finishing => progress(FINISHING),
        Step::Wait => stack().maybe(instructions()).child(progress(WAITING)),
        Step::Form(fields) => form(page, login, fields),
        Step::Qr { renews, .. } => scan::step(page, login, *renews),
        Step::Failed => failed(page, login),
        _ => (page.network.framework)
            .and_then(|framework| (framework.step)(page, login))
            .unwrap_or_else(|| stack().maybe(instructions()).child(para("", USE_CHAT))),
    };
    // A form puts what is wrong with an answer under its fields.
    let has_form = matches!(login.step, Step::Form(_) | Step::Cookies { .. });
    let leave = if login.step == Step::Failed { CLOSE } else { CANCEL };
    let leave = button("quiet", "cancel", leave, Some(Intent::Cancel.into()));
    let head = el("div", "head").child(heading(&title(page, login))).child(leave);
    el("section", "card")
        .child(head)
        .maybe(login.relogin.as_deref().map(|account| whose(page, account)))
        .maybe(if has_form && problem != Some(&Problem::Captcha) { None } else { alert() })
        .child(body)
}

fn words(instructions: &str) -> El {
    rich(el("p", "words"), instructions)
}

fn title(page: &Page, login: &Login) -> String {
    if let Step::Form(fields) = &login.step
        && let [field] = &fields[..]
        && let Some(heading) = page.field_guide(&field.name).and_then(|guide| guide.heading)
    {
        return heading.into();
    }
    login.flow.as_deref().map_or_else(|| SIGN_IN.into(), |id| flow_title(page, id))
}

fn form(page: &Page, login: &Login, fields: &[Field]) -> El {
    let explained = |field: &Field| {
        FieldGuide::find(page.guide().fields, &field.name).is_some_and(|guide| guide.hint.is_some())
    };
    let instructions = (login.instructions.as_deref()).filter(|_| !fields.iter().any(explained));
    let error = (login.problem.as_ref())
        .filter(|problem| **problem != Problem::Captcha)
        .map(|problem| problem_alert(page, problem));
    let start_over = (page.network.framework)
        .map(|_| button("quiet", "restart", START_OVER, Some(Intent::Restart.into())));
    stack()
        .maybe(instructions.map(words))
        .child(fields_form(page, fields, None, error, CONTINUE, start_over))
}

fn failed(page: &Page, login: &Login) -> El {
    let flow = login.flow.as_deref();
    let (hook, label) = match flow {
        Some("qr") => ("login:qr", NEW_CODE),
        _ => ("restart", START_OVER),
    };
    let again = button("primary", hook, label, Some(Intent::Restart.into()));
    let others: Vec<_> = (page.view.flows.iter())
        .filter(|other| Some(other.id.as_str()) != flow)
        .map(|other| flow_tile(page, other, login.relogin.as_deref()))
        .collect();
    stack()
        .child(actions().child(again.attr("data-first", "")))
        .maybe((!others.is_empty()).then(|| para("caption", OTHER_WAYS)))
        .child(el("div", "cards").children(others))
}

/// A button for a fresh QR code while the old one still shows.
pub(super) fn new_code() -> El {
    button("", "restart", NEW_CODE, Some(Intent::Restart.into()))
}
