//! What the plain chat shows, decided without a browser.

mod echoes;
pub mod links;
pub mod markup;
pub mod secrets;
pub mod timeline;
