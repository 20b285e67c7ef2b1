//! The small functions that a table's code calls. A standalone file gets the text of those that it uses.
//!
//! So each has a file of its name, which keeps to these rules:
//!
//! - One `use super::...` at its top names the primitives that it needs. It imports nothing else.
//! - It is safe code for Rust 1.63 in any edition, and defines no macro and no trait. A file in `fast/`
//!   may have `unsafe` and use Rust 1.88, and takes the place of its namesake where that is allowed.
//! - A call of `super::visit` has a line to itself, which is left out.
//!
//! No lookup may link a panic, however little the compiler inlines. So an index is tested right where it
//! is used, and one that cannot occur gives a miss or any item. An order is an `i32`, and a position is a
//! rank or a gap with whether it is a key's.
#![allow(
    clippy::comparison_chain,
    clippy::empty_loop,
    clippy::manual_div_ceil,
    clippy::redundant_closure,
    clippy::unnecessary_map_or,
    reason = "what these suggest is slower, panics, or needs a newer Rust"
)]

#[cfg(test)]
mod tests;

macro_rules! primitives {
    (portable: $($portable:ident)*; twins: $($twin:ident)*; fast: $($fast:ident)*;) => {
        $(mod $portable; pub use self::$portable::*;)*

        #[allow(unused_imports, reason = "only some targets need `core`")]
        mod fast {
            use super::*;
            $(mod $twin; pub use self::$twin::$twin;)*
            $(mod $fast; pub use self::$fast::$fast;)*
        }
        pub use fast::{$($twin,)* $($fast,)*};

        #[cfg(test)]
        #[path = "."]
        mod portable {
            use super::*;
            $(mod $twin; pub use self::$twin::$twin;)*
        }

        /// The name and the text of each primitive. A fast one's name starts with `fast/`.
        #[cfg(feature = "source")]
        pub const TEXTS: &[(&str, &str)] = &[
            $(text!(stringify!($portable)),)*
            $(text!(stringify!($twin)), text!("fast/", stringify!($twin)),)*
            $(text!("fast/", stringify!($fast)),)*
            text!("cold_path"), text!("core"), text!("select"), text!("fast/select"),
        ];
    };
}

#[cfg(feature = "source")]
macro_rules! text {
    ($($part:expr),*) => { (concat!($($part),*), include_str!(concat!($($part,)* ".rs"))) };
}

primitives! {
    portable:
        admits aligned any bisect bisect_pool byte_at byte_of char_before clamped_offset classify_by_words
        compare_apart compare_by_head compare_bytes compare_headed compare_texts const_compare const_cut
        const_cut_str const_end_words const_head const_nth count_among count_by_forks count_by_quarters count_from count_leading
        count_within dense dense_span equal_folded equals_from expect_key f32_key f64_key filter_of
        first_ahead first_difference folded follow fork four_bytes has_bound hash_text head head_of_word
        in_order integer_lane inverse is_piece is_prefix is_row is_small_core is_word last_behind leaf
        length_by length_by_vectors middles_differ mix mix_text never order_of paged parsed piloted
        piloted_slot pooled_headed position position_after prefix_by_shortening prefix_from_floor prefixes
        query_ends ranked ranks_overlapping ranks_within repeated require require_narrow same_text same_type
        sample saturate scan_short scans_vectors search_pool shared_length short_word sorted span spelled_leaf
        spelled_order spelling start_of typed_as untie walk walk_texts wide_node wide_search word_at
        words_differ zeros;
    twins:
        chunk classify const_word_at end_words ends folded_ends keep_branch lanes_below nth piece window;
    fast:
        hidden keep_loaded select_loaded vectors_differ;
}

include!("core.rs");

#[rustfmt::skip]
#[cfg_attr(has_select_unpredictable, path = "fast/select.rs", clippy::msrv = "1.88")]
mod select;
pub use self::select::select;

#[cfg(not(has_cold_path))]
include!("cold_path.rs");

/// Marks a path as rare. A re-export would make Clippy tell users that their `rust-version` is too low.
#[cfg(has_cold_path)]
#[clippy::msrv = "1.95"]
#[inline(always)]
pub const fn cold_path() {
    core::hint::cold_path();
}

/// The nodes visited so far, for the tests that check a plan's heights.
#[cfg(obst_count_visits)]
pub static VISITS: core::sync::atomic::AtomicU32 = core::sync::atomic::AtomicU32::new(0);

/// Marks where a lookup visits so many nodes.
#[inline(always)]
pub fn visit(_nodes: u32) {
    #[cfg(obst_count_visits)]
    VISITS.fetch_add(_nodes, core::sync::atomic::Ordering::Relaxed);
}
