//! `/bots/<id>`: the bot's name over its widget or its chat.

use host_driver::Bot;
use leptos::prelude::*;

use super::{
    App, catalog,
    chat::{Chat, Peer},
    controls::{block, button_with, heading, icon, icons, link, named, paragraph, words},
    demo_bar,
    demo_room::DemoRoom,
    dm, element,
    matrix::{Room, Session},
    reactive::{dynamic, flag, spelled},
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
    let column = block("div", "bot", &[], vec![page.header(&bot), body]);
    block("div", "split", &[], vec![catalog::side(app, &bot.id), column])
}

impl BotPage {
    fn header(self, bot: &Bot) -> AnyView {
        let lock = dynamic(move || {
            let [label, tooltip] = self.encrypted.get().then(|| named(texts::ENCRYPTED))?;
            Some(block(
                "span",
                "",
                &[("role", "img".into()), label, tooltip],
                vec![icon(icons::LOCK)],
            ))
        });
        let title = block("div", "title", &[], vec![heading("", bot.name.clone().into()), lock]);
        let mut parts = vec![
            link(
                "button quiet square back",
                &Route::Bots,
                &named(texts::ALL_BOTS),
                vec![icon(icons::BACK)],
            ),
            catalog::avatar(bot),
            block("div", "grow", &[], vec![title, paragraph("small", catalog::description(bot))]),
        ];
        if let Some(line) = bot.add_widget_command() {
            let tabs = vec![
                self.tab(Pane::Widget, "view:widget", texts::VIEW_WIDGET),
                self.tab(Pane::Chat, "view:chat", texts::VIEW_CHAT),
            ];
            let group = [("role", "group".into()), ("aria-label", texts::VIEW.show())];
            let actions =
                vec![block("div", "tabs", &group, tabs), element::offer(bot.mxid.clone(), line)];
            parts.push(block("div", "actions", &[], actions));
        }
        block("header", "column", &[], parts)
    }

    fn tab(self, pane: Pane, action: &'static str, label: &'static Text) -> AnyView {
        let pressed = ("aria-pressed", spelled(move || self.pane.get() == pane));
        button_with(
            "",
            action,
            &[pressed],
            words(label.show()),
            Box::new(move || self.pane.set(pane)),
        )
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
            Some(vec![bar, self.panes(widget::widget(self, port), chat)].into_any())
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
