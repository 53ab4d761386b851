//! The bridge widget.

fn main() {}
