//! The host in a browser: start-up, and which page goes with which address.

mod account;
mod bot;
mod browser;
mod catalog;
mod chat;
mod controls;
mod demo_bar;
mod demo_room;
mod dm;
mod element;
mod frame;
mod matrix;
mod media;
mod message;
mod preferences;
mod reactive;
mod router;
mod sign_in;
mod texts;
mod widget;

use std::{panic::PanicHookInfo, sync::Arc};

use host_driver::{Bot, Catalog};
use leptos::{mount::mount_to_body, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use self::{
    account::{Account, SsoReturn, Stage},
    controls::{Tone, block, busy, button, heading, notice, paragraph},
    matrix::{Failure, Session},
    preferences::Preferences,
    reactive::{dynamic, effect, on_change, spawn},
    router::Router,
};
use crate::route::Route;

/// Smaller than the standard allocator.
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

/// What every page may use.
#[derive(Clone, Copy)]
struct App {
    catalog: StoredValue<Arc<Catalog>>,
    router: Router,
    account: Account,
    settings: Preferences,
}

impl App {
    fn catalog(self) -> Arc<Catalog> {
        self.catalog.get_value()
    }

    fn is_demo(self) -> bool {
        self.catalog().homeserver.is_none() && self.account.stage.get() == Stage::Guest
    }
}

/// Reads the catalog and replaces the static shell with the host.
pub fn start() {
    std::panic::set_hook(Box::new(on_panic));
    let sso = SsoReturn::take();
    spawn(async move {
        let catalog = catalog::load().await;
        if let Some(shell) = find("[data-loading]") {
            shell.remove();
        }
        mount_to_body(move || match catalog {
            Ok(catalog) => run(catalog, sso),
            Err(unusable) => unusable.page(),
        });
    });
}

fn run(catalog: Catalog, sso: Option<SsoReturn>) -> AnyView {
    let router = Router::start();
    let app = App {
        settings: Preferences::start(&catalog),
        catalog: StoredValue::new(Arc::new(catalog)),
        router,
        account: Account::start(router, sso),
    };
    let current = Memo::new(move |_| Page::current(app));
    effect(move || document().set_title(&format!("{} · Vojo", current.read().title())));
    // Nothing loads on a change of page, so a screen reader would not notice one by itself.
    let focus_heading = |()| {
        request_animation_frame(|| {
            let in_page = find("main :focus").is_some();
            if let Some(heading) = find("main h1").filter(|_| !in_page) {
                let _ = heading.unchecked_into::<HtmlElement>().focus();
            }
        });
    };
    on_change(move || current.track(), focus_heading);
    frame::frame(app, dynamic(move || Some(current.get().view(app))))
}

#[derive(Clone, PartialEq)]
enum Page {
    Bots,
    /// Without a session, the demo.
    Bot(Box<Bot>, Option<Session>),
    /// No bot has this id, or without one, no page this address.
    NotFound(Option<String>),
    Settings,
    /// With the session that expired, if that is why.
    SignIn(Option<Session>),
    Busy(&'static texts::Text),
    Failed(Failure),
    Elsewhere,
}

impl Page {
    /// The address is kept while the user signs in, so that they end up where they meant to go.
    fn current(app: App) -> Self {
        let route = app.router.route();
        let bot = match &route {
            Route::Settings => return Self::Settings,
            Route::Unknown => return Self::NotFound(None),
            Route::Bot(id) => match app.catalog().bot(id) {
                Some(bot) => Some(Box::new(bot.clone())),
                None => return Self::NotFound(Some(id.clone())),
            },
            Route::Bots | Route::SignIn => None,
        };
        let session = match app.account.stage.get() {
            Stage::Active(session) => Some(session),
            Stage::Guest if app.is_demo() && route != Route::SignIn => None,
            Stage::Guest => return Self::SignIn(None),
            Stage::Expired(session) => return Self::SignIn(Some(session)),
            Stage::Busy(what) => return Self::Busy(what),
            Stage::Failed(failure) => return Self::Failed(failure),
            Stage::Elsewhere => return Self::Elsewhere,
        };
        bot.map_or(Self::Bots, |bot| Self::Bot(bot, session))
    }

    fn title(&self) -> &str {
        match self {
            Self::Bot(bot, _) => &bot.name,
            Self::Bots => texts::BOTS.get(),
            Self::NotFound(Some(_)) => texts::NO_SUCH_BOT.get(),
            Self::NotFound(None) => texts::NO_SUCH_PAGE.get(),
            Self::Settings => texts::SETTINGS.get(),
            Self::SignIn(_) => texts::SIGN_IN_TITLE.get(),
            Self::Busy(what) => what.get(),
            Self::Failed(_) => texts::SESSION_FAILED.get(),
            Self::Elsewhere => texts::OTHER_TAB.get(),
        }
    }

    fn view(self, app: App) -> AnyView {
        let restore = move || app.account.restore();
        let (title, content) = match self {
            Self::Bots => return catalog::list(app),
            Self::Bot(bot, session) => return bot::page(app, *bot, session),
            Self::NotFound(id) => return catalog::not_found(app, id),
            Self::Settings => return app.settings.page(),
            Self::SignIn(expired) => return sign_in::page(app, expired),
            Self::Busy(what) => (what, busy(what)),
            Self::Failed(failure) if failure.needs_reload() => {
                (texts::UPDATE, frame::update_notice())
            }
            Self::Failed(failure) => {
                let title = texts::SESSION_FAILED;
                let why = vec![paragraph("", failure.show())];
                let actions = vec![
                    button("button compact", "session:retry", texts::TRY_AGAIN, restore),
                    button("button compact", "sign-in", texts::SIGN_IN_ANEW, move || {
                        app.account.start_over();
                    }),
                ];
                (title, notice("session-failed", Tone::Bad, title, why, actions))
            }
            Self::Elsewhere => {
                let title = texts::OTHER_TAB;
                let why = vec![paragraph("", texts::OTHER_TAB_WHY.show())];
                let take =
                    button("button compact primary", "tab:take-over", texts::USE_HERE, restore);
                (title, notice("other-tab", Tone::Info, title, why, vec![take]))
            }
        };
        block("div", "page narrow stack", &[], vec![heading("unseen", title.show()), content])
    }
}

fn find(selector: &str) -> Option<Element> {
    document().query_selector(selector).ok().flatten()
}

/// Logs only the place: a panic's message may quote what the user typed.
fn on_panic(panic: &PanicHookInfo) {
    let place = panic.location().map(ToString::to_string).unwrap_or_default();
    web_sys::console::error_1(&format!("The host panicked at {place}").into());
    // `shell.js` shows the message.
    if let Ok(crash) = web_sys::Event::new("vojo:crash") {
        let _ = window().dispatch_event(&crash);
    }
}
