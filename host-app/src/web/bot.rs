//! `/bots/<id>`: the bot's name over its widget or its chat.

use host_driver::Bot;
use leptos::prelude::*;

use super::{
    App, catalog,
    chat::{Chat, Peer},
    controls::{icon, icons, paragraph},
    demo_bar,
    demo_room::DemoRoom,
    dm, element,
    matrix::{Room, Session},
    reactive::{dynamic, flag, spelled},
    router::href,
    texts::{self, Text},
    widget,
};
use crate::{chat::secrets::Syntax, demo, route::Route};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pane {
    Widget,
    Chat,
}

/// What the parts of a bot's page share.
#[derive(Clone, Copy)]
pub(super) struct BotPage {
    pub(super) app: App,
    pub(super) bot: StoredValue<Bot>,
    pub(super) pane: RwSignal<Pane>,
    pub(super) encrypted: RwSignal<bool>,
}

/// Without a session, the bot is simulated.
pub(super) fn page(app: App, bot: Bot, session: Option<Session>) -> AnyView {
    let first = if bot.widget.is_some() { Pane::Widget } else { Pane::Chat };
    let page = BotPage {
        app,
        bot: StoredValue::new(bot.clone()),
        pane: RwSignal::new(first),
        encrypted: RwSignal::new(false),
    };
    let body = match session {
        Some(session) => dm::open(page, session),
        None => page.demo(),
    };
    view! {
        <div class="split">
            {catalog::side(app, &bot.id)}
            <div class="bot">{page.header(&bot)} {body}</div>
        </div>
    }
    .into_any()
}

impl BotPage {
    fn header(self, bot: &Bot) -> AnyView {
        let lock = dynamic(move || {
            let label = self.encrypted.get().then(|| texts::ENCRYPTED.show())?;
            let lock =
                view! { <span role="img" aria-label=label title=label>{icon(icons::LOCK)}</span> };
            Some(lock.into_any())
        });
        let actions = bot.add_widget_command().map(|line| {
            view! {
                <div class="actions">
                    <div class="tabs" role="group" aria-label=texts::VIEW.show()>
                        {self.tab(Pane::Widget, "view:widget", texts::VIEW_WIDGET)}
                        {self.tab(Pane::Chat, "view:chat", texts::VIEW_CHAT)}
                    </div>
                    {element::offer(bot.mxid.clone(), line)}
                </div>
            }
            .into_any()
        });
        view! {
            <header class="column">
                <a
                    class="button quiet square back"
                    href=href(&Route::Bots)
                    aria-label=texts::ALL_BOTS.show()
                >
                    {icon(icons::BACK)}
                </a>
                {catalog::avatar(bot)}
                <div class="grow">
                    <div class="title"><h1 tabindex="-1">{bot.name.clone()}</h1>{lock}</div>
                    {paragraph("small", catalog::description(bot))}
                </div>
                {actions}
            </header>
        }
        .into_any()
    }

    fn tab(self, pane: Pane, action: &'static str, label: &'static Text) -> AnyView {
        view! {
            <button
                type="button"
                data-action=action
                aria-pressed=spelled(move || self.pane.get() == pane)
                on:click=move |_| self.pane.set(pane)
            >
                {label.show()}
            </button>
        }
        .into_any()
    }

    fn demo(self) -> AnyView {
        let restarted = Trigger::new();
        dynamic(move || {
            restarted.track();
            let bot = self.bot.get_value();
            let kind = demo::kind_of(&bot);
            let prefix = bot.widget.and_then(|widget| widget.command_prefix);
            let room = DemoRoom::open(&bot.id, kind, &bot.mxid, prefix.as_deref());
            let port = room.port();
            let bar = demo_bar::bar(room, kind, move || restarted.notify());
            let chat = self.chat(port.clone());
            let chat = move || chat.view(None, Signal::derive(|| 0));
            Some((bar, self.panes(widget::widget(self, port), chat)).into_any())
        })
    }

    /// Starts following `room` for the chat.
    pub(super) fn chat(self, room: Room) -> Chat {
        let Bot { mxid, name, widget, .. } = self.bot.get_value();
        let syntax = match widget {
            None => Syntax::Conversation,
            Some(widget) => match (widget.dialect.as_deref(), widget.command_prefix) {
                (Some("irc"), _) => Syntax::Prefixed("!".to_owned()),
                (Some("mx-puppet"), _) | (_, None) => Syntax::Bare,
                (_, Some(prefix)) => Syntax::Prefixed(prefix),
            },
        };
        Chat::new(self.app, room, Peer { mxid, name, syntax })
    }

    /// The widget is only hidden while the chat shows, so that a login in it goes on.
    pub(super) fn panes(
        self,
        widget: AnyView,
        chat: impl Fn() -> AnyView + Send + 'static,
    ) -> AnyView {
        let chatting = flag(move || self.pane.get() == Pane::Chat);
        view! {
            <div class="stage" hidden=chatting>{widget}</div>
            {dynamic(move || chatting.get().then(|| untrack(&chat)))}
        }
        .into_any()
    }
}
