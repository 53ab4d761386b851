//! Loading the catalog, and the pages that show it or what is wrong with it.

use host_driver::{Bot, Catalog};
use leptos::prelude::*;

use super::{
    App, browser,
    controls::{
        Attribute, Tone, block, heading, icon, icons, link, notice, paragraph, quote, titled_page,
        words,
    },
    frame::reload_button,
    texts::{self, LANGUAGE, Text},
};
use crate::{route::Route, settings::Language};

/// A catalog that did not arrive or cannot be read.
pub(super) struct Unusable {
    title: &'static Text,
    advice: &'static Text,
    cause: String,
}

pub(super) async fn load() -> Result<Catalog, Unusable> {
    let bytes = browser::fetch(&browser::asset("config.json")).await;
    let bytes = bytes.map_err(|cause| Unusable {
        title: texts::CONFIG_MISSING,
        advice: texts::CONFIG_MISSING_WHY,
        cause: format!("config.json: {cause}"),
    })?;
    let mut overlay = None;
    if in_development() {
        overlay = browser::fetch(&browser::asset("config.local.json")).await.ok();
    }
    let origin = location().origin().ok();
    Catalog::parse(&bytes, overlay.as_deref(), origin.as_deref()).map_err(|problem| Unusable {
        title: texts::CONFIG_BROKEN,
        advice: texts::CONFIG_BROKEN_WHY,
        cause: problem.to_string(),
    })
}

fn in_development() -> bool {
    let name = location().hostname().unwrap_or_default();
    ["localhost", "127.0.0.1", "[::1]"].contains(&name.as_str())
}

impl Unusable {
    /// The whole page, in the language that `shell.js` picked.
    pub(super) fn page(self) -> AnyView {
        let tag = document().document_element().and_then(|root| root.get_attribute("lang"));
        LANGUAGE.set(Language::of_tag(&tag.unwrap_or_default()));
        let body = vec![paragraph("", self.advice.show()), causes(vec![self.cause])];
        let content = vec![
            heading("unseen", self.title.show()),
            notice("config", Tone::Bad, self.title, body, vec![reload_button()]),
        ];
        block("main", "page medium stack", &[], content)
    }
}

/// The parser's own words, which are for the operator and in English.
fn causes(causes: Vec<String>) -> AnyView {
    block("div", "", &[("lang", "en".into())], causes.into_iter().map(quote).collect())
}

/// The catalog's problems, or those of the entry `id` alone.
fn problems(catalog: &Catalog, id: Option<&str>) -> Option<AnyView> {
    let found: Vec<_> = (catalog.problems.iter())
        .filter(|problem| id.is_none() || problem.bot_id.as_deref() == id)
        .map(ToString::to_string)
        .collect();
    (!found.is_empty()).then(|| {
        let body = vec![paragraph("", texts::CONFIG_BROKEN_WHY.show()), causes(found)];
        notice("config", Tone::Waiting, texts::CONFIG_PROBLEMS, body, vec![])
    })
}

/// `/bots`.
pub(super) fn list(app: App) -> AnyView {
    let catalog = app.catalog();
    let demo = untrack(|| app.is_demo()).then(|| {
        let why = vec![paragraph("", texts::DEMO_WHY.show())];
        notice("demo", Tone::Info, texts::DEMO_TITLE, why, vec![])
    });
    let card = |bot: &Bot| {
        let name = block("strong", "", &[], words(bot.name.clone().into()));
        let text = block("div", "grow", &[], vec![name, paragraph("small", description(bot))]);
        item(
            bot,
            "card",
            ("data-bot", bot.id.clone().into()),
            vec![avatar(bot), text, icon(icons::FORWARD)],
        )
    };
    let content = vec![
        demo,
        problems(&catalog, None),
        catalog.bots.is_empty().then(|| paragraph("card muted", texts::NO_BOTS.show())),
        Some(block("ul", "bots", &[], catalog.bots.iter().map(card).collect())),
    ];
    titled_page("page stack", texts::BOTS, texts::BOTS_LEAD.show(), content)
}

/// The list beside a bot's page, on wide screens.
pub(super) fn side(app: App, current: &str) -> AnyView {
    let row = |bot: &Bot| {
        let current = ("aria-current", if bot.id == current { "page" } else { "false" }.into());
        item(bot, "", current, vec![avatar(bot), bot.name.clone().into_any()])
    };
    let list = block("ul", "", &[], app.catalog().bots.iter().map(row).collect());
    block("nav", "side", &[("aria-label", texts::BOTS.show())], vec![list])
}

fn item(bot: &Bot, class: &'static str, mark: Attribute, content: Vec<AnyView>) -> AnyView {
    block("li", "", &[], vec![link(class, &Route::Bot(bot.id.clone()), &[mark], content)])
}

/// For an id that no bot has, or without one, for an unknown address.
pub(super) fn not_found(app: App, id: Option<String>) -> AnyView {
    let broken = id.as_deref().and_then(|id| problems(&app.catalog(), Some(id)));
    let (title, why) = match (broken, id) {
        (Some(broken), _) => (texts::BOT_MISCONFIGURED, broken),
        (None, Some(id)) => {
            let id: String = id.chars().take(64).collect();
            (texts::NO_SUCH_BOT, paragraph("muted", texts::NO_SUCH_BOT_WHY.with(&id)))
        }
        (None, None) => (texts::NO_SUCH_PAGE, paragraph("muted", texts::NO_SUCH_PAGE_WHY.show())),
    };
    let content = vec![icon(icons::SEARCH), heading("", title.show()), why, all_bots_link()];
    block("div", "page narrow centred stack", &[], content)
}

pub(super) fn all_bots_link() -> AnyView {
    block("p", "", &[], vec![link("button", &Route::Bots, &[], words(texts::ALL_BOTS.show()))])
}

/// The bot's initial on a colour of its own: its network's, or one made from its id.
pub(super) fn avatar(bot: &Bot) -> AnyView {
    let hue = match bot.id.as_str() {
        "discord" => 276,
        "telegram" => 232,
        "whatsapp" => 152,
        "signal" => 258,
        id => id.bytes().fold(0, |hue, byte| (hue * 37 + u32::from(byte)) % 360),
    };
    let initial: String = bot.name.chars().take(1).collect();
    let hue = ("--hue", hue.to_string());
    view! { <span class="avatar" aria-hidden="true" style=hue>{initial}</span> }.into_any()
}

/// The catalog's description in the language on screen, or a general one.
pub(super) fn description(bot: &Bot) -> Signal<String> {
    let bot = bot.clone();
    Signal::derive(move || match bot.description(LANGUAGE.get().tag()) {
        Some(description) => description.to_owned(),
        None if bot.widget.is_some() => texts::BRIDGE_DESCRIPTION.get().replace("{}", &bot.name),
        None => texts::CHAT_DESCRIPTION.get().to_owned(),
    })
}
