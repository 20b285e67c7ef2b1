//! The `obst` command.
fn main() {}
