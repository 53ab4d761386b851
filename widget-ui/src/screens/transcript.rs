//! The conversation with the bot, newest first.

use bridge_protocol::{Line, LineBody, Sender};

use crate::{El, Text, components::rich, el, texts, time};

texts! {
    TITLE: "Conversation with the bot", "Переписка с ботом";
    YOU: "You: ", "Вы: ";
    BOT: "Bot: ", "Бот: ";
    QR: "QR code", "QR-код";
    PICTURE: "Picture", "Изображение";
    HIDDEN: "Hidden for your safety", "Скрыто для безопасности";
}

/// The frame that the lines go in. The styles hide it while it is empty.
pub(super) fn frame() -> El {
    // What matters in a reply is announced by the pill or an alert, in the user's language.
    let log = el("div", "list")
        .attr("role", "log")
        .attr("aria-live", "off")
        .attr("aria-labelledby", "transcript")
        .attr("tabindex", "0");
    let title = el("h2", "caption").attr("id", "transcript").text(TITLE.get());
    el("section", "stack transcript").child(title).child(log)
}

pub(crate) fn line(line: &Line, now: u64) -> El {
    let (class, sender) = match line.sender {
        Sender::User => ("line own", YOU),
        Sender::Bot => ("line", BOT),
    };
    let body = el("span", "grow").child(el("span", "unseen").text(sender.get()));
    let stand_in = |text: Text| el("em", "muted").text(text.get());
    let body = match &line.body {
        LineBody::Text(text) => rich(body, text),
        LineBody::Qr => body.child(stand_in(QR)),
        LineBody::Picture => body.child(stand_in(PICTURE)),
        _ => body.child(stand_in(HIDDEN)),
    };
    el("p", class).child(el("span", "muted").text(&time::clock(now, line.at))).child(body)
}
