//! The host's end of the Matrix widget protocol, confined to one bot's room.
