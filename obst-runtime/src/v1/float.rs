//! Floats as integers that sort as they do. Both zeros are 0, neighbours are one apart, and a NaN
//! lies beyond an infinity, where no key is.

macro_rules! floats {
    ($($module:ident: $float:ident as $signed:ty),*) => {$(
        pub mod $module {
            #[inline(always)]
            pub const fn number(value: $float) -> $signed {
                let bits = value.to_bits() as $signed;
                let sign = bits >> (<$signed>::BITS - 1);
                (bits & <$signed>::MAX ^ sign) - sign
            }

            /// [`number`] for a key that only the compiler can evaluate.
            pub const fn key(value: $float) -> $signed {
                assert!(!value.is_nan(), "NaN is no key: nothing equals it");
                number(value)
            }

            #[inline(always)]
            pub const fn value(number: $signed) -> $float {
                $float::from_bits((number.abs() | number & <$signed>::MIN) as _)
            }
        }
    )*};
}
floats!(float32: f32 as i32, float64: f64 as i64);
