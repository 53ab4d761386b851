//! Sign-in and the bot's room on matrix-sdk, as a module loaded on demand.
