//! What generated code calls.
//!
//! Every search answers with a [`Position`]. Kernels take the table's data as arguments and are
//! inlined, so that its sizes and seeds become immediates. Each const argument in an expansion costs the
//! compiler as much as a small function, so the common kernels need few.
//!
//! No lookup may link a panic, however little the compiler inlines. So an index is tested right where it
//! is used, and one that cannot occur gives a miss or any item.
//!
//! Standalone files get copies of the kernels, so these are safe code for Rust 1.63. One that is not has
//! a twin whose name ends in `_portably`. `source.rs` has the rules.

mod classify;
pub(crate) mod compat;
mod counting;
mod equality;
mod filter;
mod float;
mod generated;
mod hashed;
mod impls;
mod lanes;
mod listed;
mod load;
mod methods;
mod operand;
mod ordered;
mod piloted;
mod pool;
mod prefix;
mod recording;
mod scan;
mod shared;
mod signature;
mod slots;
#[cfg(feature = "source")]
pub mod source;
mod staged;
mod text;
mod tree;
mod trie;
#[cfg(feature = "unicode-case")]
pub mod unicode_case;
mod unrolled;
mod value;
mod wide;
mod windowed;

pub use self::{
    counting::*, filter::*, float::*, generated::*, hashed::*, impls::*, listed::*, methods::*,
    operand::*, ordered::*, piloted::*, pool::*, prefix::*, scan::*, shared::*, signature::*,
    slots::*, text::*, tree::*, trie::*, unrolled::*, value::*, wide::*, windowed::*,
};
pub use crate::{
    __obst_basics as basics, __obst_draft as draft, __obst_eliding as eliding,
    __obst_generated as generated, __obst_generated_by as generated_by,
    __obst_implement as implement, __obst_match_name as match_name, __obst_named_key as named_key,
    __obst_order as order, __obst_recording as recording, __obst_static_alias as static_alias,
    __obst_tally as tally, __obst_value_alias as value_alias,
};
pub use compat::cold_path;
/// For generated files: in edition 2015, `::core` is not there.
pub use core;
pub use core::convert::identity;
#[cfg(feature = "record")]
pub use recording::hooks::*;
pub use staged::{clamped, numbered, option_at, read_bits, read_cell};

use crate::{Stats, UnknownKeyword};
use compat::select_unpredictable;

/// `Ok` with the rank of the matching key, or `Err` with the number of keys below the query.
///
/// The nodes that only serve `get` do not know the gap. Their `Err` holds any rank.
pub type Position = Result<usize, usize>;

/// Whether the target is taken to be a microcontroller. It predicts no branches and pays twice for 64 bits,
/// so plain loops over bytes are its quickest code.
pub const IS_SMALL_CORE: bool = cfg!(not(any(
    target_pointer_width = "64",
    target_family = "wasm",
    target_os = "android",
    target_os = "linux",
    windows
)));

/// The item of a rank that a search has found, without the panic that indexing would link.
#[inline(always)]
pub const fn nth<T>(items: &[T], rank: usize) -> &T {
    match items {
        _ if rank < items.len() => &items[rank],
        [any, ..] => {
            // As a selection, the test would delay the load.
            cold_path();
            any
        }
        [] => never(),
    }
}

/// For a path that no query takes and that has no value to give, such as an entry of an empty table.
#[cold]
#[allow(clippy::empty_loop)]
pub const fn never() -> ! {
    loop {}
}

/// What is always there, without the panic that `unwrap` would link.
#[inline(always)]
pub fn certain<T>(option: Option<T>) -> T {
    match option {
        Some(item) => item,
        None => never(),
    }
}

/// A table's entries by rank.
pub trait Entries {
    type Key;
    type Value: 'static;
    type Item;

    fn key(rank: usize) -> Self::Key;
    fn value(rank: usize) -> &'static Self::Value;
    fn item(rank: usize) -> Self::Item;
}

/// The same by their rank in the order of the source.
pub trait Written: Entries {
    fn item_as_written(rank: usize) -> Self::Item;
}

/// A table or an enum that has `prefixes`.
pub trait Prefixed {
    type Found: Copy;
    type Item;

    /// The longest key that `query` starts with, and its length there.
    fn __obst_longest(query: &[u8]) -> Option<(usize, Self::Found)>;
    fn __obst_item(found: (usize, Self::Found)) -> Self::Item;
}

/// An unsigned integer that holds ranks or offsets: the narrowest that fits the table.
pub trait Cell: Copy {
    fn get(self) -> usize;
}

macro_rules! cells {
    (Cell for $($cell:ty),*) => {$(
        impl Cell for $cell {
            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
        }
    )*};
}
cells!(Cell for u8, u16, u32);

/// Builds a [`Position`] without a branch.
#[inline(always)]
pub fn position(hit: bool, rank: usize) -> Position {
    select_unpredictable(hit, Ok(rank), Err(rank))
}

/// The nodes visited so far, for the tests that check a plan's heights.
#[cfg(obst_count_visits)]
pub static VISITS: core::sync::atomic::AtomicU32 = core::sync::atomic::AtomicU32::new(0);

/// Marks where a lookup visits a node.
#[inline(always)]
pub fn visit() {
    visit_times(1);
}

#[inline(always)]
fn visit_times(_nodes: u32) {
    #[cfg(obst_count_visits)]
    VISITS.fetch_add(_nodes, core::sync::atomic::Ordering::Relaxed);
}

pub const fn stats(height: u32, height_limit: u32, expected: f64, optimal: bool) -> Stats {
    Stats {
        height,
        height_limit,
        expected_comparisons: expected,
        optimal,
    }
}

pub const fn unknown_keyword(enum_name: &'static str) -> UnknownKeyword {
    UnknownKeyword { enum_name }
}

/// Generated code imports this into a block of its own, where it hides whatever the caller has
/// defined under the same names.
pub mod prelude {
    pub use core::cmp::Ordering::{self, Equal, Greater, Less};
    pub use core::ops::{Bound, Range, RangeBounds, RangeInclusive};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{
        bool, char, f32, f64, i8, i16, i32, i64, i128, isize, str, u8, u16, u32, u64, u128, usize,
    };
    pub use core::result::Result::{self, Err, Ok};

    pub use super::AnyValue as _;
    pub use super::Found;
    pub use super::Position;
    pub use crate::__private as runtime;

    pub use super::free::*;
}

/// The names in [`prelude`] that are neither [`PRIMITIVES`] nor [`FREE_NAMES`].
pub const PRELUDE_NAMES: &str = "Ordering Equal Greater Less Bound Range RangeBounds RangeInclusive \
    Option None Some Result Err Ok Found Position runtime";
pub const PRIMITIVES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize";

// A caller's `const query` would turn every `query` binding into a pattern, macro hygiene or not. A
// function of that name hides the const, and a binding may hide a function.
macro_rules! free_names {
    (free: $($name:ident)*) => {
        /// The names that generated code may give its variables.
        pub const FREE_NAMES: &str = stringify!($($name)*);

        mod free { $(pub fn $name() {})* }
    };
}
free_names! {
    free: bisection bound bounds byte cell count formatter found left length node offset option order page pair place
    probe query rank rest right spilled state word
}
