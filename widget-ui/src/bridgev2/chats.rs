//! The panel that finds a person and opens a chat with them.

use bridge_protocol::{Account, Chat, Contact, FieldKind, Intent, Task, View};

use crate::{
    El, Page, Panel,
    components::{
        Tone, actions, button, callout, form, input, labelled, link, options, para, progress, row,
        stack, submit,
    },
    el, problem_alert, texts,
};

texts! {
    TITLE: "Start a chat", "Начать чат";
    SUMMARY: "Find someone and write to them from Matrix", "Найдите человека и напишите ему из Matrix";
    FROM: "From the account", "С аккаунта";
    BY_NAME: "Name, username or phone number", "Имя, имя пользователя или номер телефона";
    BY_ID: "Username or phone number", "Имя пользователя или номер телефона";
    FIND: "Find", "Найти";
    SEARCHING: "Searching…", "Ищем…";
    NOBODY: "Nobody was found. Try a username, or a phone number with its country code.",
        "Никого не нашлось. Попробуйте имя пользователя или номер телефона с кодом страны.";
    START: "Start chat", "Начать чат";
    STARTING: "Creating the room…", "Создаём комнату…";
    CREATED: "Your chat with {} is ready.", "Чат готов: {}.";
    EXISTS: "You already have a chat with {}.", "Такой чат уже есть: {}.";
    OPEN: "Open the chat", "Открыть чат";
}

/// For [`Network::panels`](crate::Network::panels). It is offered only where the bridge can.
pub const CHATS: Panel = Panel {
    id: "chats",
    icon: "chat",
    title: TITLE,
    summary: SUMMARY,
    offered: |_, view| view.abilities.start_chat && usable(view).next().is_some(),
    opening: |_, view| {
        let account = usable(view).next().filter(|_| view.abilities.contacts)?;
        Some(search(&account.id, ""))
    },
    body,
};

fn usable(view: &View) -> impl Iterator<Item = &Account> {
    let accounts = view.accounts.iter();
    accounts.filter(|account| !account.health.needs_attention())
}

fn search(account: &str, query: &str) -> Intent {
    Intent::Search { account: account.to_owned(), query: query.to_owned() }
}

fn name<'a>(name: &'a str, id: &'a str) -> &'a str {
    if name.is_empty() { id } else { name }
}

fn body(_: &Panel, page: &Page) -> El {
    let view = &page.view;
    let choices: Vec<_> = usable(view)
        .map(|account| (account.id.as_str(), name(&account.name, &account.id)))
        .collect();
    let chosen = choices.iter().find(|(id, _)| *id == page.choice);
    let account = chosen.or(choices.first()).map_or("", |(id, _)| id);

    let label = if view.abilities.search { BY_NAME } else { BY_ID };
    let from = account.to_owned();
    let form = form(move |values| Some(search(&from, values.last()?.expose())))
        .maybe((choices.len() > 1).then(|| options("account", FROM.get(), &choices, true)))
        .child(labelled("query", label.get(), input("query", FieldKind::Text, false), None))
        .child(actions().child(submit(FIND, false)));

    let found = match view.contacts.as_deref() {
        _ if view.busy == Some(Task::Search) => Some(progress(SEARCHING)),
        None => None,
        Some([]) => Some(para("muted", NOBODY)),
        Some(contacts) => {
            let rows = contacts.iter().map(|contact| self::contact(page, account, contact));
            Some(el("ul", "list").children(rows))
        }
    };
    stack()
        .child(form)
        .maybe(page.panel_problem().map(|problem| problem_alert(page, problem)))
        .maybe(view.chat.as_ref().map(ready))
        .child(el("div", "stack").attr("aria-live", "polite").maybe(found))
}

fn contact(page: &Page, account: &str, contact: &Contact) -> El {
    let about = match &page.view.busy {
        Some(Task::StartChat(id)) if *id == contact.id => progress(STARTING),
        _ => el("div", "small").text(&contact.id),
    };
    let start = Intent::StartChat { account: account.to_owned(), contact: contact.id.clone() };
    row(name(&contact.name, &contact.id), about).attr("data-contact", &contact.id).child(button(
        "",
        "start-chat",
        START,
        (!page.is_working()).then(|| start.into()),
    ))
}

fn ready(chat: &Chat) -> El {
    let words = if chat.created { CREATED } else { EXISTS };
    let words = words.with(name(&chat.contact.name, &chat.contact.id));
    let open = link("button primary", &chat.url, OPEN.get()).attr("data-action", "open-chat");
    let body = stack().child(el("p", "").text(&words));
    callout(Tone::Good, body.child(actions().child(open))).attr("data-outcome", "")
}
