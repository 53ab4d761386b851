//! The QR step: the code, how long it is good for, and how to scan it.

use bridge_protocol::Login;
use leptos::prelude::AnyView;

use super::login::new_code;
use crate::{
    El, Page,
    components::{Tone, callout, para, quote, stack, steps},
    el,
    qr::Drawing,
    texts, time,
};

texts! {
    QR_CODE: "QR code to scan with your phone", "QR-код для сканирования телефоном";
    EXPIRES: "Expires in about {}", "Истечёт примерно через {}";
    RENEWS_IN: "Renews in about {}", "Обновится примерно через {}";
    RENEWS: "The code renews by itself", "Код обновляется сам";
    STALE: "This code has probably expired", "Скорее всего, этот код уже истёк";
    TOO_LONG: "The bridge sent more data than a QR code can hold. Cancel and sign in another way.",
        "Мост прислал больше данных, чем вмещает QR-код. Отмените и войдите другим способом.";
    SECOND_SCREEN: "Reading this on that phone? It cannot scan its own screen: open this page on a second screen, such as a computer.",
        "Читаете это с того же телефона? Свой экран он не отсканирует: откройте страницу на втором экране, например на компьютере.";
    USE_PHONE: "Reading this on that phone? Cancel and sign in with your phone number instead.",
        "Читаете это с того же телефона? Отмените и войдите по номеру телефона.";
}

pub(super) fn step(page: &Page, login: &Login, renews: bool) -> El {
    let Some(drawing) = &page.qr else {
        return callout(Tone::Bad, para("", TOO_LONG));
    };
    let end = page.countdown();
    let stale = !renews && end.is_some_and(|end| end <= page.now);
    let life = match end.filter(|end| *end > page.now) {
        Some(end) if renews => RENEWS_IN.with(&time::countdown(page.now, end)),
        Some(end) => EXPIRES.with(&time::countdown(page.now, end)),
        None if renews => RENEWS.into(),
        None if stale => STALE.into(),
        None => String::new(),
    };
    let frame = el("div", "code-frame")
        .view(code(drawing))
        .child(el("p", "small").attr("role", "timer").text(&life))
        .maybe(stale.then(new_code));

    let guide = page.flow_guide("qr").and_then(|guide| guide.steps);
    let by_phone = page.view.flows.iter().any(|flow| flow.id == "phone");
    let how = stack()
        .maybe(
            guide
                .map(|guide| steps(guide.get()))
                .or_else(|| login.instructions.as_deref().map(quote)),
        )
        .child(para("small", if by_phone { USE_PHONE } else { SECOND_SCREEN }));
    el("div", "scan").child(frame).child(how)
}

fn code(drawing: &Drawing) -> AnyView {
    let side = drawing.side.to_string();
    el("svg", "")
        .attr("data-qr", "")
        .attr("role", "img")
        .attr("aria-label", QR_CODE.get())
        .attr("viewBox", &["0 0 ", &side, " ", &side].concat())
        .into_svg(&drawing.path)
}
