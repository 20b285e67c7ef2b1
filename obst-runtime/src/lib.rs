//! What the tables of [obst](https://docs.rs/obst) need at run time: their shared methods, traits and
//! iterators, and the primitives of their lookups. It is `no_std`, allocates nothing and by default has no dependencies.
//!
//! The `obst` crate re-exports all of it. Depend on this crate directly for code that
//! `obst generate` or a build script wrote.
#![no_std]

#[cfg(feature = "record")]
extern crate std;

mod api;
#[doc(hidden)]
mod primitives;
#[cfg(feature = "record")]
pub mod record;

#[doc(hidden)]
#[path = "escape.rs"]
pub mod __escape;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

/// The code of 0.1 names no version, but calls one of these. It gets the error for a stale file.
#[doc(hidden)]
pub mod __v1 {
    pub use crate::__private::{
        generated_by as generated, generated_by as record_arm, generated_by as recorder,
    };
}

pub use api::error::UnknownKeyword;
pub use api::items::Items;
pub use api::iter::{AsWritten, Iter, Keys, Prefixes, Values};
pub use api::lookup::{Lookup, OrderedLookup};
pub use api::map::Map;
pub use api::methods::Methods;
pub use api::query::{EnumKey, Query};
pub use api::set::Set;
pub use api::stats::Stats;
