//! The procedural macros of obst.
