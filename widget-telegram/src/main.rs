//! The telegram widget.

fn main() {}
