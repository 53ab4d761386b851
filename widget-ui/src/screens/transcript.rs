//! The conversation with the bot, newest first.

use bridge_protocol::{Line, LineBody, Sender};
use leptos::{prelude::IntoAny, tachys::view::keyed::keyed};

use crate::{El, Language, components::rich, el, texts, time};

texts! {
    TITLE: "Conversation with the bot", "Переписка с ботом";
    YOU: "You: ", "Вы: ";
    BOT: "Bot: ", "Бот: ";
    QR: "QR code", "QR-код";
    PICTURE: "Picture", "Изображение";
    HIDDEN: "Hidden for your safety", "Скрыто для безопасности";
}

pub(crate) fn transcript(lines: Vec<Line>, now: u64) -> El {
    let empty = lines.is_empty();
    let language = Language::current() as u64;
    // Keyed, so that a new line leaves the others, and any selection in them, alone.
    let lines = keyed(
        lines,
        move |line| line.key.wrapping_mul(2) + language,
        move |_, line| (drop, self::line(&line, now).into_view()),
    );
    // What matters in a reply is announced by the pill or an alert, in the user's language.
    let log = el("div", "list")
        .attr("role", "log")
        .attr("aria-live", "off")
        .attr("aria-labelledby", "transcript")
        .attr("tabindex", "0")
        .view(lines.into_any());
    el("section", "stack")
        .attr_if(empty, "hidden", "")
        .child(el("h2", "caption").attr("id", "transcript").text(TITLE.get()))
        .child(log)
}

fn line(line: &Line, now: u64) -> El {
    let (class, sender) = match line.sender {
        Sender::User => ("line own", YOU),
        Sender::Bot => ("line", BOT),
    };
    let body = el("span", "grow").child(el("span", "unseen").text(sender.get()));
    let stand_in = |text: crate::Text| el("em", "muted").text(text.get());
    let body = match &line.body {
        LineBody::Text(text) => rich(body, text),
        LineBody::Qr => body.child(stand_in(QR)),
        LineBody::Picture => body.child(stand_in(PICTURE)),
        _ => body.child(stand_in(HIDDEN)),
    };
    el("p", class).child(el("span", "muted").text(&time::clock(now, line.at))).child(body)
}
