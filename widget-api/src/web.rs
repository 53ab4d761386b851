//! The browser side: [`Client`] for widgets, and the pieces under it, which hosts can use too.
//!
//! ```no_run
//! use widget_api::{Capability, Event, Request, web};
//!
//! let params = web::params();
//! let capabilities = Capability::bot_chat(params.room_id()?);
//! web::Client::start(&params, capabilities, |client, event| {
//!     if matches!(event, Event::Ready { missing } if missing.is_empty()) {
//!         client.request(1, Request::text("Hello!"));
//!     }
//! })?;
//! # Ok::<(), web::StartError>(())
//! ```
//!
//! The page must load this crate's `boot.js` first, as a classic script.

mod client;
mod json;
mod port;
mod timer;

pub use client::{Client, StartError};
pub use json::{Unreadable, from_js, to_js};
pub use port::Port;
pub use timer::{Timer, now};

use crate::Params;

/// The parameters of this page's URL.
pub fn params() -> Params {
    let url = web_sys::window().and_then(|window| window.location().href().ok());
    Params::parse(&url.unwrap_or_default())
}
