//! The discord widget.

fn main() {}
