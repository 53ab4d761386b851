//! The routes, driven through their public surface by scripted bots.

mod api;
mod bridgev2;
mod discord;
mod mishaps;
mod others;
mod rig;
mod secrets;
mod silence;
