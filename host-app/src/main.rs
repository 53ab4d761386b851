//! The web client that hosts the bot widgets.

fn main() {}
