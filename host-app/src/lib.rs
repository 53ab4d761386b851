//! The web client that hosts the bot widgets.
//!
//! The public modules decide things and run anywhere. The pages are built for `wasm32` only.

#![warn(missing_docs)]

pub mod chat;
pub mod demo;
pub mod route;
pub mod settings;
#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(target_arch = "wasm32")]
pub use web::start;
