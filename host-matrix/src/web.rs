//! The I/O: the homeserver, the browser's storage, and the classes that JavaScript holds.

mod dm;
mod feed;
mod finder;
mod http;
mod js;
mod link;
mod media;
mod room;
mod session;
mod sign_in;
mod signal;
mod storage;
mod sync;
mod tab_lock;

pub use self::{
    session::restore,
    sign_in::{discover, finish_sso, sign_in, start_sso},
};
