//! The page, from the status bar down to the open screen.

mod about;
mod details;
mod login;
mod notices;
mod outside;
mod overview;
mod problem;
mod scan;
mod status;
mod transcript;

pub(crate) use outside::outside;
pub(crate) use overview::RELOGIN;
pub use problem::problem_alert;
pub(crate) use transcript::line;

use crate::{
    El, Page, Panel, Press,
    components::{heading, icon_button},
    el, texts,
};

texts! {
    BRIDGE: "Bridge", "Мост";
    BACK: "Back", "Назад";
}

/// Everything but the transcript's lines.
pub(crate) fn page(page: &Page) -> El {
    let screen = match (&page.view.login, page.panel) {
        (Some(login), _) => login::card(page, login),
        (None, Some(open)) => panel(page, open),
        (None, None) => overview::overview(page),
    };
    el("div", "page")
        .child(el("h1", "unseen").text(page.network_name().unwrap_or(BRIDGE.get())))
        .child(status::bar(page))
        .child(notices::notices(page))
        .child(screen.attr("id", "screen"))
        .child(transcript::frame())
        .maybe(page.is_unfolded(about::NAME).then(|| about::dialog(page)))
}

fn panel(page: &Page, panel: &Panel) -> El {
    let head = el("div", "head")
        .child(icon_button("back", "back", BACK, Some(Press::Back)))
        .child(heading(panel.title.get()));
    el("section", "card").child(head).child((panel.body)(panel, page))
}
