//! Sign-in and the DM with a bot, on matrix-sdk, as a WebAssembly module that the host loads on
//! demand. `api.d.ts` describes what JavaScript sees.
//!
//! `rules` holds the decisions, as plain functions over JSON that are tested natively. `web` does
//! the I/O, and is tested through the browser against Synapse.

#[cfg(any(target_family = "wasm", test))]
#[cfg_attr(not(target_family = "wasm"), expect(dead_code, reason = "`web` is the only caller"))]
mod rules;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(target_family = "wasm")]
pub use web::{discover, finish_sso, restore, sign_in, start_sso};
