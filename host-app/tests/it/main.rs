//! The host's decisions, without a browser.

#![cfg(not(target_arch = "wasm32"))]

mod demo;
mod links;
mod markup;
mod route;
mod secrets;
mod settings;
mod timeline;
