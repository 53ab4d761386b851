//! What stands between the status bar and the screen: problems and warnings.

use bridge_protocol::{Exposure, Intent, Problem, Status};
use widget_api::{Capability, Direction};
use widget_session::Link;

use super::problem::alert_with;
use crate::{
    El, Page, Press, Text,
    components::{Tone, actions, button, callout, icon_button, para, stack},
    el, texts, time,
};

texts! {
    AWAITING: "Allow the widget's permissions in your Matrix client to go on.",
        "Чтобы продолжить, выдайте виджету разрешения в своём клиенте Matrix.";
    SILENT: "Your Matrix client did not answer the widget. Reload it, or close and reopen it.",
        "Клиент Matrix не ответил виджету. Перезагрузите виджет или откройте его заново.";
    WITHHELD: "Your Matrix client withheld a permission that the widget needs. Reload and allow it to:",
        "Клиент Matrix не выдал нужное разрешение. Перезагрузите виджет и разрешите ему:";
    SEND: "send messages", "отправлять сообщения";
    RECEIVE: "see messages", "видеть сообщения";
    RECEIVE_IMAGES: "see images, such as QR codes", "видеть изображения, например QR-коды";
    RECEIVE_REDACTIONS: "see removed messages", "видеть удаление сообщений";
    RECEIVE_MEMBERS: "see the room's members", "видеть участников комнаты";
    USE_ROOM: "use this room", "работать с этой комнатой";
    RELOAD: "Reload", "Перезагрузить";
    RETRY: "Try again", "Повторить";
    DISMISS: "Dismiss", "Скрыть";
    EXPOSED: "A password, code or token that you sent is still in the chat with the bot.",
        "Отправленный вами пароль, код или токен остался в чате с ботом.";
    STUCK: "A password, code or token is still in the chat with the bot, and the widget cannot remove it. Delete that message yourself, or change the secret.",
        "Пароль, код или токен остался в чате с ботом, и виджет не может его убрать. Удалите это сообщение сами или смените секрет.";
    REMOVE: "Remove it", "Удалить";
    PAUSED: "The bot is still waiting for an answer, so commands are paused for {}.",
        "Бот ещё ждёт ответа, поэтому команды приостановлены на {}.";
}

pub(super) fn notices(page: &Page) -> El {
    let view = &page.view;
    let problem = view.problem.as_ref().filter(|_| page.panel_problem().is_none());
    let paused = view.paused_until.filter(|_| view.login.is_none());
    // Most clients decide at once, and then the request to allow should not flash by.
    el("div", if page.link == Link::AwaitingApproval { "stack late" } else { "stack" })
        .maybe(link(&page.link))
        .maybe(problem.map(|problem| self::problem(page, problem)))
        .maybe(view.exposure.map(exposure))
        .maybe(paused.map(|end| {
            let words = PAUSED.with(&time::countdown(page.now, end));
            callout(Tone::Waiting, el("p", "").attr("role", "timer").text(&words))
        }))
}

fn link(link: &Link) -> Option<El> {
    let body = match link {
        Link::Connecting => return None,
        Link::Ready(missing) if missing.is_empty() => return None,
        Link::AwaitingApproval => return Some(callout(Tone::Waiting, para("", AWAITING))),
        Link::Silent => stack().child(para("", SILENT)),
        Link::Ready(missing) => {
            let item = |capability: &Capability| {
                el("li", "")
                    .text(permission(capability).get())
                    .child(el("div", "small").child(el("code", "").text(&capability.name())))
            };
            let list = el("ul", "").children(missing.iter().map(item));
            stack().child(para("", WITHHELD)).child(list)
        }
    };
    let reload = el("button", "button").attr("data-reload", "").text(RELOAD.get());
    Some(callout(Tone::Bad, body.child(actions().child(reload))))
}

fn permission(capability: &Capability) -> Text {
    match capability {
        Capability::Events(Direction::Send, _) => SEND,
        Capability::Events(_, filter) => match filter.key.as_deref() {
            Some("m.image") => RECEIVE_IMAGES,
            Some(_) => RECEIVE,
            None if filter.state => RECEIVE_MEMBERS,
            None => RECEIVE_REDACTIONS,
        },
        _ => USE_ROOM,
    }
}

fn problem(page: &Page, problem: &Problem) -> El {
    if page.view.status != Status::Unreachable {
        return dismissible(alert_with(page, problem, None), "dismiss", Intent::Dismiss);
    }
    let way_on = match page.remedy() {
        Some(panel) if page.panel.is_some_and(|open| open.id == panel.id) => None,
        Some(panel) => Some(button("primary", "remedy", panel.title, Some(Press::Open(panel)))),
        None => Some(button("", "retry", RETRY, Some(Intent::Refresh.into()))),
    };
    alert_with(page, problem, way_on)
}

fn exposure(exposure: Exposure) -> El {
    let body = match exposure {
        Exposure::Removable => {
            let remove = button("", "remove-secrets", REMOVE, Some(Intent::RemoveSecrets.into()));
            stack().child(para("", EXPOSED)).child(actions().child(remove))
        }
        Exposure::Stuck => para("", STUCK),
    };
    let alert = callout(Tone::Bad, body).attr("data-problem", "exposed");
    dismissible(alert, "dismiss:secret", Intent::DismissExposure)
}

fn dismissible(alert: El, hook: &str, intent: Intent) -> El {
    alert.child(icon_button("close", hook, DISMISS, Some(intent.into())))
}
