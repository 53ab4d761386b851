//! The conversation with the bot, newest first.

use bridge_protocol::{Line, LineBody, Sender};

use crate::{El, Text, components::rich, el, texts, time};

texts! {
    TITLE: "Conversation with the bot", "Переписка с ботом";
    YOU: "You: ", "Вы: ";
    BOT: "Bot: ", "Бот: ";
    QR: "QR code", "QR-код";
    PICTURE: "Picture", "Изображение";
    REST: "The rest", "Остальное";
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
    let body = el("div", "grow").child(el("span", "unseen").text(sender.get()));
    let stand_in = |text: Text| el("em", "muted").text(text.get());
    let body = match &line.body {
        LineBody::Text(text) => folded(body, text),
        LineBody::Qr => body.child(stand_in(QR)),
        LineBody::Picture => body.child(stand_in(PICTURE)),
        _ => body.child(stand_in(HIDDEN)),
    };
    el("div", class).child(el("span", "muted").text(&time::clock(now, line.at))).child(body)
}

/// Appends `text`. A long one, such as the bot's help, shows its first lines and folds the rest.
fn folded(body: El, text: &str) -> El {
    let mut breaks = text.bytes().enumerate().filter(|(_, byte)| *byte == b'\n');
    let (Some((end, _)), Some(_)) = (breaks.nth(2), breaks.nth(4)) else {
        return rich(body, text);
    };
    let rest = el("details", "").child(el("summary", "").text(REST.get()));
    rich(body, &text[..end]).child(rich(rest, &text[end + 1..]))
}
