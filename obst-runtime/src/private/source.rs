//! The text of the kernels, from which the generator copies what a standalone file reaches.
//!
//! The generator reads items by their names, and so these files keep to some rules:
//!
//! - All their items have different names, since the copies share one module.
//! - An item that needs more than Rust 1.63 says so with `#[clippy::msrv]`.
//! - Where such an item, or one with `unsafe`, has a twin `NAME_portably`, a file gets the twin in its place.
//! - A file that is too old for an `impl` of a trait goes without it.
//! - A function is called where it is named, since a bare name is taken for a variable.
//! - A macro's call starts with the name of what it defines or implements.
//! - A call of `visit` or `visit_times` has a line to itself, which is left out.

macro_rules! texts {
    ($($path:literal)*) => { &[$(include_str!($path)),*] };
}

/// In the order in which they are copied. A macro stands before its uses.
pub const FILES: &[&str] = texts! {
    "mod.rs" "compat.rs" "value.rs" "impls.rs" "load.rs" "slots.rs" "signature.rs" "equality.rs"
    "hashed.rs" "windowed.rs" "filter.rs" "staged.rs" "float.rs" "text.rs" "pool.rs" "tree.rs" "unrolled.rs" "lanes.rs" "wide.rs"
    "counting.rs" "ordered.rs" "prefix.rs" "trie.rs" "scan.rs" "classify.rs" "listed.rs" "piloted.rs" "operand.rs"
    "methods.rs" "../iter.rs" "../error.rs"
};
