//! The screens that every bridge widget shares.
//!
//! A widget describes its bot as a [`Network`] and calls [`start`], which runs a
//! [`widget_session::Session`] in the browser. [`Page`] is that session's view with what the user
//! has opened. The screens are functions from it to elements, which Leptos keeps up to date.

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
mod text;
mod time;

pub use browser::{refuse, start};
pub use element::{El, el};
pub use network::{FieldGuide, FlowGuide, Guide, Network, Panel};
pub use page::Page;
pub use press::Press;
pub use screens::problem_alert;
pub use text::{Language, Text};

/// Smaller than the standard allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
