//! What the tables of [obst](https://docs.rs/obst) need at run time: lookup traits, iterators and
//! search kernels. It is `no_std`, allocates nothing and by default has no dependencies.
//!
//! The `obst` crate re-exports all of it. Depend on this crate directly for code that
//! `obst generate` or a build script wrote.
#![no_std]

#[cfg(feature = "record")]
extern crate std;

mod error;
mod items;
mod iter;
mod lookup;
mod map;
mod query;
#[cfg(feature = "record")]
pub mod record;
mod set;
mod stats;

#[doc(hidden)]
#[path = "escape.rs"]
pub mod __escape;

#[doc(hidden)]
#[path = "private/mod.rs"]
// Standalone files copy these kernels, for a Rust that lacks what the two lints suggest.
#[allow(clippy::manual_div_ceil, clippy::unnecessary_map_or)]
pub mod __private;

/// The code of 0.1 names no version, but calls one of these. It gets the error for a stale file.
#[doc(hidden)]
pub mod __v1 {
    pub use crate::__private::{
        generated_by as generated, generated_by as record_arm, generated_by as recorder,
    };
}

pub use error::UnknownKeyword;
pub use items::Items;
pub use iter::{AsWritten, Iter, Keys, Prefixes, Values};
pub use lookup::{Lookup, OrderedLookup};
pub use map::Map;
pub use query::{EnumKey, Query};
pub use set::Set;
pub use stats::Stats;

// Not beside the type, which standalone files copy: Rust 1.63 has no such trait in `core`.
