//! The browser side: [`Client`] for widgets, and the pieces under it, which hosts can use too.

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
