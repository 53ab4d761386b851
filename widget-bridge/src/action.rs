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
    SENT: "Sent. The bot does not confirm this command, and it raised no objection.",
        "Отправлено. Бот не подтверждает эту команду, но и об ошибке не сообщил.";
}

/// The panel for the action `id`. An action that must be confirmed has `summary` as its warning.
pub(crate) const fn panel(
    id: &'static str,
    icon: &'static str,
    title: Text,
    summary: Text,
) -> Panel {
    Panel {
        id,
        icon,
        title,
        summary,
        offered: |panel, view| action(panel, view).is_some(),
        opening: |panel, view| {
            let at_once = |action: &&Action| action.fields.is_empty() && !action.confirm;
            action(panel, view).filter(at_once).map(run)
        },
        body,
    }
}

fn action(panel: &Panel, view: &View) -> Option<&'static Action> {
    view.actions.iter().find(|action| action.id == panel.id)
}

fn run(action: &Action) -> Intent {
    Intent::Run { action: action.id.to_owned(), values: Vec::new() }
}

fn body(panel: &Panel, page: &Page) -> El {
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
    stack().maybe(done.map(result)).maybe(controls)
}

fn result(done: &Done) -> El {
    let body = match &done.text {
        _ if !done.items.is_empty() => {
            el("ul", "").children(done.items.iter().map(|item| el("li", "").text(item)))
        }
        Some(text) => el("p", "").text(text),
        None => para("", SENT),
    };
    callout(Tone::Good, body).attr("data-outcome", done.action)
}
