//! A panel for any of a dialect's actions: its form or its question, and its result.

use bridge_protocol::{Action, Done, Intent, Task, View};
use widget_ui::{
    El, Page, Panel, Press, Text,
    components::{
        Tone, actions, button, callout, confirmation, fields_form, para, progress, stack,
    },
    el, problem_alert, texts,
};

texts! {
    SEND: "Send", "Отправить";
    AGAIN: "Try again", "Повторить";
    WAITING: "Waiting for the bot…", "Ждём ответа бота…";
}

/// The action that has this panel's id, if the dialect offers it.
pub(crate) fn action(panel: &Panel, view: &View) -> Option<&'static Action> {
    view.actions.iter().find(|action| action.id == panel.id)
}

/// An action that asks nothing runs as its panel opens.
pub(crate) fn opening(panel: &Panel, view: &View) -> Option<Intent> {
    action(panel, view).filter(|action| action.fields.is_empty() && !action.confirm).map(run)
}

fn run(action: &Action) -> Intent {
    Intent::Run { action: action.id.to_owned(), values: Vec::new() }
}

/// Draws the panel. The summary is the warning of an action that must be confirmed, and `worked`
/// is what to say when one has worked and given no list.
pub(crate) fn body(panel: &Panel, page: &Page, worked: Text) -> El {
    let view = &page.view;
    let done = view.done.as_ref().filter(|done| done.action == panel.id);
    let error = page.panel_problem().map(|problem| problem_alert(page, problem));
    let press = |action| (!page.is_working()).then(|| run(action).into());
    let controls = match action(panel, view) {
        Some(action) if !action.fields.is_empty() => {
            Some(fields_form(page, action.fields, Some(action.id), error, SEND, None))
        }
        _ if view.busy == Some(Task::Action(panel.id)) => Some(progress(WAITING)),
        Some(action) if done.is_none() => Some(stack().maybe(error).child(if action.confirm {
            confirmation(panel.summary, panel.title, press(action), Press::Back)
        } else {
            actions().child(button("", "submit", AGAIN, press(action)))
        })),
        _ => None,
    };
    stack().maybe(done.map(|done| result(done, worked))).maybe(controls)
}

fn result(done: &Done, worked: Text) -> El {
    let result = if done.items.is_empty() {
        callout(Tone::Good, para("", worked))
    } else {
        let rows = done.items.iter().map(|item| el("li", "row").text(item));
        el("ul", "list").attr("tabindex", "-1").children(rows)
    };
    result.attr("data-outcome", done.action)
}
