//! The page for a widget that was opened without a host, or with a URL that it cannot use.

use widget_api::ParamError;

use crate::{
    El,
    components::{para, rich, stack},
    el, texts,
};

texts! {
    TITLE: "Open this widget from a Matrix client", "Откройте этот виджет из клиента Matrix";
    WHERE: "This page manages a bridge from inside your chat with its bot. Open the bot's page in your client, under `/bots`, or add the widget to that chat.",
        "Эта страница управляет мостом из вашего чата с его ботом. Откройте страницу бота в клиенте, в разделе `/bots`, или добавьте виджет в этот чат.";
    PARAMETERS: "Its address has these faults:", "В её адресе есть ошибки:";
    MISSING: "`{}` is missing", "нет параметра `{}`";
    MALFORMED: "`{}` is malformed", "неверное значение `{}`";
}

pub(crate) fn outside(errors: &[ParamError]) -> El {
    let item = |error: &ParamError| {
        let text = match error {
            ParamError::Missing(_) => MISSING,
            ParamError::Malformed(_) => MALFORMED,
        };
        rich(el("li", ""), &text.with(error.name()))
    };
    let card = el("div", "card")
        .attr("role", "alert")
        .child(el("h1", "").text(TITLE.get()))
        .child(rich(el("p", "muted"), WHERE.get()));
    let faults =
        stack().child(para("", PARAMETERS)).child(el("ul", "").children(errors.iter().map(item)));
    el("div", "page").child(card.maybe((!errors.is_empty()).then_some(faults)))
}
