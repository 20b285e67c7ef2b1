//! What all tables share: their methods, traits and iterators, over the one trait that a table implements.

#[doc(hidden)]
pub mod entry;
pub mod error;
#[doc(hidden)]
pub mod handle;
pub mod items;
pub mod iter;
#[doc(hidden)]
pub mod keys;
pub mod lookup;
pub mod map;
pub mod methods;
#[doc(hidden)]
pub mod offers;
pub mod query;
pub mod set;
pub mod stats;
#[doc(hidden)]
pub mod table;
pub mod value;
