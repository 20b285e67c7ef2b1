//! The hooks of the `record` feature. Without it they expand to nothing.

/// Its tokens, if the feature is on.
#[cfg(feature = "record")]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_recording {
    ($($tokens:tt)*) => { $($tokens)* };
}

#[cfg(not(feature = "record"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_recording {
    ($($unused:tt)*) => {};
}

/// Defines `fn $function(query: $input)`, which counts a lookup in the table `$name`.
///
/// `$search` places a query among the `$keys` keys, and `$spelling` gives the key of a rank.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_tally {
    ($function:ident, $name:expr, $input:ty, $keys:expr, $search:expr, $spelling:expr $(,)?) => {
        $crate::__private::recording! {
            fn $function(__query: $input) {
                use $crate::__private::Unmeasured as _;
                let __length = $crate::__private::Measured(__query).__obst_length();
                $crate::__private::tally!(@count $name, $keys, $spelling, $crate::__private::position(($search)(__query)), __length);
            }
        }
    };
    (@count $name:expr, $keys:expr, $spelling:expr, $position:expr, $length:expr) => {{
        enum __Marker {}
        static __COUNTERS: [$crate::__private::Counter; $crate::__private::Counter::needed_for($keys)] =
            [const { $crate::__private::Counter::zero() }; $crate::__private::Counter::needed_for($keys)];
        $crate::__private::submit! {
            $crate::__private::Recorder::new::<__Marker>(
                ::core::concat!(::core::module_path!(), "::", $name),
                &__COUNTERS,
                |__rank| $crate::__private::spelled(__rank, $spelling),
            )
        }
        $crate::__private::count_lookup(&__COUNTERS, $position, $length)
    }};
}

/// The name of a `search_match!` in its recording.
#[doc(hidden)]
#[macro_export]
macro_rules! __obst_match_name {
    () => {
        ::core::concat!("match_", ::core::line!())
    };
}

#[cfg(feature = "record")]
pub mod hooks {
    use std::string::ToString;
    use std::vec::Vec;

    pub use inventory::submit;

    pub use crate::record::recorder::{Counter, Recorder, count_lookup};

    /// `Measured(query).__obst_length()` is the length of a string, and `None` for any other query.
    pub struct Measured<Q>(pub Q);

    impl Measured<&[u8]> {
        pub fn __obst_length(self) -> Option<usize> {
            Some(self.0.len())
        }
    }

    pub trait Unmeasured: Sized {
        fn __obst_length(self) -> Option<usize> {
            None
        }
    }

    impl<Q> Unmeasured for Measured<Q> {}

    pub fn spelled<K: Spell>(rank: usize, key: impl Fn(usize) -> K) -> Vec<u8> {
        key(rank).spell()
    }

    /// A key as a weights file spells it.
    pub trait Spell {
        fn spell(self) -> Vec<u8>;
    }

    impl Spell for &[u8] {
        fn spell(self) -> Vec<u8> {
            self.to_vec()
        }
    }

    macro_rules! spell_as_displayed {
        ($($key:ty),*) => {$(
            impl Spell for $key {
                fn spell(self) -> Vec<u8> {
                    self.to_string().into_bytes()
                }
            }
        )*};
    }
    spell_as_displayed!(&str, char, bool, u8, u16, u32, u64, u128, usize);
    spell_as_displayed!(i8, i16, i32, i64, i128, isize, f32, f64);
}
