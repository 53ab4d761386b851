//! Simulated bridge bots, each in an in-memory Matrix room.
//!
//! The bots are written from the real bridges' recorded replies and share nothing with the
//! parsers, so that they check them. They keep the real ones' traps: a pending prompt swallows
//! whatever is not a command, `reconnect` does not mend a dead connection, a restart forgets a
//! login in silence. There is no clock and no randomness inside but the seed.
//!
//! ```
//! use bot_sim::{Config, Control, Input, Kind, Room};
//! use serde_json::json;
//!
//! let mut room = Room::new(Config::new(Kind::Discord));
//! room.handle(0, Input::Invite);
//! room.send(0, "m.room.message", json!({ "msgtype": "m.text", "body": "login-qr" }));
//! let events = room.handle(1_000, Input::Tick);
//! assert_eq!(events.last().map(|e| &e["content"]["msgtype"]), Some(&json!("m.image")));
//!
//! room.handle(2_000, Input::Control(Control::Scan));
//! assert_eq!(room.truth().accounts[0].name, "mira");
//! ```

mod bot;
mod bridgev2;
mod control;
mod discord;
mod irc;
mod kind;
mod markdown;
mod puppet;
mod python;
mod random;
mod room;
mod timeline;
mod truth;

pub use control::{Control, UnknownControl};
pub use discord::TOKEN as DISCORD_TOKEN;
pub use kind::Kind;
pub use room::{Config, Input, Room};
pub use truth::{Account, Guild, Health, Prompt, Truth};
