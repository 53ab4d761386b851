//! What runs inside the iframe, on the device's own clock.

use bot_sim::{Config, Kind};
use bridge_protocol::dialect::{self, Dialect};
use serde_json::Value;
use widget_api::Widget;
use widget_session::{Bridge, Session, Settings};

use super::WIDGET_ID;

pub(super) struct Frame {
    widget: Widget,
    pub(super) session: Session,
    skew: i64,
}

fn dialect(kind: Kind) -> &'static Dialect {
    match kind {
        Kind::Discord => &dialect::DISCORD,
        Kind::Telegram | Kind::TelegramPython => &dialect::TELEGRAM,
        Kind::Irc => &dialect::IRC,
        Kind::Puppet => &dialect::MX_PUPPET,
        _ => &dialect::BRIDGEV2,
    }
}

impl Frame {
    pub(super) fn new(config: &Config, now: u64, skew: i64) -> Self {
        let settings = Settings {
            room_id: config.room_id.clone(),
            user_id: config.user_id.clone(),
            bot_id: config.bot_id.clone(),
            prefix: config.kind.prefix().unwrap_or_default().into(),
            provisioning_url: None,
        };
        let prefixed = config.kind.prefix().is_some();
        let bridge = Bridge { dialect: dialect(config.kind), prefixed, api_route: None };
        let session = Session::new(bridge, settings, now.saturating_add_signed(skew));
        let widget = Widget::new(WIDGET_ID, &config.room_id, session.capabilities());
        Self { widget, session, skew }
    }

    /// On the server's clock.
    pub(super) fn deadline(&self) -> Option<u64> {
        let own = self.widget.deadline().into_iter().chain(self.session.deadline()).min()?;
        Some(own.saturating_add_signed(-self.skew))
    }

    pub(super) fn tick(&mut self, now: u64) -> Vec<Value> {
        let mut posts = self.widget_input(now, widget_api::Input::Tick);
        posts.extend(self.session_input(now, widget_session::Input::Tick));
        posts
    }

    /// Each input gives the messages to post to the host.
    pub(super) fn widget_input(&mut self, now: u64, input: widget_api::Input) -> Vec<Value> {
        let effects = self.widget.handle(now.saturating_add_signed(self.skew), input);
        let posts = effects.into_iter().flat_map(|effect| match effect {
            widget_api::Effect::Post(message) => vec![message],
            widget_api::Effect::Event(event) => {
                self.session_input(now, widget_session::Input::Host(event))
            }
        });
        posts.collect()
    }

    pub(super) fn session_input(&mut self, now: u64, input: widget_session::Input) -> Vec<Value> {
        let effects = self.session.handle(now.saturating_add_signed(self.skew), input);
        let posts = effects.into_iter().flat_map(|effect| match effect {
            widget_session::Effect::Request { id, request } => {
                self.widget_input(now, widget_api::Input::Request { id, request })
            }
            widget_session::Effect::Http(_) | widget_session::Effect::Abort(_) => Vec::new(),
        });
        posts.collect()
    }
}
