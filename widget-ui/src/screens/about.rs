//! The About dialog: what the bridge can access, where its source is, and how to revoke it.

use crate::{
    El, Page, Press, Text,
    components::{self, icon_button, link, para, rich},
    el, texts,
};

pub(super) const NAME: &str = "about";

texts! {
    ABOUT: "About this bridge", "Об этом мосте";
    SUMMARY: "Its access, and how to revoke it", "Его доступ и как его отозвать";
    CLOSE: "Close", "Закрыть";
    ACCESS_TITLE: "What it can access", "К чему есть доступ";
    ACCESS: "The bridge runs on a server and signs in as you. It can read your chats on that network and write in your name, and so can whoever runs that server. This widget only passes your commands to it, and stores nothing.",
        "Мост работает на сервере и входит в сеть от вашего имени. Он может читать ваши чаты в этой сети и писать за вас, как и тот, кто управляет сервером. Виджет лишь передаёт ему команды и ничего не хранит.";
    REVOKE_TITLE: "How to revoke it", "Как отозвать доступ";
    SOURCE_TITLE: "Source code", "Исходный код";
    ASK_SOURCE: "Ask your server's administrator which bridge this is.",
        "Спросите у администратора сервера, какой это мост.";
}

pub(super) fn tile() -> El {
    let press = Some(Press::Unfold(NAME.to_owned()));
    components::tile("info", NAME, ABOUT.get(), SUMMARY.get(), press)
        .attr("aria-haspopup", "dialog")
}

pub(super) fn dialog(page: &Page) -> El {
    let guide = page.guide();
    let title = |text: Text| el("h3", "").text(text.get());
    let head = el("div", "head")
        .child(el("h2", "grow").attr("id", "about").text(ABOUT.get()))
        .child(icon_button("close", "close", CLOSE, Some(Press::Fold)));
    let source = match guide.source {
        Some(url) => el("p", "").child(link("", url, url)),
        None => para("muted", ASK_SOURCE),
    };
    let card = el("div", "card")
        .child(head)
        .child(title(ACCESS_TITLE))
        .child(para("muted", ACCESS))
        .child(title(REVOKE_TITLE))
        .child(rich(el("p", "muted"), guide.revoke.get()))
        .child(title(SOURCE_TITLE))
        .child(source);
    el("dialog", "").attr("aria-labelledby", "about").on("close", Press::Fold).child(card)
}
