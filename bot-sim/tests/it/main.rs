//! The bots, seen from the room.

mod bridgev2;
mod chat;
mod discord;
mod others;
mod recorded;
mod room;
mod stdio;
