//! The code generator of obst, and its API for build scripts.
