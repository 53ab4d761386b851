//! Build, test and packaging commands.

fn main() {}
