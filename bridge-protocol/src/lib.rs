//! Talks to Matrix bridge bots, so that a user interface does not have to read their messages.
//!
//! A [`Route`] is a pure state machine: [`Input`]s go in with the time, [`Effect`]s come out, and
//! [`Route::view`] says what to draw. [`ChatRoute`] sends commands to a bot in one of the
//! [`dialect`]s; [`ApiRoute`] calls a bridgev2 bridge's provisioning API. Both give the same
//! [`View`].
//!
//! ```
//! use bridge_protocol::{ChatRoute, Effect, Input, Route, Status, dialect};
//!
//! let mut route = ChatRoute::new(&dialect::DISCORD, "!discord", "@ann:example.org", 0);
//! let effects = route.handle(0, Input::History(Vec::new()));
//! assert!(matches!(&effects[..], [Effect::Send { body, .. }] if body.expose() == "!discord ping"));
//! assert_eq!(route.view().status, Status::Checking);
//! ```
//!
//! Times are milliseconds since the Unix epoch on the caller's clock, which may be wrong.

#![warn(missing_docs)]

mod answer;
mod chat;
mod command;
mod cookies;
pub mod dialect;
mod event;
mod mask;
mod model;
mod percent;
mod provisioning;
mod reply;
mod route;
mod secret;

pub use chat::ChatRoute;
pub use event::{Event, EventKind, Membership, Sender};
pub use model::{
    Abilities, Account, Action, Chat, Contact, Details, Done, Exposure, Field, FieldKind, Flow,
    Guild, GuildMode, Health, Line, LineBody, Login, Problem, Status, Step, Task, Unsupported,
    View,
};
pub use provisioning::ApiRoute;
pub use route::{Effect, HttpRequest, Input, Intent, Route};
pub use secret::Secret;
