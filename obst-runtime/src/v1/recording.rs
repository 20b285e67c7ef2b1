//! The hooks of the `record` feature. Without it they expand to nothing.

#[cfg(not(feature = "record"))]
mod hooks {
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_recorder {
        ($($unused:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_record {
        ($($unused:tt)*) => {};
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_record_arm {
        ($($row:literal)?) => {
            ()
        };
    }
}

#[cfg(feature = "record")]
pub mod hooks {
    pub use core::sync::atomic::AtomicU64;
    use std::string::ToString;
    use std::vec::Vec;

    /// Defines a table's counters. `length` measures a string query.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_recorder {
        (name: $name:expr, spelling: |$rank:ident| $key:expr, length: $length:expr) => {
            static COUNTS: [$crate::__v1::AtomicU64; 2 * LEN + 1] =
                [const { $crate::__v1::AtomicU64::new(0) }; 2 * LEN + 1];
            static RECORDER: $crate::record::Recorder = $crate::record::Recorder::new(
                ::core::concat!(::core::module_path!(), "::", $name),
                &COUNTS,
                |$rank| $crate::__v1::Spell::spell($key),
            );
            const RECORDED_LENGTH: fn(Input<'_>) -> Option<usize> = $length;
        };
    }

    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_record {
        ($input:expr) => {
            $crate::record::Recorder::count(&RECORDER, search($input), RECORDED_LENGTH($input))
        };
    }

    /// Counts an arm of a `match` that has no table, in the row of its key or else as a miss. The
    /// recorders of one name share a file.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! __obst_v1_record_arm {
        () => { $crate::__obst_v1_record_arm!(@Err b"") };
        ($row:literal) => { $crate::__obst_v1_record_arm!(@Ok $row) };
        (@$outcome:ident $row:literal) => {{
            static __COUNTS: [$crate::__v1::AtomicU64; 3] = [const { $crate::__v1::AtomicU64::new(0) }; 3];
            static __RECORDER: $crate::record::Recorder = $crate::record::Recorder::new(
                ::core::concat!(::core::module_path!(), "::match_", ::core::line!()),
                &__COUNTS,
                |_| $crate::__v1::Spell::spell($row.as_slice()),
            );
            $crate::record::Recorder::count(&__RECORDER, ::core::result::Result::$outcome(0), ::core::option::Option::None)
        }};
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
