//! What newer compilers have built in, and stand-ins for older ones.

#[cfg(not(has_cold_path))]
pub use cold_path_portably as cold_path;
#[cfg(not(has_select_unpredictable))]
pub use select_unpredictable_portably as select_unpredictable;

/// Marks a path as rare. A re-export would make Clippy tell users that their `rust-version` is too low.
#[cfg(has_cold_path)]
#[clippy::msrv = "1.95"]
#[inline(always)]
pub const fn cold_path() {
    core::hint::cold_path();
}

/// Marks a path as rare.
#[cfg(not(has_cold_path))]
#[cold]
#[inline]
pub const fn cold_path_portably() {}

/// One of two values, without a branch.
#[cfg(has_select_unpredictable)]
#[clippy::msrv = "1.88"]
#[inline(always)]
pub fn select_unpredictable<T>(condition: bool, if_true: T, if_false: T) -> T {
    core::hint::select_unpredictable(condition, if_true, if_false)
}

/// One of two values, by a condition that a processor cannot predict.
#[cfg(any(test, not(has_select_unpredictable)))]
#[inline(always)]
pub fn select_unpredictable_portably<T>(condition: bool, if_true: T, if_false: T) -> T {
    if condition { if_true } else { if_false }
}

/// The block of the first predicate that holds, as `core::cfg_select!` gives it from Rust 1.95.
macro_rules! first_cfg {
    (_ => $otherwise:expr $(,)?) => { $otherwise };
    ($predicate:meta => $block:block $($later:tt)*) => {{
        #[cfg($predicate)]
        $block
        #[cfg(not($predicate))]
        { first_cfg! { $($later)* } }
    }};
}
pub(crate) use first_cfg;

/// An item in which a lifetime is elided on purpose. Newer compilers warn of the lint's old name,
/// and get this form where no build script runs.
#[cfg(not(has_lifetime_syntax_lint))]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_eliding {
    ($item:item) => {
        #[allow(renamed_and_removed_lints, elided_named_lifetimes)]
        $item
    };
}

#[cfg(has_lifetime_syntax_lint)]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_eliding {
    ($item:item) => {
        $item
    };
}
