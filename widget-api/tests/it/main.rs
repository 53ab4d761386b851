mod capability;
mod handshake;
mod history;
mod params;
#[cfg(not(target_arch = "wasm32"))]
mod properties;
mod pushes;
mod requests;
mod rig;
#[cfg(all(target_arch = "wasm32", feature = "web"))]
mod transport;
