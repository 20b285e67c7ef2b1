//! Code that a release generated must keep compiling and answering, so the runtime's signatures and
//! hash functions must not drift. A release's module is named by its commit, and never changes.

#[macro_use]
mod check;

mod baa928d;
#[rustfmt::skip]
#[allow(nonstandard_style, unused, unused_comparisons, clippy::all)]
mod coming;
#[rustfmt::skip]
#[allow(nonstandard_style, unused, unused_comparisons, clippy::all)]
mod d187d55;
