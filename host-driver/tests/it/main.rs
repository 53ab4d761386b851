mod catalog;
mod catalog_files;
mod handshake;
mod launch;
mod openid;
mod pair;
#[cfg(not(target_arch = "wasm32"))]
mod properties;
mod reads;
mod rig;
mod sends;
mod timeline;
