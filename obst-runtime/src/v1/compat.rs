//! What newer compilers have built in. `build.rs` sets the `cfg`s.

// A re-export would make Clippy tell users that their own `rust-version` is too low.
#![allow(clippy::incompatible_msrv)]

#[cfg_attr(not(has_cold_path), cold, inline)]
#[cfg_attr(has_cold_path, inline(always))]
pub const fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}

#[inline(always)]
pub fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
    #[cfg(has_select_unpredictable)]
    return core::hint::select_unpredictable(condition, if_true, if_false);
    #[cfg(not(has_select_unpredictable))]
    if condition { if_true } else { if_false }
}

/// The block of the first predicate that holds, as `core::cfg_select!` gives it from Rust 1.95.
macro_rules! first_cfg {
    (_ => $otherwise:expr $(,)?) => { $otherwise };
    ($predicate:meta => $block:block $($later:tt)*) => {{
        #[cfg($predicate)]
        $block
        #[cfg(not($predicate))]
        { $crate::__v1::compat::first_cfg! { $($later)* } }
    }};
}
pub(crate) use first_cfg;

/// An item in which a lifetime is elided on purpose. Newer compilers warn of the lint's old name,
/// and get this form where no build script runs.
#[cfg(not(has_lifetime_syntax_lint))]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_eliding {
    ($($item:tt)*) => { #[allow(renamed_and_removed_lints, elided_named_lifetimes)] $($item)* };
}

#[cfg(has_lifetime_syntax_lint)]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_v1_eliding {
    ($($item:tt)*) => { $($item)* };
}
