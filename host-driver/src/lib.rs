//! The host's end of the Matrix widget protocol, confined to one bot's room.
//!
//! [`Catalog`] reads the operator's list of bots. [`Host`] is the protocol as a pure state machine
//! that trusts no widget: it grants a fixed set of capabilities, rebuilds all that passes in either
//! direction, and limits the rate. With the `web` feature, `mount` runs it in a sandboxed iframe.
//!
//! ```
//! let config = br#"{"bots": [{"id": "echo", "mxid": "@echo:example.org", "name": "Echo"}]}"#;
//! let catalog = host_driver::Catalog::parse(config, None, None)?;
//! assert_eq!(catalog.bots[0].name, "Echo");
//! # Ok::<(), host_driver::Problem>(())
//! ```

#![warn(missing_docs)]

mod catalog;
mod launch;
mod machine;
mod policy;
mod sanitise;
#[cfg(feature = "web")]
mod web;

pub use catalog::{Bot, Catalog, Experience, Media, Problem};
pub use machine::{Call, Config, Effect, Host, Input, RoomError, Status};
#[cfg(feature = "web")]
pub use web::{MountError, Options, View, mount};
pub use widget_api::Theme;
