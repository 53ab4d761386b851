//! A bridge widget without its screens.
//!
//! [`Settings`] reads the widget's URL, and [`Session`] joins the widget protocol to the bridge's
//! route. It is a pure state machine, so a simulation can run the very loop that ships.

#![warn(missing_docs)]

mod session;
mod settings;

use bridge_protocol::{Route, dialect::Dialect};

pub use session::{Effect, Input, Link, Session};
pub use settings::Settings;

/// Makes the route to a provisioning API, from its address and the user's id.
pub type ApiRouteFn = fn(&str, &str) -> Box<dyn Route>;

/// The ways to reach one kind of bridge.
#[derive(Clone, Copy)]
pub struct Bridge {
    /// How to talk to its bot.
    pub dialect: &'static Dialect,
    /// Whether the bot's commands need `commandPrefix`.
    pub prefixed: bool,
    /// Its provisioning API, if it has one. A widget that names none does not link that route.
    pub api_route: Option<ApiRouteFn>,
}
