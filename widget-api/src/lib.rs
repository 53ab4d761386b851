//! The Matrix widget protocol, for widgets written in Rust.
