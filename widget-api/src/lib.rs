//! The [Matrix widget protocol], for widgets written in Rust.
//!
//! [`Widget`] is the widget's end as a pure state machine: no clock, no I/O. With the `web` feature,
//! `web::Client` runs it over `postMessage`. [`Params`] reads the widget's URL, and [`Message`] and
//! [`Capability`] are the wire format, which hosts can use too.
//!
//! ```
//! use widget_api::{Capability, Effect, Input, Widget};
//!
//! let wanted = vec![Capability::receive_message("m.text")];
//! let mut widget = Widget::new("my-widget", "!room:example.org", wanted);
//! for effect in widget.handle(0, Input::Start) {
//!     match effect {
//!         Effect::Post(message) => assert_eq!(message["api"], "fromWidget"),
//!         Effect::Event(event) => println!("{event:?}"),
//!     }
//! }
//! assert!(widget.deadline().is_some());
//! ```
//!
//! [Matrix widget protocol]: https://github.com/matrix-org/matrix-spec-proposals/pull/2764

#![warn(missing_docs)]

mod capability;
mod event;
mod machine;
mod message;
mod params;
mod request;
#[cfg(feature = "web")]
pub mod web;

pub use capability::{Capability, Direction, EventFilter};
pub use event::{Event, Theme};
pub use machine::{Effect, Input, Widget};
pub use message::{Action, Api, Message, object, version};
pub use params::{ParamError, Params, origin_of};
pub use request::{Answer, Error, OpenIdToken, Request};
