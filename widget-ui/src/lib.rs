//! The screens that every bridge widget shares, and the loop behind them.
//!
//! A widget describes its bot as a [`Network`] and calls [`start`]. [`Session`] joins the widget
//! protocol to the bridge's route and needs no browser. [`Page`] adds what the user has opened, and
//! the screens are functions from it to elements, which Leptos keeps up to date.

#![warn(missing_docs)]

pub mod bridgev2;
mod browser;
pub mod components;
mod element;
mod markup;
mod network;
mod pace;
mod page;
mod press;
mod qr;
mod screens;
mod session;
mod settings;
mod text;
mod time;

pub use browser::{refuse, start};
pub use element::{El, el};
pub use network::{FieldGuide, FlowGuide, Guide, Network, Panel};
pub use page::Page;
pub use press::Press;
pub use screens::problem_alert;
pub use session::{Effect, Input, Link, Session};
pub use settings::Settings;
pub use text::{Language, Text};
